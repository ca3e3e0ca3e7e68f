-- Stores entries, gives up their fetch locks and reports them, as one step. Returns how many were stored.
local kind, id, time, resources, served = next_arg(), next_arg(), next_arg(), next_arg(), next_arg()
local description, own_capacity, own_unit = next_arg(), next_arg(), next_arg()
local key = query_prefix .. id

local now = now_micros()
local known_start, micros_since_start = tonumber(next_arg()), tonumber(next_arg())
local began = known_start > 0 and known_start or now - micros_since_start
local outlived_markers = now - began > MARKER_MILLIS * 1000

-- The manager's capacity wins over the broker's, since the manager is the one that makes room.
local shard = redis.call('HMGET', state, 'capacity', 'unit', 'entries', 'bytes')
local capacity = tonumber(shard[1] or own_capacity)
local in_bytes = (shard[2] or own_unit) == 'BYTES'
local used = tonumber(in_bytes and shard[4] or shard[3])
-- In a very small shard one request is more than the tenth to spare. Refusing it would keep every newcomer out.
local limit = used <= capacity and math.huge or capacity * 1.1

-- Whatever else has taken the query's key would fail every look-up of it.
local found_type = redis.call('TYPE', key).ok
if found_type ~= 'hash' and found_type ~= 'none' then
  redis.call('DEL', key)
end

local stored = {}
while more_args() do
  local resource, header, body = next_arg(), next_arg(), next_arg()
  local version, size = version_and_size(header)
  local _, old_size = version_and_size(redis.call('HGET', key, 'h:' .. resource))
  local more_entries, more_bytes = old_size and 0 or 1, size - (old_size or 0)
  local growth = in_bytes and more_bytes or more_entries
  local is_purged = outlived_markers or purged_since(began, id, resource)
  if not is_purged and (in_bytes and size or 1) <= capacity and used + growth <= limit then
    redis.call('HSET', key, 'h:' .. resource, header, 'b:' .. resource, body)
    count(more_entries, more_bytes)
    used = used + growth
    stored[#stored + 1] = resource .. ' ' .. header
  end
  -- Those who waited get the answer even if there was no room for it, or the manager evicts it at once.
  unlock(lock_key(id, resource, fingerprint_in(header)), version, 'header', header, 'body', body)
end

local is_new = #stored > 0 and redis.call('HSETNX', key, 'query', description) == 1
if is_new and redis.call('ZADD', queries, 0, id) == 0 then
  -- It was listed but its key had gone, and with it entries that the manager still counts.
  publish('removal', id, 0, '', '', '')
end
if is_new or (kind == 'request' and redis.call('EXISTS', key) == 1) then
  note_request(key, time, resources)
end
if kind == 'request' or #stored > 0 then
  publish(kind, id, time, resources, table.concat(stored, ','), served)
end
return #stored
