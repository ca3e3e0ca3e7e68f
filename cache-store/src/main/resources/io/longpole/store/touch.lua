-- Opens the shard and writes to it, which shows that the login may. If Redis has lost the store's former shard counts, it
-- puts them back, so that a service whose settings still name one can start.
local former_counts = next_arg()
work_even_if_full()
if former_counts ~= '' then
  redis.call('HSETNX', state, 'former-shards', former_counts)
end
return 0
