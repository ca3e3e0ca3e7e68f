-- Purges one page of the queries whose ids have a prefix. Returns how many entries went, and the last id seen or '' at the end.
local id_prefix, from, page, only_resource = next_arg(), next_arg(), tonumber(next_arg()), next_arg()
work_even_if_full()
if string.sub(from, 1, 1) == '[' then
  -- The first page leaves a marker, which keeps out the answers of calls that are still under way.
  redis.call('SET', marker_key(id_prefix, only_resource), now_micros(), 'PX', MARKER_MILLIS)
end

local purged = 0
local ids = redis.call('ZRANGEBYLEX', queries, from, '(' .. id_prefix .. '~', 'LIMIT', 0, page)
for _, id in ipairs(ids) do
  local resources = only_resource == '' and resources_of(query_prefix .. id) or { only_resource }
  local removed, freed = remove_entries(id, resources, #resources)
  if removed > 0 then
    purged = purged + removed
    count(-removed, -freed)
    publish('removal', id, 0, table.concat(removed_resources, ',', 1, removed), '', '')
  end
end
if #ids < page then
  publish('purge', id_prefix, 0, only_resource, '', '')
end
return { purged, #ids == page and ids[#ids] or '' }
