-- Returns how many events wait for the manager, and the age in milliseconds of the oldest, by Redis's own clock.
-- A manager trims the stream down to the last event that it has acted on, so all after the first are waiting.
local oldest = redis.call('XRANGE', events, '-', '+', 'COUNT', 2)[2]
if not oldest then
  return { 0, 0 }
end
local now = redis.call('TIME')
local age = now[1] * 1000 + math.floor(now[2] / 1000) - tonumber(string.match(oldest[1], '^%d+'))
return { redis.call('XLEN', events) - 1, math.max(0, age) }
