-- Exchanges the digests of a query's new answers for those of its last ones. Returns one for each resource, or ''.
-- Each resource has a fixed number of slots. A query keeps its slot from others until the horizon has passed without a call.
local slot = next_arg()
local earlier = {}
while more_args() do
  local key, owner, time, results, horizon = shard_prefix .. 'digests:' .. next_arg(), next_arg(), next_arg(), next_arg(), next_arg()
  local old_owner, old_time, old_results = string.match(redis.call('HGET', key, slot) or '', '^(%S+) (%d+) (%x*)$')
  earlier[#earlier + 1] = old_owner == owner and old_time .. ' ' .. old_results or ''
  if not old_owner or old_owner == owner or time - old_time > tonumber(horizon) then
    redis.call('HSET', key, slot, owner .. ' ' .. time .. ' ' .. results)
    redis.call('PEXPIRE', key, horizon)
  end
end
return earlier
