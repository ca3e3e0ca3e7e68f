url: https://api.crossref.org
path: /works
# What it allows those who give no address in params.mailto.
rate-limit: 1/s
concurrency-limit: 1
refresh-ahead: "off"
wait: 4.5s
headers:
  Crossref-Plus-API-Token: "Bearer {api_key}"
params:
  query: "{query}"
  rows: "{size}"
  offset: "{offset}"
  filter: "from-pub-date:{after},until-pub-date:{before}"
  select: DOI,URL,title,abstract,published,issued,container-title,is-referenced-by-count
  mailto:
filter-syntax: {filter: openalex}
max-page: 100
results: /message/items
total: /message/total-results
fields:
  url: "{/URL}"
  title: "{/title/0}"
  content: "{/abstract}"
  published: "{/published/date-parts/0 or /issued/date-parts/0}"
  doi: "{/DOI}"
html: [title, content]
signs:
  refused: [/status = failed]
