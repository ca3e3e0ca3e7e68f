requires: [api-key]
url: https://api.tavily.com
path: /search
body:
  query: "{query}"
  max_results: "{size}"
  time_range: "{time_range}"
max-query-length: 400
results: /results
fields:
  url: "{/url}"
  title: "{/title}"
  content: "{/content}"
  published: "{/published_date}"
