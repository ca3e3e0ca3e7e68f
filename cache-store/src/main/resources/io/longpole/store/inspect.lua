-- Reads the first few queries whose ids have a prefix, without their bodies.
local id_prefix, limit = next_arg(), next_arg()

local rows = {}
for _, id in ipairs(redis.call('ZRANGEBYLEX', queries, '[' .. id_prefix, '(' .. id_prefix .. '~', 'LIMIT', 0, limit)) do
  local key = query_prefix .. id
  local headers = {}
  for _, resource in ipairs(resources_of(key)) do
    headers[#headers + 1] = resource .. ' ' .. redis.call('HGET', key, 'h:' .. resource)
  end
  local known = redis.call('HMGET', key, 'query', 'frequency', 'time')
  rows[#rows + 1] = { id, known[1] or '', tonumber(known[2]) or 1, tonumber(known[3]) or 0, table.concat(headers, ',') }
end
return rows
