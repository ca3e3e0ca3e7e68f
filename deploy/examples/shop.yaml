# A shop's products, help pages and reviews. Shoppers do not wait, so the reply leaves without a slow resource.
longpole:
  cache:
    policy: adaptive
    capacity: 128MB
    fold-case: true
    stale-while-revalidate: 1m
  resources:
    products:
      type: solr
      url: http://solr.example:8983/solr/products
      params: {qf: name^3 brand^2 description}
      fields: {url: "https://shop.example/p/{/sku}"}
      weight: 3
      wait: 800ms
      ttl: 5m # Prices and stock change.
    help:
      type: meilisearch
      url: http://meilisearch.example:7700/indexes/help
      api-key: ${HELP_KEY}
      wait: 300ms
      ttl: 1d
    reviews:
      type: typesense
      url: http://typesense.example:8108/collections/reviews
      api-key: ${REVIEWS_KEY}
      params: {query_by: "title,body"}
      wait: 300ms
