# The variables come from the Secret longpole-secrets. deploy/examples has more kinds of resource.
longpole:
  redis:
    password: ${REDIS_PASSWORD}
    shards: 12 # Two, three, four or six managers share them evenly.
  cache:
    capacity: 2GB
    key-secret: ${KEY_SECRET}
  resources:
    docs:
      type: json
      url: "https://docs.example/find?q={query}&page={page}&key=${DOCS_KEY}"
      results: /items
      fields: {url: "{/link}", title: "{/name}", content: "{/summary}"}
