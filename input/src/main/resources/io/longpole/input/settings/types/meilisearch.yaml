path: /search
body:
  q: "{query}"
  offset: "{offset}"
  limit: "{size}"
filter-syntax: {filter: meilisearch}
results: /hits
fields:
  url: "{/url or /link or /uri}"
  title: "{/title or /name}"
  content: "{/description or /summary or /content or /body or /text}"
  thumbnail: "{/thumbnail or /image}"
  published: "{/published or /published_at or /date}"
# These leave stored entries valid, so they are no part of an entry's fingerprint.
refinements:
  - # Another endpoint, or grouped results, may name fields in another way.
    unless-set: [path, results]
    body:
      attributesToRetrieve: "{fields}"
    projection: {from: [/_formatted, /]}
    total: /estimatedTotalHits or /totalHits
  - if-set: snippet
    body:
      attributesToCrop: ["<snippet>"]
      cropLength: 30
    snippet-at: "{/_formatted</snippet>}"
    projection: {except: /_formatted</snippet>}
  - if-set: date-field
    fields: {published: "{</date-field>}"}
