-- What the scripts that read or change suspensions share.
-- A suspension is a notice that expires, and holds while an index lists its scope: the settings, and perhaps an identity.
-- One for everyone also sets suspension_key(resource), which is all that an earlier release writes and reads.
local function now_millis()
  return math.floor(now_micros() / 1000)
end

local function index_key(resource, is_for_identities)
  return shard_prefix .. 'suspensions:' .. resource .. (is_for_identities and ':identities' or '')
end

local function scope_of(settings, identity)
  return identity == '' and settings or settings .. ':' .. identity
end

local function notice_key(resource, scope)
  return suspension_key(resource) .. ':' .. scope
end

-- A key's text and the milliseconds that it has left, or nothing.
local function notice_at(key)
  local text = redis.call('GET', key)
  return text and { text, redis.call('PTTL', key) } or nil
end

local function find_suspension(resource, settings, identity)
  if identity == '' then
    local plain = notice_at(suspension_key(resource))
    if not plain or redis.call('EXISTS', index_key(resource, false)) == 0 then
      return plain
    end
  end
  local scope = scope_of(settings, identity)
  return redis.call('ZSCORE', index_key(resource, identity ~= ''), scope) and notice_at(notice_key(resource, scope)) or nil
end

