# The text of longpole.yaml, as in --set-file settings=longpole.yaml. It is text because Helm would sort a map's keys and drop
# its nulls, and the order of resources counts. While it is empty, the chart runs four mock resources.
settings: ""
# Files that the settings name, such as a ca-file: each name with its text.
files: {}
# Variables for every service, as text. They are kept in a ConfigMap.
env: {}
# Secrets whose keys become variables of every service, for ${NAME} in the settings.
existingSecrets: []

adminToken:
  # The Secret that holds the token. Without one, the chart makes up a token and keeps it across upgrades.
  existingSecret: ""
  key: token

image:
  # The images are PREFIX-broker:TAG, PREFIX-manager:TAG and PREFIX-mock:TAG.
  prefix: localhost/longpole
  tag: local
  # Takes the native executables, which are tagged TAG-native.
  native: false
  # Empty leaves it to Kubernetes.
  pullPolicy: ""
  # The names of Secrets.
  pullSecrets: []

broker:
  # Not used under autoscaling.
  replicas: 2
  # It needs the metrics server.
  autoscaling:
    enabled: false
    minReplicas: 2
    maxReplicas: 20
    # The CPU that a broker should use on average.
    targetCpu: 350m
  service:
    type: ClusterIP
    annotations: {}
  resources:
    requests: {cpu: 250m, memory: 768Mi}
    limits: {cpu: "2", memory: 768Mi}
  # A native executable takes -Xmx and -D here. A JVM takes them from JAVA_TOOL_OPTIONS, in extraEnv.
  args: []
  # These are as in a pod. The manager and the mock service take them too.
  extraEnv: []
  extraVolumes: []
  extraVolumeMounts: []
  podAnnotations: {}
  podLabels: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ""

manager:
  replicas: 2
  service:
    type: ClusterIP
    annotations: {}
  resources:
    requests: {cpu: 100m, memory: 1Gi}
    limits: {cpu: "2", memory: 1Gi}

mock:
  # The mock service runs whenever the settings file has a resource that needs it. This runs it in any case.
  enabled: false
  resources:
    requests: {cpu: 100m, memory: 384Mi}
    limits: {cpu: "1", memory: 384Mi}

redis:
  # Your own Redis, or its sentinels or nodes with commas between. While it is empty, the chart runs the bundled one.
  url: ""
  # standalone, sentinel or cluster. Empty leaves it to the settings.
  mode: ""
  password:
    # The Secret that holds the password. Without one, the chart makes up a password for the bundled Redis.
    existingSecret: ""
    key: password
  # One server. It also takes podAnnotations, podLabels, nodeSelector, tolerations, affinity and priorityClassName.
  bundled:
    image: redis:7.4
    # This has room for a cache.capacity of 256MB, the default.
    maxMemory: 512mb
    # Without it, a restart of everything at once forgets what was spent of each budget.
    persistence:
      enabled: true
      # Empty takes the cluster's default.
      storageClass: ""
      size: 4Gi
    resources:
      requests: {cpu: 100m, memory: 1Gi}
      limits: {cpu: "1", memory: 1Gi}

# To the brokers. Anyone who reaches it can search, unless the settings have API keys.
ingress:
  enabled: false
  className: ""
  annotations: {}
  hosts: [search.example]
  # As in an Ingress: [{hosts: [search.example], secretName: search-tls}]
  tls: []

# To the managers, for the dashboard and the admin API.
adminIngress:
  enabled: false
  className: ""
  annotations: {}
  hosts: [search-admin.example]
  tls: []

networkPolicy:
  enabled: true
  # Who may reach the brokers, and who the managers. An Ingress's controller must be among them.
  clients:
    - namespaceSelector:
        matchLabels: {longpole-client: "true"}
  admins:
    - namespaceSelector:
        matchLabels: {longpole-admin: "true"}
  # The ports on which brokers may call resources.
  resourcePorts: [443]
  # The ports on which the services may reach your own Redis, beside those in redis.url. An empty list opens none of either.
  redisPorts: [6379, 26379]
  # Further rules for all pods, such as one for a collector of traces.
  extraEgress: []

# For the Prometheus Operator.
serviceMonitor:
  enabled: false
  labels: {}
  interval: 15s
  # The network policy lets this namespace in.
  prometheusNamespace: monitoring

# helm test always checks the brokers, the managers and Redis.
test:
  # With a query it also searches until it gets a hit. That calls your resources, at their usual fees.
  query: ""
  # If a search needs a key: the variable of existingSecrets that holds one.
  apiKeyVariable: ""

# Starts the name of every object. By default it is the release's name, with -longpole added unless it has that word.
fullnameOverride: ""
