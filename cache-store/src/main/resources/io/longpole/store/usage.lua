-- Returns the shard's entries, bytes and queries, and whether a manager holds its lease.
local totals = redis.call('HMGET', state, 'entries', 'bytes')
return { totals[1], totals[2], redis.call('ZCARD', queries), redis.call('EXISTS', lease) }
