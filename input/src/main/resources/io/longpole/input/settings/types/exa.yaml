requires: [api-key]
# Its terms are reported to forbid storing results.
store: false
url: https://api.exa.ai
path: /search
rate-limit: 10/s
refresh-ahead: "off"
headers:
  x-api-key: "{api_key}"
body:
  query: "{query}"
  numResults: "{size}"
  includeDomains: "{include_domains}"
  excludeDomains: "{exclude_domains}"
  startPublishedDate: "{after:yyyy-MM-dd'T'HH:mm:ss.SSSX}"
  endPublishedDate: "{before:yyyy-MM-dd'T'HH:mm:ss.SSSX}"
  userLocation: "{country}"
  # Without this, a result has no text.
  contents: {highlights: true}
results: /results
fields:
  url: "{/url}"
  title: "{/title}"
  content: "{/highlights or /summary or /text}"
  thumbnail: "{/image}"
  published: "{/publishedDate}"
  author: "{/author}"
signs:
  out-of-credit: [/tag = NO_MORE_CREDITS]
refinements:
  - if-set: page-text
    body:
      contents: {text: true}
    fields: {text: "{/text}"}
