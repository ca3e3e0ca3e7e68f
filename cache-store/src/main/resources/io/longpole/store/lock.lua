-- What the holder of a fetch lock can do with it, short of storing the answer.
local action, id, resource, fingerprint, token = next_arg(), next_arg(), next_arg(), next_arg(), next_arg()
local lock = lock_key(id, resource, fingerprint)

if action == 'renew' then
  if holds(lock, token) and redis.call('HEXISTS', lock, 'header') == 0 then
    redis.call('PEXPIRE', lock, next_arg())
  end
elseif action == 'show' then
  local millis, header, body = next_arg(), next_arg(), next_arg()
  if holds(lock, token) then
    -- A full Redis will refuse the entry too, so nobody should go on waiting for it.
    local refused = type(redis.pcall('HSET', lock, 'header', header, 'body', body)) == 'table'
    redis.call('PEXPIRE', lock, refused and 0 or millis)
  end
elseif action == 'fail' then
  unlock(lock, token, 'failure', next_arg())
else
  unlock(lock, token)
end
return 0
