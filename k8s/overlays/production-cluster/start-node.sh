#!/usr/bin/env bash
# Starts one node of the cluster.
set -eu

# Nodes remember each other by address, and a pod gets a new one at each start. If all start at once, none would find
# another, so a node that has been in the cluster introduces itself again.
meet_again() {
  local node=$1 address
  until address=$(getent hosts "longpole-redis-$node.longpole-redis") &&
    [ "$(redis-cli cluster meet "${address%% *}" 6379 2>/dev/null)" = OK ]; do
    sleep 1
  done
}

if grep -qsE '^[0-9a-f]{40} \S+ (master|slave)' /data/nodes.conf; then
  for node in 0 1 2 3 4 5; do
    meet_again $node &
  done
fi

# The data comes from the append-only log. A copy left by an earlier synchronisation would only take up room.
rm -f /data/dump.rdb

# Through a file, the password stays out of the list of processes.
password=${REDISCLI_AUTH//\\/\\\\}
password=${password//\"/\\\"}
printf 'include /etc/redis/redis.conf\nrequirepass "%s"\nmasterauth "%s"\n' "$password" "$password" >/tmp/redis.conf
exec redis-server /tmp/redis.conf --cluster-announce-ip "$POD_IP"
