-- Stores entries, gives up their fetch locks and reports them, as one step. Returns how many were stored.
local kind, id, time, resources, served = next_arg(), next_arg(), next_arg(), next_arg(), next_arg()
local description, own_capacity, own_unit = next_arg(), next_arg(), next_arg()
local key = query_prefix .. id

local now = now_micros()
local known_start, micros_since_start, brokers_start = tonumber(next_arg()), tonumber(next_arg()), tonumber(next_arg())
local began = known_start > 0 and known_start or now - micros_since_start
local outlived_markers = now - began > MARKER_MILLIS * 1000
if known_start == 0 then
  -- A cut network can deliver this write long after it was sent, which only the broker's own clock shows.
  began = math.min(began, brokers_start)
end

-- The manager's capacity wins over the broker's, since the manager is the one that makes room.
local shard = redis.call('HMGET', state, 'capacity', 'unit', 'entries', 'bytes', 'aging')
local capacity = tonumber(shard[1] or own_capacity)
local in_bytes = (shard[2] or own_unit) == 'BYTES'
local used = tonumber(in_bytes and shard[4] or shard[3])
-- In a very small shard one request is more than the tenth to spare. Refusing it would keep every newcomer out.
local limit = used <= capacity and math.huge or capacity * 1.1

-- A full Redis judges a script by its first write. Deleting a key or a lock would pass, and let entries and events in after it.
local function refuse_if_full()
  redis.call('HINCRBY', state, 'sequence', '0')
end

-- Whatever else has taken the query's key would fail every look-up of it.
local found_type = redis.call('TYPE', key).ok
if found_type ~= 'hash' and found_type ~= 'none' then
  refuse_if_full()
  redis.call('DEL', key)
end

local names, headers, bodies = {}, {}, {}
while more_args() do
  local i = #names + 1
  names[i], headers[i], bodies[i] = next_arg(), next_arg(), next_arg()
end

local old_headers, purged = headers_of(key, names), purged_since(began, id, names)
local stored, fields, new_entries, new_bytes = {}, {}, 0, 0
for i, resource in ipairs(names) do
  local _, size = version_and_size(headers[i])
  local _, old_size = version_and_size(old_headers[i])
  local more_entries, more_bytes = old_size and 0 or 1, size - (old_size or 0)
  local growth = in_bytes and more_bytes or more_entries
  if not (outlived_markers or purged[i]) and (in_bytes and size or 1) <= capacity and used + growth <= limit then
    push(fields, 'h:' .. resource, headers[i])
    push(fields, 'b:' .. resource, bodies[i])
    used, new_entries, new_bytes = used + growth, new_entries + more_entries, new_bytes + more_bytes
    stored[#stored + 1] = resource .. ' ' .. headers[i]
  end
end
if #stored > 0 then
  redis.call('HSET', key, unpack(fields))
  count(new_entries, new_bytes)
else
  refuse_if_full()
end

-- Those who waited get the answer even if there was no room for it, or the manager evicts it at once.
-- It goes with the start of its call, since a lock whose claim was held up is younger than that.
for i, header in ipairs(headers) do
  local lock, holder = lock_key(id, names[i], fingerprint_in(header)), version_and_size(header)
  unlock(lock, holder, 'header', header, 'body', bodies[i], 'began', string.format('%d', began))
end

local is_new = #stored > 0 and redis.call('HSETNX', key, 'query', description) == 1
if is_new and redis.call('ZADD', queries, 0, id) == 0 then
  -- It was listed but its key had gone, and with it entries that the manager still counts.
  publish('removal', id, 0, '', '', '')
end
if is_new or (kind == 'request' and redis.call('EXISTS', key) == 1) then
  note_requests(key, '1', time, resources, shard[5])
end
if kind == 'request' or #stored > 0 then
  publish(kind, id, time, resources, table.concat(stored, ','), served)
end
return #stored
