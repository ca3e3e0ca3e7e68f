# The whole system on one machine. Build the images with build-images first, and see ../docs/deploy.md.

x-confined: &confined
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-service: &service
  <<: *confined
  restart: unless-stopped
  mem_limit: 768m
  stop_grace_period: 30s
  # The broker unpacks Zstandard's library here and loads it.
  tmpfs: ["/tmp:exec"]
  volumes:
    - "${SETTINGS:-./examples/demo.yaml}:/etc/longpole/longpole.yaml:ro"

x-addresses: &addresses
  LONGPOLE_REDIS_URL: redis://redis:6379
  LONGPOLE_MOCK_URL: http://mock:8082

services:
  redis:
    <<: *confined
    image: "${REDIS_IMAGE:-redis:7.4}"
    user: "999:999"
    restart: unless-stopped
    # The manager evicts, so Redis must not. This leaves room for a capacity of 256MB. The log keeps what budgets have spent.
    command:
      [redis-server, --maxmemory, 512mb, --maxmemory-policy, noeviction, --protected-mode, "no",
       --save, "", --appendonly, "yes", --dir, /data]
    volumes: ["redis:/data"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s

  broker:
    <<: *service
    image: "${PREFIX:-localhost/longpole}-broker:${TAG:-local}"
    environment: *addresses
    ports: ["127.0.0.1:${BROKER_PORT:-8080}:8080"]
    depends_on:
      redis: {condition: service_healthy}

  manager:
    <<: *service
    image: "${PREFIX:-localhost/longpole}-manager:${TAG:-local}"
    environment:
      <<: *addresses
      LONGPOLE_ADMIN_TOKEN: "${LONGPOLE_ADMIN_TOKEN:?the admin API needs a token, and there is no default}"
    ports: ["127.0.0.1:${MANAGER_PORT:-8081}:8081"]
    depends_on:
      redis: {condition: service_healthy}

  mock:
    <<: *service
    image: "${PREFIX:-localhost/longpole}-mock:${TAG:-local}"

  # Runs only when it is named: docker compose run --rm replay
  replay:
    <<: *confined
    image: "${PREFIX:-localhost/longpole}-cli:${TAG:-local}"
    profiles: [replay]
    tmpfs: [/tmp]
    entrypoint: [sh, -c]
    command:
      - longpole generate --requests ${REQUESTS:-5000} --output log.tsv &&
        longpole replay log.tsv --url http://broker:8080 --concurrency 32
    depends_on:
      broker: {condition: service_healthy}
      manager: {condition: service_healthy}
      mock: {condition: service_healthy}

volumes:
  redis:
