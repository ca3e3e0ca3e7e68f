path: /select
params:
  q: "{lucene_query}"
  defType: edismax
  uf: "-*"
  lowercaseOperators: "false"
  # Otherwise Solr fills in what looks like a variable in the query.
  expandMacros: "false"
  # The fields to search. Without them, Solr takes those of the request handler.
  qf:
  start: "{offset}"
  rows: "{size}"
  wt: json
filter-syntax: {fq: solr, q: solr, bq: solr, filter: solr, query: solr}
results: /response/docs
fields:
  url: "{/url or /link or /uri or /id}"
  title: "{/title or /name}"
  content: "{/description or /summary or /content or /body or /text}"
  thumbnail: "{/thumbnail or /image}"
  published: "{/published or /published_at or /date or /last_modified}"
signs:
  error: [/error, /responseHeader/status]
  partial: [/responseHeader/partialResults]
# These leave stored entries valid, so they are no part of an entry's fingerprint.
refinements:
  - # Another endpoint, or grouped results, may name fields in another way.
    unless-set: [path, results]
    params:
      fl: "{fields}"
    total: /response/numFound
  - if-set: snippet
    params:
      hl: "true"
      hl.fl: <snippet>
      hl.method: unified
      hl.bs.type: WORD
      hl.fragsize: 200
      hl.maxAnalyzedChars: 1000000
      hl.defaultSummary: "true"
      hl.tag.pre: "\ue000"
      hl.tag.post: "\ue000"
    highlights: /highlighting
    snippet-at: "{/_highlight/<snippet>}"
    projection: {except: /_highlight}
  - if-set: date-field
    fields: {published: "{/<date-field>}"}
