-- Renews the lease and keeps a manager's note. A full Redis refuses the note, which is no reason to stop evicting.
local token, lease_millis, name, content = next_arg(), next_arg(), next_arg(), next_arg()
if redis.call('GET', lease) ~= token then
  return false
end
redis.pcall('HSET', notes, name, content)
return redis.call('PEXPIRE', lease, lease_millis)
