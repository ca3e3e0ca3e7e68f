#!/usr/bin/env bash
# Joins the six nodes into a cluster, unless they are one already.
set -eu

addresses=()
for node in longpole-redis-{0..5}.longpole-redis; do
  until [ "$(redis-cli -h "$node" ping 2>/dev/null)" = PONG ]; do
    sleep 1
  done
  address=$(getent hosts "$node")
  addresses+=("${address%% *}:6379")
done

if redis-cli -h longpole-redis-0.longpole-redis cluster info | grep -q '^cluster_slots_assigned:16384'; then
  echo "The cluster exists."
else
  redis-cli --cluster create "${addresses[@]}" --cluster-replicas 1 --cluster-yes
fi
