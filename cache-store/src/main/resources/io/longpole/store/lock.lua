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
    -- The lock is renewed no longer, so this comes first; it also lets the next write through in a full Redis.
    redis.call('PEXPIRE', lock, millis)
    redis.call('HSET', lock, 'header', header, 'body', body)
  end
elseif action == 'fail' then
  unlock(lock, token, 'failure', next_arg())
else
  unlock(lock, token, 'header', next_arg(), 'body', next_arg())
end
return 0
