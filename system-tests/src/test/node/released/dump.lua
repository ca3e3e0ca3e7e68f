-- Returns every key that does not expire as JSON: its type, and its strings in hexadecimal, since some are no text.
local READ = {
  hash = function(key) return redis.call('HGETALL', key) end,
  zset = function(key) return redis.call('ZRANGE', key, 0, -1, 'WITHSCORES') end,
  stream = function(key) return redis.call('XRANGE', key, '-', '+') end,
}

local function hex(value)
  if type(value) == 'string' then
    return (value:gsub('.', function(byte) return string.format('%02x', byte:byte()) end))
  end
  for i, item in ipairs(value) do
    value[i] = hex(item)
  end
  return value
end

local keys = {}
for _, key in ipairs(redis.call('KEYS', '*')) do
  if redis.call('PTTL', key) == -1 then
    local kind = redis.call('TYPE', key).ok
    keys[key] = { type = kind, items = hex(assert(READ[kind], 'no way to read a ' .. kind)(key)) }
  end
end
return cjson.encode(keys)
