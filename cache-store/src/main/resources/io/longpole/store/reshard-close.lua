-- Shuts a shard to the services and to any earlier reshard, by putting a mark in place of its shard count.
-- It does without shard.lua, which would refuse the old count, and could not create a shard in a full Redis.
local state, events, lease = KEYS[1], KEYS[3], KEYS[4]
local format, mark, fresh_epoch, former_counts = ARGV[1], ARGV[2], ARGV[3], ARGV[5]

-- The next manager starts from the queries themselves. A script that begins by deleting may go on in a full Redis.
redis.call('DEL', events, lease)
redis.call('HDEL', state, 'holder')

redis.call('HSET', state, 'format', format, 'shards', mark, 'former-shards', former_counts, 'epoch', fresh_epoch, 'sequence', 0)
redis.call('HSETNX', state, 'entries', 0)
redis.call('HSETNX', state, 'bytes', 0)
redis.call('PERSIST', state)
return 0
