# What `longpole demo` runs, and `longpole up` if it is given no settings.
longpole:
  redis:
    prefix: demo # Under `up --redis`, this small capacity must not meet a real cache.
    timeout: 2s # Four JVMs that have just started can stall a small machine for longer than the default.
  cache:
    capacity: 4MB
  resources:
    catalog:
      type: mock
      latency: {median: 15ms, p95: 40ms}
    wiki:
      type: mock
      latency: {median: 30ms, p95: 90ms}
    forum:
      type: mock
      latency: {median: 50ms, p95: 150ms}
    news:
      type: mock
      latency: {median: 90ms, p95: 250ms}
    web:
      type: mock
      latency: {median: 180ms, p95: 500ms}
      fee: 0.005
    archive:
      type: mock
      latency: {median: 250ms, p95: 800ms}
  routes: # Add route=quick or route=thrifty to a search to follow one.
    quick:
      tiers: [[catalog, wiki, forum, news, web, archive]]
      quorum: 4
    thrifty:
      tiers: [[catalog, wiki, forum, news], [web]]
      min-results: 19
