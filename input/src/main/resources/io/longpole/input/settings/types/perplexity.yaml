requires: [api-key]
url: https://api.perplexity.ai
path: /search
rate-limit: 50/s
refresh-ahead: "off"
body:
  query: "{query}"
  max_results: "{size}"
  search_domain_filter: "{domains}"
  search_recency_filter: "{time_range}"
  search_after_date_filter: "{after:MM/dd/yyyy}"
  search_before_date_filter: "{before:MM/dd/yyyy}"
  search_language_filter: ["{language:short}"]
  country: "{country}"
max-domains: 20
max-page-size: 20
results: /results
fields:
  url: "{/url}"
  title: "{/title}"
  content: "{/snippet}"
  published: "{/date}"
signs:
  out-of-credit: [/error/type = insufficient_quota]
