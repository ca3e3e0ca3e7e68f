-- Gives up the lease, so that another manager need not wait for it to run out.
if redis.call('GET', lease) == next_arg() then
  redis.call('DEL', lease)
end
return 0
