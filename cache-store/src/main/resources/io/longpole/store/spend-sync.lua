-- Adds a batch of amounts, and returns the milliseconds of pause left and all counters of a day and of a month.
-- A writer sends a batch until it gets a reply. Its number keeps it from counting twice.
local WRITER_SECONDS = 24 * 60 * 60
local day, month, writer, batch = next_arg(), next_arg(), spend_key .. ':writer:' .. next_arg(), next_arg()
if more_args() and (tonumber(redis.call('GET', writer)) or 0) < tonumber(batch) then
  redis.call('SET', writer, batch, 'EX', WRITER_SECONDS)
  while more_args() do
    add_amount(next_arg(), next_arg(), next_arg())
  end
end
return { paused_millis, redis.call('HGETALL', period_key(day)), redis.call('HGETALL', period_key(month)) }
