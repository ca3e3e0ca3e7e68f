#!/usr/bin/env bash
# What helm test runs. It uses the broker's image, which has bash and no curl.
set -eu

# get HOST PORT PATH [HEADER]: puts the whole reply in $reply, and fails unless its status is 200.
get() {
  reply="no connection to $1:$2"
  exec 3<>"/dev/tcp/$1/$2" || return
  printf 'GET %s HTTP/1.0\r\nHost: %s\r\n%s\r\n' "$3" "$1" "${4:+$4$'\r\n'}" >&3
  IFS= read -r -d '' -t 30 reply <&3 || true
  [[ $reply == HTTP/1.?\ 200* ]]
}

has_every_shard_managed() {
  get "$NAME-manager" 8081 /api/cache "Authorization: Bearer $ADMIN_TOKEN" &&
    [[ $reply =~ \"shards\":([0-9]+) && $reply == *\"managed_shards\":${BASH_REMATCH[1]}[,\}]* ]]
}

search() {
  get "$NAME-broker" 8080 "/search?format=json&q=$QUERY" "${KEY_VARIABLE:+X-API-Key: ${!KEY_VARIABLE}}" &&
    [[ $reply == *'"status":"hit"'* ]]
}

# check ATTEMPTS CLAIM COMMAND...
check() {
  local attempt
  for ((attempt = 0; attempt < $1; attempt++)); do
    if "${@:3}"; then
      echo "ok: $2"
      return
    fi
    sleep 1
  done
  printf 'FAILED: %s\n%s\n' "$2" "${reply:0:2000}"
  exit 1
}

if [[ $KEY_VARIABLE && ! -v $KEY_VARIABLE ]]; then
  echo "FAILED: test.apiKeyVariable is $KEY_VARIABLE, which none of existingSecrets holds"
  exit 1
fi
check 30 "a broker is ready" get "$NAME-broker" 8080 /healthz
check 30 "a manager takes the token and reaches Redis, and every shard is managed" has_every_shard_managed
# Few attempts, since each may cost a fee.
[ -z "$QUERY" ] || check 5 "a repeated search is a hit" search
