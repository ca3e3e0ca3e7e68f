# The cluster test's settings. It adds a resource at the end, so the resources come last.
longpole:
  redis:
    timeout: 2s
    shards: 2
  resources:
    # A small machine stalls while several JVMs start, and the test is about lost requests, not slow ones.
    quick: &patient {type: mock, latency: 20ms, wait: 20s, timeout: 20s}
    slow: {<<: *patient, latency: {median: 200ms, p95: 600ms}}
