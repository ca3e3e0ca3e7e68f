# yaml-language-server: $schema=longpole.schema.json
#
# Your own engines in one search. Keep those that you have, and put in their addresses. Fields with usual names, such as url,
# title and description, need no mapping; `longpole check` shows what it found.
longpole:
  cache:
    ttl: 10m # How long an answer is served again.
    max-ttl: 1d # Longer, up to this, for an engine whose answers prove to stay the same.
  search:
    merge: text # Also ranks by how much of the query a result shows, which suits unrelated indexes.
  resources:
    products:
      type: meilisearch
      url: http://127.0.0.1:7700/indexes/products
      # api-key: ${MEILISEARCH_KEY}
      # fields: {url: "https://shop.example/p/{/id}"} # If the documents have no link of their own.
      # snippet: description # Shows the passage that matches.
      # extra: {price: "{/price}"} # Passes on further fields.
      # body: {filter: "brand = {filter.brand}"} # Lets clients send filter.brand=Acme.
    articles:
      type: opensearch # Or elasticsearch.
      url: http://127.0.0.1:9200/articles
      # username: reader
      # password: ${OPENSEARCH_PASSWORD}
      # date-field: published_at # Lets the engine apply after, before and time_range.
    docs:
      type: solr
      url: http://127.0.0.1:8983/solr/docs
      # params: {qf: title^2 body} # The fields to search.
