-- Opens the record of spend, and first puts back whatever the caller knows and it has lost.
-- Amounts are whole billionths. They stay strings on their way in and out, since Lua would round a large one.
local PAUSE_MILLIS = 1000
local KEEP_SECONDS = 35 * 24 * 60 * 60
local spend_key = shard_prefix .. 'spend'
work_even_if_full()

local function period_key(period)
  return spend_key .. ':' .. period
end

local function amount_of(period, field)
  return tonumber(string.match(redis.call('HGET', period_key(period), field) or '', '^%d+$'))
end

local function set_amount(period, field, amount)
  redis.call('HSET', period_key(period), field, amount)
  redis.call('EXPIRE', period_key(period), KEEP_SECONDS)
end

local function add_amount(period, field, amount)
  if amount_of(period, field) then
    redis.call('HINCRBY', period_key(period), field, amount)
  else
    set_amount(period, field, amount)
  end
end

-- After a flush the record is gone, and after a restart or a failover it is in another process and may be behind.
-- Reservations then pause, so that every service can put back what it knows. Returns the milliseconds left.
local function pause_left()
  local info = redis.pcall('INFO', 'server')
  local server = type(info) == 'string' and string.match(info, 'run_id:(%x+)') or ''
  local now = math.floor(now_micros() / 1000)
  local known = redis.call('HMGET', spend_key, 'server', 'since')
  local since = tonumber(known[2])
  if known[1] ~= server or not since or since > now then
    since = now
    redis.call('HSET', spend_key, 'server', server, 'since', string.format('%d', now))
  end
  redis.call('EXPIRE', spend_key, KEEP_SECONDS)
  return math.max(0, since + PAUSE_MILLIS - now)
end

for _ = 1, tonumber(next_arg()) do
  local period, field, known = next_arg(), next_arg(), next_arg()
  if (amount_of(period, field) or 0) < tonumber(known) then
    set_amount(period, field, known)
  end
end
local paused_millis = pause_left()

