-- Reports requests that stored nothing. Each report stands for a number of them.
-- One with parts sums up a search whose keys have reports of their own, and so changes no query.
local REPORT_ARGUMENTS = 6
local reports = (#ARGV - cursor) / REPORT_ARGUMENTS
local sequence = redis.call('HINCRBY', state, 'sequence', reports) - reports
local aging = redis.call('HGET', state, 'aging')
while more_args() do
  local id, time, resources, served, times, parts = next_arg(), next_arg(), next_arg(), next_arg(), next_arg(), next_arg()
  local key = query_prefix .. id
  if parts == '' and redis.call('TYPE', key).ok == 'hash' then
    note_requests(key, times, time, resources, aging)
  end
  sequence = sequence + 1
  append(string.format('%d', sequence), parts == '' and 'request' or 'search', id, time, resources, parts, served, times)
end
return 0
