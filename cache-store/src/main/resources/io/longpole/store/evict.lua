-- Renews the lease and deletes victims, unless they were rewritten since.
-- Returns the epoch, the sequence number, and the mark of the last eviction before and after.
local token, lease_millis, aging = next_arg(), next_arg(), next_arg()
local read_epoch, read_sequence, read_id = next_arg(), next_arg(), next_arg()
local entries, bytes = next_arg(), next_arg()
if not renew_lease(token, lease_millis) then
  return false
end

-- Evictions are not events, so only this mark shows a manager that a failover has undone one.
local old_mark = redis.call('HGET', state, 'eviction') or ''
local new_mark = more_args() and fresh_epoch or old_mark
redis.call('HSET', state, 'eviction', new_mark)

local all_removed, all_freed = 0, 0
local finished, failure = pcall(function()
  local resources, versions = {}, {}
  while more_args() do
    local id, survivor, length = next_arg(), next_arg(), 0
    for resource, version in string.gmatch(next_arg(), '([^ ,]+) (%x+)') do
      length = length + 1
      resources[length], versions[length] = resource, version
    end
    local removed, freed = remove_entries(id, resources, length, versions, survivor ~= '' and survivor)
    all_removed, all_freed = all_removed + removed, all_freed + freed
  end
end)
-- Redis undoes nothing when a script fails, so what went before a damaged key is counted too.
count(-all_removed, -all_freed)
if not finished then
  error(failure, 0)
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
return { epoch, sequence, old_mark, new_mark }
