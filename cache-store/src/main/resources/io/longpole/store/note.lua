-- Renews the lease and keeps a manager's note. A full Redis refuses the note, which is no reason to stop evicting.
local token, lease_millis, name, content = next_arg(), next_arg(), next_arg(), next_arg()
if redis.call('HGET', state, 'holder') == token then
  redis.pcall('HSET', notes, name, content)
end
return renew_lease(token, lease_millis)
