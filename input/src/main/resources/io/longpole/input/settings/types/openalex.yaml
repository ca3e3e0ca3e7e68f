url: https://api.openalex.org
path: /works
rate-limit: 10/s
# Its calls are metered, with or without a key.
refresh-ahead: "off"
params:
  search: "{words}"
  page: "{page}"
  per-page: "{size}"
  filter: "from_publication_date:{after},to_publication_date:{before}"
  select: id,doi,title,publication_date,abstract_inverted_index,cited_by_count
  api_key: "{api_key}"
filter-syntax: {filter: openalex}
max-page: 100
results: /results
total: /meta/count
fields:
  url: "{/doi or /id}"
  title: "{/title}"
  content: "{/abstract_inverted_index}"
  published: "{/publication_date}"
  doi: "{/doi}"
inverted-index: "{/abstract_inverted_index}"
html: [title]
