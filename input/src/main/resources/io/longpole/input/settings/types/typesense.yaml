requires: [params.query_by]
path: /documents/search
headers:
  X-TYPESENSE-API-KEY: "{api_key}"
params:
  q: "{query}"
  query_by:
  page: "{page}"
  per_page: "{size}"
filter-syntax: {filter_by: typesense}
results: /hits
fields:
  url: "{/document/url or /document/link or /document/uri}"
  title: "{/document/title or /document/name}"
  content: "{/document/description or /document/summary or /document/content or /document/body or /document/text}"
  thumbnail: "{/document/thumbnail or /document/image}"
  published: "{/document/published or /document/published_at or /document/date}"
signs:
  partial: [/search_cutoff]
# These leave stored entries valid, so they are no part of an entry's fingerprint.
refinements:
  - # Another endpoint, or grouped results, may name fields in another way.
    unless-set: [path, results]
    params:
      include_fields: "{fields}"
    # It highlights only the fields that it sends.
    projection: {from: /document, unless: [/highlight, /highlights]}
    total: /found
  - if-set: snippet
    params:
      highlight_fields: <snippet>
      highlight_affix_num_tokens: 15
      highlight_start_tag: "\ue000"
      highlight_end_tag: "\ue000"
    snippet-at: "{/highlight</snippet>/snippet or /document</snippet>}"
    projection: {except: /highlight</snippet>}
  - if-set: date-field
    fields: {published: "{/document</date-field>}"}
