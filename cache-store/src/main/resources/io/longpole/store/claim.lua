-- Decides, for each resource that a broker lacks, whether it is to call, to wait, or to take another's outcome.
-- Returns the time, then a verdict for each resource.
local id, lock_millis = next_arg(), next_arg()
local key, now = query_prefix .. id, now_micros()
local now_text = string.format('%d', now)

-- What there is to take from another broker's call, if there is one and no purge has come since it began.
local function follow(call, resource)
  local holder, began, header, body, failure =
    unpack(redis.call('HMGET', call, 'holder', 'began', 'header', 'body', 'failure'))
  if not holder or purged_since(tonumber(began), id, { resource })[1] then
    return nil
  elseif header then
    return { 'answered', header, body }
  elseif failure then
    return { 'failed', failure }
  end
  redis.call('HSET', call, 'awaited', 1)
  return { 'busy', holder }
end

local function decide(resource, fingerprint, seen_version, own_token, awaited_token, settings, identity)
  local lock = lock_key(id, resource, fingerprint)
  if own_token ~= '' then
    local header = redis.call('HGET', key, 'h:' .. resource)
    local version = version_and_size(header)
    if version and version ~= seen_version and fingerprint_in(header) == fingerprint then
      return { 'answered', header, redis.call('HGET', key, 'b:' .. resource) or '' }
    end

    local verdict = awaited_token ~= '' and follow(farewell_key(lock, awaited_token), resource) or follow(lock, resource)
    if verdict then
      return verdict
    end
  end

  local for_everyone = find_suspension(resource, settings, '')
  local notice = for_everyone or identity ~= '' and find_suspension(resource, settings, identity)
  if notice then
    return { 'suspended', notice[1], notice[2], for_everyone and 1 or 0 }
  end
  if own_token ~= '' then
    redis.call('DEL', lock)
    redis.call('HSET', lock, 'holder', own_token, 'began', now_text)
    redis.call('PEXPIRE', lock, lock_millis)
  end
  return { 'go' }
end

work_even_if_full()
local verdicts = { now }
while more_args() do
  verdicts[#verdicts + 1] = decide(next_arg(), next_arg(), next_arg(), next_arg(), next_arg(), next_arg(), next_arg())
end
return verdicts
