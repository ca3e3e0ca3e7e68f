-- Copies the first shard's queries under new ids until it has so many entries, which is far quicker than asking for them.
local wanted, prefix = tonumber(ARGV[1]), 'lp:{0}:'
local originals = redis.call('ZRANGE', prefix .. 'queries', 0, -1)
local entries, copies = tonumber(redis.call('HGET', prefix .. 'state', 'entries')), 0

while entries < wanted do
  local id = string.sub(redis.sha1hex(copies), 1, 32)
  local key = prefix .. 'q:' .. id
  redis.call('COPY', prefix .. 'q:' .. originals[copies % #originals + 1], key)
  redis.call('ZADD', prefix .. 'queries', 0, id)
  for _, field in ipairs(redis.call('HKEYS', key)) do
    if string.sub(field, 1, 2) == 'b:' then
      entries = redis.call('HINCRBY', prefix .. 'state', 'entries', 1)
    end
  end
  copies = copies + 1
end
