# Ten mock resources of ten results each, and more room than a benchmark fills.
longpole:
  admin-token: benchmark
  redis:
    timeout: 2s
  cache:
    capacity: 4GB
    near-cache: 0s
  resources:
    one: &mock {type: mock, latency: 5ms}
    two: *mock
    three: *mock
    four: *mock
    five: *mock
    six: *mock
    seven: *mock
    eight: *mock
    nine: *mock
    ten: *mock
