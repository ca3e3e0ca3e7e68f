-- Tells whether a shard could be used. Unlike the scripts that start with shard.lua, it creates and changes nothing.
local state, format, shards = KEYS[1], ARGV[1], ARGV[2]

local found = redis.call('HMGET', state, 'format', 'shards')
if found[1] and (found[1] ~= format or found[2] ~= shards) then
  return redis.error_reply('LAYOUT ' .. found[1] .. ' ' .. tostring(found[2]))
end

-- Some hosted services refuse INFO, which proves nothing.
local replication = redis.pcall('INFO', 'replication')
if type(replication) == 'string' and string.find(replication, 'role:slave', 1, true) then
  return redis.error_reply('READONLY it is a replica')
end

-- Redis 6.2 has no way to ask this, and an error is raised for a field that the table lacks.
local can_ask, is_allowed = pcall(function() return redis.acl_check_cmd('HSET', state, 'format', format) end)
if can_ask and not is_allowed then
  return redis.error_reply('NOPERM this user may not write the keys of the store')
end
return 1
