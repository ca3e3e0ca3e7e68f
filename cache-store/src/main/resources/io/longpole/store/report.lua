-- Reports requests that stored nothing. Each report stands for a number of them.
-- Only one of the kind 'request' changes its query.
local REPORT_ARGUMENTS = 7
local reports = (#ARGV - cursor) / REPORT_ARGUMENTS
local sequence = redis.call('HINCRBY', state, 'sequence', reports) - reports
local aging = redis.call('HGET', state, 'aging')
while more_args() do
  local id, time, resources, served, times, parts = next_arg(), next_arg(), next_arg(), next_arg(), next_arg(), next_arg()
  local kind, key = next_arg(), query_prefix .. id
  if kind == 'request' and redis.call('TYPE', key).ok == 'hash' then
    note_requests(key, times, time, resources, aging)
  end
  sequence = sequence + 1
  append(string.format('%d', sequence), kind, id, time, resources, parts, served, times)
end
return 0
