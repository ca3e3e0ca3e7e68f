-- Counts what one Redis really holds, at one instant, and compares it with what the shards say of themselves.
-- Returns the entries, their bytes, the entries of the fullest shard, and a sentence for each discrepancy.
local LASTING = { state = true, queries = true, events = true, notes = true }
local shards, faults = {}, {}

local function check(is_right, fault)
  if not is_right then
    faults[#faults + 1] = fault
  end
end

local function count_query(key, shard)
  local fields, bodies = {}, 0
  for _, field in ipairs(redis.call('HKEYS', key)) do
    fields[field] = true
  end
  for field in pairs(fields) do
    local kind, resource = string.match(field, '^([hb]):(.*)')
    local size = kind and string.match(redis.call('HGET', key, 'h:' .. resource) or '', '^%x+ (%d+) ')
    if kind == 'b' then
      check(size, key .. ' has a body without a header')
      bodies = bodies + 1
      shard.bytes = shard.bytes + (tonumber(size) or 0)
    elseif size then
      check(fields['b:' .. resource], key .. ' has a header without a body')
    end
  end
  check(bodies > 0, key .. ' has no entry')
  shard.entries = shard.entries + bodies
  shard.queries = shard.queries + 1
end

for _, key in ipairs(redis.call('KEYS', 'lp:*')) do
  local prefix, name = string.match(key, '^(lp:{%d+}:)(.*)')
  shards[prefix] = shards[prefix] or { entries = 0, bytes = 0, queries = 0 }
  if string.sub(name, 1, 2) == 'q:' then
    check(redis.call('ZSCORE', prefix .. 'queries', string.sub(name, 3)), key .. ' is not listed')
    count_query(key, shards[prefix])
  else
    check(LASTING[name] or redis.call('PTTL', key) ~= -1, key .. ' never expires')
  end
end

local entries, bytes, fullest = 0, 0, 0
for prefix, real in pairs(shards) do
  local said = redis.call('HMGET', prefix .. 'state', 'entries', 'bytes')
  check(tonumber(said[1]) == real.entries, prefix .. ' counts ' .. tostring(said[1]) .. ' entries of ' .. real.entries)
  check(tonumber(said[2]) == real.bytes, prefix .. ' counts ' .. tostring(said[2]) .. ' bytes of ' .. real.bytes)
  check(redis.call('ZCARD', prefix .. 'queries') == real.queries, prefix .. ' lists a query that is gone')
  entries, bytes = entries + real.entries, bytes + real.bytes
  fullest = math.max(fullest, real.entries)
end
return { entries, bytes, fullest, faults }
