-- Makes a query exactly the fields that are given, so with none it is deleted. Doing it twice changes nothing more.
local id = next_arg()
local key = query_prefix .. id
-- The query takes as much room as its old copy is about to give up.
work_even_if_full()

local function count_entries(sign)
  if redis.call('TYPE', key).ok == 'hash' then
    for _, resource in ipairs(resources_of(key)) do
      local version, size = version_and_size(redis.call('HGET', key, 'h:' .. resource))
      if version then
        count(sign, size == 0 and 0 or sign * size)
      end
    end
  end
end

count_entries(-1)
redis.call('DEL', key)
redis.call('ZREM', queries, id)
if more_args() then
  redis.call('ZADD', queries, 0, id)
end
while more_args() do
  redis.call('HSET', key, next_arg(), next_arg())
end
count_entries(1)
return 0
