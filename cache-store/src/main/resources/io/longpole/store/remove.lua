-- Removes entries, for an eviction or a purge.

-- All queries share these lists, since growing new ones for each took longer than the commands did.
local header_fields, doomed_fields, cost_fields, removed_resources, removed_headers = {}, {}, {}, {}, {}

-- Listing the fields is slow, so a resource that probably still has its entry is tried first.
local function has_body(key, likely_resource)
  if likely_resource and redis.call('HEXISTS', key, 'b:' .. likely_resource) == 1 then
    return true
  end
  for _, field in ipairs(redis.call('HKEYS', key)) do
    if string.find(field, '^b:') then
      return true
    end
  end
  return false
end

-- A header stays, without its version, to keep the entry's cost.
local function keep_costs(key, removed)
  for i = 1, removed do
    local header = removed_headers[i]
    cost_fields[2 * i - 1] = 'h:' .. removed_resources[i]
    cost_fields[2 * i] = '-' .. string.sub(header, (string.find(header, ' ', 1, true)))
  end
  redis.call('HSET', key, unpack(cost_fields, 1, 2 * removed))
end

-- Removes a query's entries for the first `length` resources, and the query with its last entry.
-- If versions are given, an entry with another stays. The survivor is optional, and only a hint for has_body.
-- Returns how many went and their bytes, for the caller to count; removed_resources then starts with their names.
local function remove_entries(id, resources, length, versions, survivor)
  local key = query_prefix .. id
  for i = 1, length do
    header_fields[i] = 'h:' .. resources[i]
  end
  local headers = length > 0 and redis.call('HMGET', key, unpack(header_fields, 1, length))
  local removed, freed, doomed = 0, 0, 0
  for i = 1, length do
    local header = headers[i]
    local version, size = version_and_size(header)
    if version and (not versions or versions[i] == version) then
      removed, freed, doomed = removed + 1, freed + size, doomed + 1
      removed_resources[removed], removed_headers[removed] = resources[i], header
      doomed_fields[doomed] = 'b:' .. resources[i]
    elseif not version and not string.match(header or '', '^%- %d+ ') then
      -- A damaged header matches no version, and its body would stay for ever.
      doomed = doomed + 2
      doomed_fields[doomed - 1], doomed_fields[doomed] = header_fields[i], 'b:' .. resources[i]
    end
  end
  if doomed > 0 then
    redis.call('HDEL', key, unpack(doomed_fields, 1, doomed))
  end
  if not has_body(key, survivor) then
    redis.call('DEL', key)
    redis.call('ZREM', queries, id)
  elseif removed > 0 then
    keep_costs(key, removed)
  end
  return removed, freed
end
