path: /api.php
params:
  action: query
  list: search
  srsearch: "{query}"
  # Otherwise a wiki without a search extension looks in titles alone.
  srwhat: text
  sroffset: "{offset}"
  srlimit: "{size}"
  srprop: snippet|timestamp
  format: json
  formatversion: 2
  # This gives each warning a code.
  errorformat: plaintext
max-page: 100
results: /query/search
fields:
  url: "{base}/index.php?title={/title}"
  title: "{/title}"
  content: "{/snippet}"
  published: "{/timestamp}"
html: [content]
signs:
  limited: [/errors/0/code = ratelimited]
  error:
    - /errors/0/code = cirrussearch-too-busy-error
    - /errors/0/code = cirrussearch-backend-error
    - /errors/0/code = maxlag
  refused: [/errors, /error]
  partial:
    - /warnings/0/code = cirrussearch-timed-out
    - /warnings/0/code = cirrussearch-regex-timed-out
# These leave stored entries valid, so they are no part of an entry's fingerprint.
refinements:
  - total: /query/searchinfo/totalhits
    suggestions: /query/searchinfo/suggestion
  - # Such a wiki's text search leaves titles out, so a second search in the same call, with the same filters, finds those.
    unless-set: [params.srwhat, params.generator, params.list, url.sr, results]
    params:
      generator: search
    copy-params: {
      srsearch: gsrsearch, sroffset: gsroffset, srlimit: gsrlimit, srprop: gsrprop,
      srnamespace: gsrnamespace, srsort: gsrsort, srqiprofile: gsrqiprofile}
    results: [/query/search, /query/pages]
