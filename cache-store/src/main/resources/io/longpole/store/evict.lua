-- Renews the lease and deletes victims, unless they were rewritten since.
-- Returns the epoch and the sequence number.
local token, lease_millis, aging = next_arg(), next_arg(), next_arg()
local read_epoch, read_sequence, read_id = next_arg(), next_arg(), next_arg()
local entries, bytes = next_arg(), next_arg()
if not renew_lease(token, lease_millis) then
  return false
end

while more_args() do
  local id = next_arg()
  for resource, version in string.gmatch(next_arg(), '([^ ,]+) (%x+)') do
    remove_entry(query_prefix .. id, resource, version)
  end
  forget_if_empty(id)
end

local sequence = redis.call('HGET', state, 'sequence')
if read_epoch == epoch then
  redis.call('HSET', state, 'aging', aging)
  redis.call('XTRIM', events, 'MINID', read_id)
  -- A manager that has read every event knows the true totals, which mends any that were lost with a key.
  if read_sequence == sequence and entries ~= '' then
    redis.call('HSET', state, 'entries', entries, 'bytes', bytes)
  end
end
return { epoch, sequence }
