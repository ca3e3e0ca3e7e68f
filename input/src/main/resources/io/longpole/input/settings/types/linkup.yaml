requires: [api-key]
url: https://api.linkup.so/v1
path: /search
rate-limit: 10/s
refresh-ahead: "off"
body:
  q: "{query}"
  depth: standard
  outputType: searchResults
  maxResults: "{size}"
  includeDomains: "{include_domains}"
  excludeDomains: "{exclude_domains}"
  fromDate: "{after}"
  toDate: "{before}"
max-domains: 50
results: /results
fields:
  url: "{/url}"
  title: "{/name}"
  content: "{/content}"
  published: "{/publishedAt}"
signs:
  out-of-credit: [/error/code = INSUFFICIENT_FUNDS_CREDITS, /error/code = EXCEED_BUDGET_LIMIT]
  empty: [status = 400 and /error/code = SEARCH_QUERY_NO_RESULT]
