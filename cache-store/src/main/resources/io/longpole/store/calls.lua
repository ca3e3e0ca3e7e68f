-- What the scripts around a call to a resource share. Every key named here expires by itself.
local shard_prefix = string.sub(query_prefix, 1, -3)
local ID_PREFIX_LENGTH = 12
local MARKER_MILLIS = 660000
-- Long enough for every waiting broker to look once more.
local FAREWELL_MILLIS = 1000

-- Redis's clock is the only one that all brokers share.
local function now_micros()
  local time = redis.call('TIME')
  return time[1] * 1000000 + time[2]
end

local function marker_key(id_prefix, resource)
  return shard_prefix .. 'purged:' .. id_prefix .. ':' .. resource
end

local function suspension_key(resource)
  return shard_prefix .. 'suspended:' .. resource
end

local function lock_key(id, resource, fingerprint)
  return shard_prefix .. 'fetch:' .. id .. ':' .. resource .. ':' .. fingerprint
end

local function fingerprint_in(header)
  return string.match(header, '^%S+ %S+ %S+ %S+ %S+ %S+ (%S+)')
end

-- Whether a purge has covered an entry since a time.
local function purged_since(micros, id, resource)
  local text = string.sub(id, 1, ID_PREFIX_LENGTH)
  local markers = redis.call('MGET',
    marker_key('', ''), marker_key('', resource), marker_key(text, ''), marker_key(text, resource))
  for _, purged in ipairs(markers) do
    if purged and tonumber(purged) >= micros then
      return true
    end
  end
  return false
end

local function holds(lock, holder)
  return redis.call('HGET', lock, 'holder') == holder
end

-- Where a call's outcome is left for those who waited, out of the way of a newcomer who takes the lock next.
local function farewell_key(lock, holder)
  return lock .. ':' .. holder
end

-- Gives up a lock. If another broker waits, the fields are left to it for a moment.
local function unlock(lock, holder, ...)
  if not holds(lock, holder) then
    return
  end
  if redis.call('HEXISTS', lock, 'awaited') == 0 then
    redis.call('DEL', lock)
    return
  end
  local farewell = farewell_key(lock, holder)
  work_even_if_full()
  redis.call('RENAME', lock, farewell)
  redis.call('HSET', farewell, ...)
  redis.call('PEXPIRE', farewell, FAREWELL_MILLIS)
end

