-- Suspends a resource, unless it already is for longer.
local key, millis, reason = suspension_key(next_arg()), tonumber(next_arg()), next_arg()
if redis.call('PTTL', key) < millis then
  work_even_if_full()
  redis.call('SET', key, reason, 'PX', millis)
end
return 0
