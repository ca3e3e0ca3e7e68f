-- Replaces what has been learned of a resource's TTL, unless another broker has done so since it was read.
local key, read, state, millis = shard_prefix .. 'agreement:' .. next_arg(), next_arg(), next_arg(), next_arg()
if (redis.call('GET', key) or '') ~= read then
  return 0
end
work_even_if_full()
redis.call('SET', key, state, 'PX', millis)
return 1
