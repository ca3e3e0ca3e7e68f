-- Returns the mark that changes with each purge, having set it if one is given.
if more_args() then
  work_even_if_full()
  redis.call('HSET', state, 'purge', next_arg())
end
return redis.call('HGET', state, 'purge') or ''
