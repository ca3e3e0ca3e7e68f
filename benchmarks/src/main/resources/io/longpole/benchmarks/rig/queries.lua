-- For wrk. Its arguments are a path to which a number is added, and how many numbers to take turns with, or 0 for ever new ones.
local path, requests, sent = nil, {}, 0

local threads = 0

function setup(thread)
  thread:set('place', threads)
  threads = threads + 1
end

function init(arguments)
  path = arguments[1]
  -- The second thread is half a turn ahead, or its requests would find what the first has just asked for.
  sent = place * math.floor(arguments[2] / 2)
  for number = 1, tonumber(arguments[2]) do
    requests[number] = wrk.format('GET', path .. number)
  end
end

function request()
  sent = sent + 1
  return #requests == 0 and wrk.format('GET', path .. sent) or requests[sent % #requests + 1]
end
