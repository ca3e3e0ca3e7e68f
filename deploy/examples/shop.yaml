# A shop's own products in Meilisearch, and its marketplace's in OpenSearch. Some are in both. Try:
#   /search?q=kite&filter.brand=Acme&filter.sort=cheapest&count=10&pageno=2
longpole:
  cache:
    capacity: 128MB
    ttl: 5m # Prices and stock change.
    fold-case: true
    stale-while-revalidate: 1m
  resources:
    products:
      # The index must have listed and brand among its filterableAttributes, and price among its sortableAttributes.
      type: meilisearch
      url: http://meilisearch.example:7700/indexes/products
      api-key: ${PRODUCTS_KEY}
      body:
        filter: "listed = true AND brand = {filter.brand}"
        sort: ["{filter.sort}"]
      values:
        filter.sort: {cheapest: "price:asc", dearest: "price:desc"}
      fields: {url: "https://shop.example/p/{/id}"}
      snippet: description
      extra: {price: "{/price}", brand: "{/brand}"}
    marketplace:
      type: opensearch
      url: http://opensearch.example:9200/products
      body:
        post_filter:
          bool:
            filter:
              - term: {listed: true}
              - term: {brand.keyword: "{filter.brand}"}
        sort: [price: "{filter.sort}"]
      values:
        filter.sort: {cheapest: asc, dearest: desc}
      fields: {url: "https://shop.example/p/{/_source/id}"}
      snippet: description
      extra: {price: "{/_source/price}", brand: "{/_source/brand}"}
