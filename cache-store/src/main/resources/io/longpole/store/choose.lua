-- Sets fields of the admin's choice, or with an empty value removes them. Returns the choice.
while more_args() do
  local field, value = next_arg(), next_arg()
  -- Lowering the capacity is the way out of a full Redis.
  work_even_if_full()
  if value == '' then
    redis.call('HDEL', state, field)
  else
    redis.call('HSET', state, field, value)
  end
end
local chosen = redis.call('HMGET', state, 'chosen-policy', 'chosen-capacity', 'shadows-reset')
return { chosen[1] or '', chosen[2] or '', chosen[3] or '' }
