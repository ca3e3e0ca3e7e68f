-- Opens a shard under its new count, or retires it.
local new_shards, is_retired = next_arg(), next_arg() == 'true'
local WEEK_IN_SECONDS = 7 * 24 * 60 * 60
work_even_if_full()

-- The share of the capacity has changed. So has the meaning of the aging, as the queries come from different shards.
redis.call('HDEL', state, 'capacity', 'unit', 'policy', 'aging')
redis.call('HSET', state, 'shards', new_shards)
if is_retired then
  redis.call('DEL', queries, notes)
  -- Until then, it keeps a broker that still has the old count from creating the shard anew.
  redis.call('EXPIRE', state, WEEK_IN_SECONDS)
end
return 0
