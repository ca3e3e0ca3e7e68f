-- Reports requests that stored nothing.
while more_args() do
  local id, time, resources, served = next_arg(), next_arg(), next_arg(), next_arg()
  if redis.call('EXISTS', query_prefix .. id) == 1 then
    note_request(query_prefix .. id, time, resources)
  end
  publish('request', id, time, resources, '', served)
end
return 0
