# Four made-up back ends, from quick and free to slow and paid for.
longpole:
  redis:
    timeout: 2s # JVMs that have just started can stall a small machine for longer than the default.
  cache:
    capacity: 4MB
  resources:
    catalog:
      type: mock
      latency: {median: 15ms, p95: 40ms}
    wiki:
      type: mock
      latency: {median: 30ms, p95: 90ms}
    news:
      type: mock
      latency: {median: 90ms, p95: 250ms}
    web:
      type: mock
      latency: {median: 180ms, p95: 500ms}
      fee: 0.005
