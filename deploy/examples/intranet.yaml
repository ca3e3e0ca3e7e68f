# One search box over a company's documents, wiki, tickets and news.
longpole:
  cache:
    capacity: 256MB
    ttl: 15m
    key-secret: ${KEY_SECRET} # The same on every broker. It hides forwarded headers in the cache's keys.
  resources:
    documents:
      type: elasticsearch
      url: https://search.example:9200/documents
      api-key: ${DOCUMENTS_KEY}
      weight: 2
    wiki:
      type: mediawiki
      url: https://wiki.example/w/api.php
    tickets:
      type: json
      url: "https://tickets.example/find?q={query}&page={page}"
      results: /items
      fields:
        url: "https://tickets.example/t/{/id}"
        title: "{/subject}"
        content: "{/excerpt}"
      # Each user sees other tickets, so each gets entries of their own.
      forward-headers: [Authorization]
      ttl: 2m
    blog:
      type: rss
      url: "https://blog.example/?s={query}&feed=rss2"
      categories: [general, news]
      wait: 1s
