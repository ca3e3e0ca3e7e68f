# yaml-language-server: $schema=longpole.schema.json
#
# Papers and Wikipedia in one search. None of these needs a key. Each type keeps to the rate that its service asks for, and
# results for one DOI are merged.
longpole:
  cache:
    ttl: 1d # How long an answer is served again.
    stale-if-error: 7d # And how much longer while its service is down.
  search:
    merge: text # Also ranks by how much of the query a result shows, which suits unrelated sources.
  resources:
    openalex:
      type: openalex
      categories: [general, science]
      # It allows about a hundred searches a day, or a thousand with a free key.
      # api-key: ${OPENALEX_KEY}
    crossref:
      type: crossref
      categories: [general, science]
      # With your address, it allows a higher rate.
      # params: {mailto: you@example.org}
    arxiv:
      type: arxiv
      categories: [general, science]
    europepmc:
      type: europepmc
      categories: [general, science]
    wikipedia:
      type: mediawiki
      url: https://en.wikipedia.org/w/api.php
      params: {generator: ~} # Wikipedia needs no second search for titles.
      # Wikimedia asks for a way to reach you: set CONTACT to your address.
      headers: {User-Agent: "Longpole (${CONTACT:personal use})"}
