url: https://export.arxiv.org
path: /api/query
# Its terms of use ask for both.
rate-limit: 1/3s
concurrency-limit: 1
refresh-ahead: "off"
wait: 4.5s
params:
  search_query: "{words:all} AND submittedDate:[{after:yyyyMMddHHmm} TO {before:yyyyMMddHHmm}]"
  start: "{offset}"
  max_results: "{size}"
filter-syntax: {search_query: solr}
max-page: 100
format: feed
results: /
fields:
  url: "{/link or /id}"
  title: "{/title}"
  content: "{/summary}"
  published: "{/published}"
  doi: "{/arxiv:doi or /id}"
wrapped: true
signs:
  # An error is a feed of one entry.
  refused: [/0/title = Error and no /0/published]
