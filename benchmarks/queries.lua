-- For wrk. Its argument is the number of queries to ask for in turn, or 0 for a new one each time.
local count, sent, run = 0, 0, os.time()

function init(arguments)
  count = tonumber(arguments[1])
end

function request()
  sent = sent + 1
  local query = count == 0 and run .. '-' .. sent or sent % count
  return wrk.format('GET', '/search?format=json&q=query+' .. query)
end
