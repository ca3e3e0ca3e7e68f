-- Lists a manager as present for a time, which may be none. Returns the names of all who are present.
local members, name, millis = next_arg(), next_arg(), tonumber(next_arg())
-- Redis's clock, since the managers' own may differ.
local clock = redis.call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)

work_even_if_full()
redis.call('ZADD', members, now + millis, name)
redis.call('ZREMRANGEBYSCORE', members, '-inf', now)
if millis > 0 then
  redis.call('PEXPIRE', members, millis)
end
return redis.call('ZRANGE', members, 0, -1)
