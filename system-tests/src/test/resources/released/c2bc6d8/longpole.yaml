# The settings under which the files beside this one were recorded. They are part of each entry's fingerprint: do not edit.
#
# A resource's URL is in its fingerprint, and its proxy is not. So the URLs lead nowhere, and the proxy is the back end.
# A mock resource takes no proxy, so its port has to be free while recording. Nothing listens there in the test.
longpole:
  admin-token: token
  redis: {url: "${REDIS_URL}", shards: 2, timeout: 10s}
  request-log: {file: "${REQUEST_LOG}"}
  mock-url: http://127.0.0.1:18482
  cache:
    policy: adaptive
    capacity: 1MB
    ttl: 1d
    empty-ttl: 1d
    near-cache: 0s
    key-secret: a-secret-for-this-fixture
  resources:
    solr: &common
      {type: solr, url: "http://solr.invalid/solr/docs", proxy: "${BACK_END}", wait: 1m, retries: 0}
    solr-own-fields: {<<: *common, params: {qf: title^2 body, fl: "url,title"}}
    elasticsearch: {<<: *common, type: elasticsearch, url: "http://elastic.invalid/docs", api-key: k3y}
    opensearch: {<<: *common, type: opensearch, url: "http://elastic.invalid/docs", username: ann, password: pw}
    opensearch-changed:
      <<: *common
      type: opensearch
      url: http://elastic.invalid/products
      page-size: 5
      body: {_source: [url, title], query: {multi_match: {fields: [title^3, body]}}}
      fields: {content: "Sold as {/_source/title}"}
      html: [title]
      signs: {partial: [/timed_out]}
    meilisearch: {<<: *common, type: meilisearch, url: "http://meilisearch.invalid/indexes/docs", stale-if-error: 1h}
    typesense: {<<: *common, type: typesense, url: "http://typesense.invalid/collections/docs", params: {query_by: title}}
    searxng: {<<: *common, type: searxng, url: "http://searxng.invalid"}
    brave: {<<: *common, type: brave, url: "http://brave.invalid", api-key: k3y, store: true, fee: 0.005}
    tavily: {<<: *common, type: tavily, url: "http://tavily.invalid", api-key: k3y, fee: 0.008}
    mediawiki: {<<: *common, type: mediawiki, url: "http://wiki.invalid/w/api.php"}
    mediawiki-text: {<<: *common, type: mediawiki, url: "http://wiki.invalid/w/api.php", params: {srwhat: text}}
    mediawiki-titles: {<<: *common, type: mediawiki, url: "http://wiki.invalid/w/api.php?srwhat=title"}
    rss: {<<: *common, type: rss, url: "http://rss.invalid/?q={searchTerms}&from={startIndex?}"}
    atom: {<<: *common, type: atom, url: "http://atom.invalid/?q={query}&p={page}"}
    json: &json
      <<: *common
      type: json
      url: "http://json.invalid/find?q={query}&page={page}&lang={language}"
      results: /items
      fields: {url: "{/url}", title: "{/title}", content: "{/content}"}
    json-safesearch: {<<: *json, url: "http://json.invalid/find?q={query}&safe={safesearch}"}
    json-per-user: {<<: *json, forward-headers: [Authorization, X-User]}
    mock-quick: {type: mock, latency: 5ms, wait: 1m}
    mock-slow: {type: mock, latency: 60ms, wait: 1m}
