-- Returns a row for each of the resources that is suspended: its name, the notice for everyone, how many identities are
-- held back, and the longest of their notices.
local function longest(resource, index)
  local scope = redis.call('ZRANGE', index, -1, -1)[1]
  return scope and notice_at(notice_key(resource, scope))
end

local rows, after_now = {}, string.format('(%d', now_millis())
while more_args() do
  local resource = next_arg()
  local everyone, identities = index_key(resource, false), index_key(resource, true)
  local for_everyone = longest(resource, everyone)
    or redis.call('EXISTS', everyone) == 0 and notice_at(suspension_key(resource))
  local for_identity = longest(resource, identities)
  if for_everyone or for_identity then
    rows[#rows + 1] = { resource, for_everyone or {}, redis.call('ZCOUNT', identities, after_now, '+inf'), for_identity or {} }
  end
end
return rows
