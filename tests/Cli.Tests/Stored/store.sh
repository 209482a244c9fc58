#!/usr/bin/env bash
# Usage: store.sh PATH-TO-PLATEAU FOLDER...
# Runs each folder's campaign.yaml and keeps beside it what the stored-campaign tests need.
set -euo pipefail
plateau=$1
for folder in "${@:2}"; do
    out=$(mktemp -d)
    # The journal and the summary record the host's name, so the run gets a neutral one. The exit code is the verdict.
    unshare -ru sh -c 'hostname node && exec "$@"' sh "$plateau" run "$folder/campaign.yaml" --out "$out" --walkers 1 || [ $? -gt 2 ]
    rm -f "$folder"/chain_*.txt
    find "$out" \( -name 'chain_*.txt' -o -name failures.txt -o -name summary.json \) -exec cp {} "$folder" \;
    gzip -9nc "$out/journal.sqlite" >"$folder/journal.sqlite.gz"
    rm -r "$out"
done
