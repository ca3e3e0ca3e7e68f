# Ten mock resources like the profile mixed-10, at a quarter of its times, and room for 200 queries.
longpole:
  admin-token: benchmark
  redis:
    timeout: 2s
  cache:
    capacity: 2000 entries
    near-cache: 0s
  resources:
    fast-1: &fast
      type: mock
      latency: {min: 0ms, max: 75ms}
    fast-2: *fast
    fast-3: *fast
    fast-4: *fast
    fast-5: *fast
    medium-1: &medium
      type: mock
      latency: {min: 87.5ms, max: 162.5ms}
    medium-2: *medium
    medium-3: *medium
    slow-1: &slow
      type: mock
      latency: {min: 200ms, max: 250ms}
    slow-2: *slow
