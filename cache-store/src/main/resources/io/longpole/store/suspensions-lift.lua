-- Ends a resource's suspensions, except those under some settings. Returns how many it ended.
local resource, kept_settings = next_arg(), next_arg()

local function lift(index)
  local lifted = 0
  for _, scope in ipairs(redis.call('ZRANGE', index, 0, -1)) do
    if string.match(scope, '^[^:]*') ~= kept_settings then
      redis.call('ZREM', index, scope)
      lifted = lifted + redis.call('DEL', notice_key(resource, scope))
    end
  end
  return lifted
end

local everyone = index_key(resource, false)
local was_indexed = redis.call('EXISTS', everyone) == 1
local lifted = lift(everyone)
if redis.call('EXISTS', everyone) == 0 and (was_indexed or kept_settings == '') then
  lifted = math.max(lifted, redis.call('DEL', suspension_key(resource)))
end
return lifted + lift(index_key(resource, true))
