-- Sets the mark that changes with each purge.
work_even_if_full()
redis.call('HSET', state, 'purge', next_arg())
return 0
