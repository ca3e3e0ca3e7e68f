# Web search for an LLM agent, where calls cost money. The fees are examples: put in those of your plans.
longpole:
  cache:
    capacity: 256MB
    ttl: 6h
    max-ttl: 7d # Longer for the resources whose answers prove to stay true.
    stale-if-error: 1d
    cost: {kind: blend, money-per-second: 0.001}
  resources:
    tavily:
      type: tavily
      api-key: ${TAVILY_KEY}
      fee: 0.008
      budget: 50/month
    brave:
      type: brave
      api-key: ${BRAVE_KEY}
      fee: 0.005
      budget: 20/month
      # Its results are not stored unless you add "store: true". See first whether your plan allows it.
    searxng:
      type: searxng
      url: http://searxng.example:8080
    wikipedia:
      type: mediawiki
      url: https://en.wikipedia.org/w/api.php
      headers: {User-Agent: "Longpole (${CONTACT})"}
      ttl: 7d
  routes:
    thrifty: # The free resources first. A paid one is asked only while there are too few results.
      tiers: [[searxng, wikipedia], [brave], [tavily]]
      min-results: 12 # More than Wikipedia gives alone.
  search:
    default-route: thrifty
    clients:
      agent:
        key: ${AGENT_KEY}
        budget: 2/day
        rate-limit: 10/s
