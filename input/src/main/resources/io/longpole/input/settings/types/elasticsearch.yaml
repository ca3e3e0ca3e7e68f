path: /_search
headers:
  Authorization: "ApiKey {api_key}"
body:
  from: "{offset}"
  size: "{size}"
  track_total_hits: false
  query:
    # Unlike query_string, this has no syntax with which a query could name a field, or be malformed.
    multi_match:
      query: "{query}"
      lenient: true
# With the largest page size, this is the 10,000 results at which an index stops by default.
max-page: 100
filter-syntax: {query_string: solr}
results: /hits/hits
fields:
  url: "{/_source/url or /_source/link or /_source/uri}"
  title: "{/_source/title or /_source/name}"
  content: "{/_source/description or /_source/summary or /_source/content or /_source/body or /_source/text}"
  thumbnail: "{/_source/thumbnail or /_source/image}"
  published: "{/_source/published or /_source/published_at or /_source/date}"
signs:
  error: [/error]
  partial: [/timed_out, /_shards/failed, /_clusters/skipped, /_clusters/partial, /_clusters/failed]
# These leave stored entries valid, so they are no part of an entry's fingerprint.
refinements:
  - # Another endpoint, or grouped results, may name fields in another way.
    unless-set: [path, results]
    body:
      _source: "{fields}"
      # It counts no further, which is also its own default.
      track_total_hits: 10000
    projection: {from: /_source}
    total: /hits/total/value or /hits/total
    signs:
      partial: [/timed_out, /terminated_early, /_shards/failed, /_clusters/skipped, /_clusters/partial, /_clusters/failed]
  - if-set: snippet
    body:
      highlight:
        fields:
          <snippet>: {number_of_fragments: 1, fragment_size: 200, no_match_size: 200}
        pre_tags: ["\ue000"]
        post_tags: ["\ue000"]
    snippet-at: "{/highlight/<snippet>}"
  - if-set: date-field
    fields: {published: "{/_source</date-field>}"}
