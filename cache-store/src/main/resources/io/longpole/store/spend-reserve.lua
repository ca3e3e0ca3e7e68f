-- Adds a fee to several counters, or to none if it would pass the budget of one.
-- Returns 'over' and that counter's index, 'paused' and the milliseconds left, or 'granted' and each new amount.
local fee, counters = next_arg(), {}
while more_args() do
  local period, charged, refunded, budget = next_arg(), next_arg(), next_arg(), tonumber(next_arg())
  if budget and (amount_of(period, charged) or 0) - (amount_of(period, refunded) or 0) + tonumber(fee) > budget then
    return { 'over', #counters }
  end
  counters[#counters + 1] = { period, charged }
end
if paused_millis > 0 then
  return { 'paused', paused_millis }
end

local reply = { 'granted' }
for _, counter in ipairs(counters) do
  add_amount(counter[1], counter[2], fee)
  reply[#reply + 1] = redis.call('HGET', period_key(counter[1]), counter[2])
end
return reply
