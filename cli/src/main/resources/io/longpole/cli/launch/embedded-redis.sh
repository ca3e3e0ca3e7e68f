# Runs the Redis executable $1 on port $2, until it ends or standard input closes.
# If $3 is yes, it keeps its data in the current folder.
"$1" --port "$2" --bind 127.0.0.1 --save '' --appendonly "$3" --maxmemory-policy noeviction --loglevel warning &
redis=$!

exec 3<&0
(read -r _ <&3; kill "$redis") >/dev/null 2>&1 &
watcher=$!

trap 'kill "$redis" 2>/dev/null; wait "$redis"' INT TERM HUP
wait "$redis"
status=$?
kill "$watcher" 2>/dev/null
wait
exit "$status"
