# yaml-language-server: $schema=longpole.schema.json
#
# Web search for agents. Give an agent AGENT_KEY as its API key, and one of these:
#   MCP          http://127.0.0.1:8080/mcp
#   Tavily       http://127.0.0.1:8080/tavily
#   Perplexity   http://127.0.0.1:8080/v1
longpole:
  cache:
    ttl: 6h # How long an answer is served again, free of charge.
    cost: {kind: money} # When the cache is full, it keeps what would cost most to fetch again.
  resources:
    tavily:
      type: tavily
      api-key: ${TAVILY_KEY}
      fee: 0.008 # What one call costs you. Put in your plan's price.
      budget: 20/month # Past this, it is not called.
      wait: 4.5s
    # There are also the types serper, exa, perplexity, linkup, brave and searxng.
    # serper: {type: serper, api-key: "${SERPER_KEY}", fee: 0.001, budget: 10/month}
    wikipedia:
      type: mediawiki
      url: https://en.wikipedia.org/w/api.php
      params: {generator: ~} # Wikipedia needs no second search for titles.
      # Wikimedia asks for a way to reach you: set CONTACT to your address.
      headers: {User-Agent: "Longpole (${CONTACT:personal use})"}
  routes:
    web:
      # A tier is asked only while those before it have given too little, as when one fails or its budget is spent.
      # Put a cheaper provider first, as in [[serper], [tavily], [wikipedia]].
      tiers: [[tavily], [wikipedia]]
      min-results: 3
  search:
    default-route: web
    clients:
      agent:
        key: ${AGENT_KEY}
        budget: 2/day # So that one agent in a loop cannot spend the month's budget.
        rate-limit: 10/s
