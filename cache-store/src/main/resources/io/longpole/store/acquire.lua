-- Takes the shard's lease if it is free. Returns the epoch, sequence number and id of the last event, the aging,
-- and the mark of the last eviction.
local token, lease_millis, policy, capacity, unit = next_arg(), next_arg(), next_arg(), next_arg(), next_arg()
local holder = redis.call('GET', lease)
if holder and holder ~= token then
  return false
end
work_even_if_full()
redis.call('SET', lease, token, 'PX', lease_millis)

-- One policy's L means nothing to another. The new mark tells the queries' old copies apart.
if redis.call('HGET', state, 'policy') ~= policy then
  redis.call('HSET', state, 'policy', policy, 'aging', string.sub(fresh_epoch, 1, 6))
end
redis.call('HSET', state, 'holder', token, 'capacity', capacity, 'unit', unit, 'eviction', fresh_epoch)

local last = redis.call('XREVRANGE', events, '+', '-', 'COUNT', 1)[1]
local known = redis.call('HMGET', state, 'sequence', 'aging')
return { epoch, known[1], last and last[1] or '0-0', known[2], fresh_epoch }
