-- Adds a line to a note, which keeps only its last few. Returns 0 if Redis is too full for it.
local name, line, kept = next_arg(), next_arg(), tonumber(next_arg())

local lines = {}
for earlier in string.gmatch(redis.call('HGET', notes, name) or '', '[^\n]+') do
  lines[#lines + 1] = earlier
end
lines[#lines + 1] = line
local written = redis.pcall('HSET', notes, name, table.concat(lines, '\n', math.max(1, #lines - kept + 1)))
return type(written) == 'number' and 1 or 0
