-- Books the earliest time at which one more call keeps within a rate. The list holds the times of the last calls.
-- Returns the milliseconds until then. It books nothing if that is longer than the caller would wait.
local key = shard_prefix .. 'calls:' .. next_arg()
local calls, period, max_wait = tonumber(next_arg()), tonumber(next_arg()), tonumber(next_arg())
local now = math.floor(now_micros() / 1000)

local oldest = tonumber(redis.call('LINDEX', key, -calls))
local delay = oldest and math.max(0, oldest + period - now) or 0
if delay > max_wait then
  return delay
end
work_even_if_full()
redis.call('RPUSH', key, now + delay)
redis.call('LTRIM', key, -calls, -1)
redis.call('PEXPIRE', key, delay + period)
return delay
