-- Suspends a resource for everyone or for one identity, unless it already is for longer.
local resource, settings, identity = next_arg(), next_arg(), next_arg()
local millis, notice, reason = tonumber(next_arg()), next_arg(), next_arg()
local MAX_SCOPES = 10000

local running = find_suspension(resource, settings, identity)
if running and running[2] >= millis then
  return 0
end
local index, scope, now = index_key(resource, identity ~= ''), scope_of(settings, identity), now_millis()
work_even_if_full()
redis.call('SET', notice_key(resource, scope), notice, 'PX', millis)
redis.call('ZREMRANGEBYSCORE', index, '-inf', now)
redis.call('ZADD', index, now + millis, scope)
if redis.call('ZCARD', index) > MAX_SCOPES then
  redis.call('DEL', notice_key(resource, redis.call('ZPOPMIN', index)[1]))
end
if identity == '' and redis.call('PTTL', suspension_key(resource)) < millis then
  redis.call('SET', suspension_key(resource), reason, 'PX', millis)
end
if redis.call('PTTL', index) < millis then
  redis.call('PEXPIRE', index, millis)
end
return 0
