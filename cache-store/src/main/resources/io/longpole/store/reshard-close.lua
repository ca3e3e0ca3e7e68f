-- Shuts a shard to the services and to any earlier reshard, by putting a mark in place of its shard count.
work_even_if_full()
redis.call('HSET', state, 'shards', next_arg())
redis.call('PERSIST', state)
-- The next manager starts from the queries themselves, and the room is better spent on the move.
redis.call('DEL', events, lease)
redis.call('HDEL', state, 'holder')
return 0
