#!/usr/bin/env bash
# A coordinator and two workers, each a host in a network namespace of its own. The network is cut twice, for longer than any
# side waits, and heals. The chain files must equal those of one machine. It needs root and iproute2, and takes two minutes.
# Usage: tests/partition.sh PATH-TO-PLATEAU [recipe|auto]
set -euo pipefail
plateau=$(realpath "$1")
work=$(mktemp -d)
prefix=plateau$$
hosts=(coordinator near far)
started=()
cleanup() {
    kill "${started[@]}" 2>/dev/null || true
    for host in switch "${hosts[@]}"; do ip netns del "$prefix-$host" 2>/dev/null || true; done
    rm -rf "$work"
}
trap cleanup EXIT
cd "$work"

switch() { ip -n "$prefix-switch" link "$@"; }
start() {
    ip netns exec "$prefix-$1" timeout 600 "$plateau" "${@:2}" >"$1.log" 2>&1 &
    started+=($!)
}
await() {
    for _ in $(seq 1200); do
        [ "$(grep -c "$2" "$1.log")" -ge "$3" ] && return
        sleep 0.1
    done
    echo "$1 never said '$2' $3 times." && tail ./*.log && exit 1
}

ip netns add "$prefix-switch"
switch add hub type bridge
switch set hub up
for i in "${!hosts[@]}"; do
    host=$prefix-${hosts[i]}
    ip netns add "$host"
    switch add "to-${hosts[i]}" type veth peer name eth0 netns "$host"
    switch set "to-${hosts[i]}" master hub up
    ip -n "$host" address add "10.77.0.$((i + 1))/24" dev eth0
    ip -n "$host" link set eth0 up
    ip -n "$host" link set lo up
done

cat >model.py <<'END'
import os, time
def loglike(a, b):
    time.sleep(0.3 if os.path.exists("slow") else 0)
    return -(a * a + (b - a) ** 2) / 2
END
cat >campaign.yaml <<END
likelihood: {python: "model.py:loglike"}
params: {a: {prior: [-9, 9], ref: [1, 1]}, b: {prior: [-9, 9], ref: [1, 1]}}
method: ${2:-recipe}
seed: 1
stop: {r: 0.0003}
END
"$plateau" run campaign.yaml --out alone >/dev/null 2>&1

touch slow
start coordinator run campaign.yaml --out out --walkers 0 --listen 10.77.0.1:7700
start near worker --ticket out/join.ticket --walkers 3
start far worker --ticket out/join.ticket --walkers 3
await coordinator "joined with" 2

# A port taken off the bridge drops packets in silence, as a real partition does.
echo "Cutting off one worker."
switch set to-far nomaster
await coordinator "fell silent" 1
switch set to-far master hub
await coordinator "joined with" 3

echo "Cutting off the coordinator."
switch set to-coordinator nomaster
await coordinator "fell silent" 3
switch set to-coordinator master hub
await coordinator "joined with" 5
rm slow

for process in "${started[@]}"; do wait "$process"; done
for chain in alone/chain_*.txt; do cmp "$chain" "out/${chain#alone/}"; done
echo "All three exited 0, and the chain files equal those of one machine."
