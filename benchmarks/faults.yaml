# Three mock resources of equal speed. The Redis timeout is the default.
longpole:
  admin-token: benchmark
  cache:
    capacity: 200000 entries
    near-cache: 0s
  resources:
    r0: &resource {type: mock, latency: 20ms, wait: 10s}
    r1: *resource
    r2: *resource
