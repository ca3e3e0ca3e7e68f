# Prometheus alert rules. They assume one Longpole to a Prometheus; with several, add "by (namespace)" or the like.
groups:
  - name: longpole-cache
    rules:
      - alert: LongpoleHasNoManager
        expr: absent(longpole_shards_held) or sum(longpole_shards_held) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No manager is running, or none can reach Redis
          description: Nothing is evicted, so brokers stop storing once the cache is a tenth over its capacity.

      - alert: LongpoleShardIsUnmanaged
        expr: max(longpole_shards_unmanaged) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "No manager holds {{ $value }} of the shards"
          description: Nothing is evicted there. The managers' logs say why.

      - alert: LongpoleManagerIsBehind
        expr: max(longpole_stream_lag_seconds) > 10
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Events wait {{ $value | humanizeDuration }} for a manager"
          description: Give the managers more processor time, or use more shards and more managers.

      - alert: LongpoleCacheIsOverCapacity
        expr: max(longpole_cache_fill_ratio) > 1.05
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The cache holds {{ $value | humanizePercentage }} of its capacity"
          description: Eviction is not keeping up, and brokers stop storing at 110%.

      - alert: LongpoleKeepsRebuilding
        expr: sum(rate(longpole_rebuilds_total[10m])) * 600 > 5 * sum(longpole_shards_held)
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Managers keep reading their shards from Redis again
          description: They are losing events or leases. Look for an overloaded manager or an unsteady Redis.

  - name: longpole-brokers
    rules:
      - alert: LongpoleCannotReachRedis
        expr: sum by (instance) (rate(longpole_redis_failures_total[2m])) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Redis keeps failing the broker {{ $labels.instance }}"
          description: Searches are answered from the resources, at their full wait and fees.

      - alert: LongpoleRefusesRequests
        expr: sum(rate(longpole_requests_refused_total[2m])) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Brokers keep refusing searches
          description: Add brokers, or find the client that sends too much.

      - alert: LongpoleDropsReports
        expr: sum(rate(longpole_reports_dropped_total[2m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Brokers are dropping reports of hits
          description: The policy undercounts popular queries, and the dashboard the savings. Redis is slow or overloaded.

  - name: longpole-resources
    rules:
      - alert: LongpoleResourceIsFailing
        expr: >
          sum by (resource) (rate(longpole_resource_calls_seconds_count{outcome!="ok"}[5m]))
            / sum by (resource) (rate(longpole_resource_calls_seconds_count[5m])) > 0.1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value | humanizePercentage }} of the calls to {{ $labels.resource }} fail"
          description: Its results are missing from every search that is not cached.

      - alert: LongpoleResourceIsSuspended
        expr: max by (resource) (avg_over_time(longpole_resource_suspended[5m])) > 0.5
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Brokers have stopped calling {{ $labels.resource }}"
          description: It kept failing, or asked them to wait.

  - name: longpole-budgets
    rules:
      - alert: LongpoleClientBudgetIsNearlySpent
        expr: max by (client) (longpole_client_spent / (longpole_client_budget > 0)) >= 0.8
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.client }} has spent {{ $value | humanizePercentage }} of its budget"
          description: Past the budget, it gets only cached answers and free resources until the period ends.

      - alert: LongpoleResourceBudgetIsNearlySpent
        expr: max by (resource) (longpole_resource_spent / (longpole_resource_budget > 0)) >= 0.8
        labels: {severity: warning}
        annotations:
          summary: "{{ $value | humanizePercentage }} of the budget of {{ $labels.resource }} is spent"
          description: Past the budget, it is skipped until the period ends.
