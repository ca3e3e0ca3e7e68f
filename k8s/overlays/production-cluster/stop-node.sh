#!/usr/bin/env bash
# Lets a primary's replica take over before the pod stops. Otherwise its shards would be down until the others
# had noticed.
set -eu

is_primary() {
  redis-cli info replication | grep -q '^role:master'
}

replica=$(redis-cli info replication | sed -n 's/^slave[0-9]*:ip=\([^,]*\),port=\([0-9]*\),state=online.*/\1 \2/p' | head -n 1)
# A replica gives up an attempt after five seconds, so it is asked again.
while is_primary && [ -n "$replica" ] && [ $SECONDS -lt 20 ]; do
  redis-cli -h "${replica% *}" -p "${replica#* }" cluster failover
  sleep 1
done
