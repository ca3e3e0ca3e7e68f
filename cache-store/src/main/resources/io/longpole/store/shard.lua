-- Runs before every other script: opens one shard, and defines what the scripts share.
-- A query's key is built here, not passed in. It has the shard's hash tag, so it is on the same cluster node.
local state, queries, events, lease, notes = KEYS[1], KEYS[2], KEYS[3], KEYS[4], KEYS[5]
-- Numbers go to Redis as strings, since it would print each as a double, which is slow.
local STREAM_LENGTH = '100000'

local cursor = 0
local function next_arg()
  cursor = cursor + 1
  return ARGV[cursor]
end
local function more_args()
  return cursor < #ARGV
end

local format, shards, fresh_epoch, query_prefix = next_arg(), next_arg(), next_arg(), next_arg()

local found = redis.call('HMGET', state, 'format', 'shards', 'epoch')
local epoch = found[3]
if not found[1] then
  epoch = fresh_epoch
  redis.call('HSET', state, 'format', format, 'shards', shards, 'epoch', epoch, 'sequence', 0, 'entries', 0, 'bytes', 0)
elseif found[1] ~= format or found[2] ~= shards then
  return redis.error_reply('LAYOUT ' .. found[1] .. ' ' .. tostring(found[2]))
end

-- A full Redis refuses a script's first write if that could take memory, but never stops one halfway.
-- So a script that frees memory starts with a write that takes none.
local function work_even_if_full()
  redis.call('HDEL', state, '')
end

-- Renews the lease if no other manager has had it since. One that merely ran out, as in a stall, is still good.
local function renew_lease(token, millis)
  if redis.call('HGET', state, 'holder') ~= token then
    return false
  end
  work_even_if_full()
  return redis.call('SET', lease, token, 'PX', millis)
end

local function append(sequence, kind, id, time, resources, stored, served, times)
  redis.call('XADD', events, 'MAXLEN', '~', STREAM_LENGTH, '*',
    'e', epoch, 'n', sequence, 'k', kind, 'q', id, 't', time, 'r', resources, 's', stored, 'c', served, 'x', times)
end

local function publish(kind, id, time, resources, stored, served)
  append(redis.call('HINCRBY', state, 'sequence', '1'), kind, id, time, resources, stored, served, '1')
end

local function count(entries, bytes)
  if entries ~= 0 or bytes ~= 0 then
    redis.call('HINCRBY', state, 'entries', string.format('%d', entries))
    redis.call('HINCRBY', state, 'bytes', string.format('%d', bytes))
  end
end

-- The version and size in an entry's header; nothing if there is none, or the entry has left.
local function version_and_size(header)
  local version, size = string.match(header or '', '^(%x+) (%d+) ')
  return version, tonumber(size)
end

local function note_requests(key, times, time, resources, aging)
  -- A damaged count starts again. An error here would leave a gap in the events at each of the query's hits.
  if type(redis.pcall('HINCRBY', key, 'frequency', times)) ~= 'number' then
    redis.call('HSET', key, 'frequency', times)
  end
  redis.call('HSET', key, 'time', time, 'asked', resources, 'aging', aging or '')
end

-- The resources for which the query has a header.
local function resources_of(key)
  local names = {}
  for _, field in ipairs(redis.call('HKEYS', key)) do
    if string.sub(field, 1, 2) == 'h:' then
      names[#names + 1] = string.sub(field, 3)
    end
  end
  return names
end

-- The query's header for each of the resources, or false.
local function headers_of(key, resources)
  local fields = {}
  for i, resource in ipairs(resources) do
    fields[i] = 'h:' .. resource
  end
  return #fields > 0 and redis.call('HMGET', key, unpack(fields)) or {}
end

local function push(list, first, second)
  list[#list + 1] = first
  list[#list + 1] = second
end
