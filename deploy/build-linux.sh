#!/usr/bin/env bash
# Builds a plateau that needs no .NET where it runs: artifacts/plateau-linux-x64.tar.gz.
# Usage: deploy/build-linux.sh [linux-x64 | linux-arm64]
set -euo pipefail
cd "$(dirname "$0")/.."
runtime=${1:-linux-x64}
folder=artifacts/plateau-$runtime

rm -rf "$folder"
dotnet publish src/Cli -c Release -r "$runtime" --self-contained -p:PublishReadyToRun=true -o "$folder"
cp -r LICENSE deploy/slurm "$folder"
tar -C artifacts -czf "$folder.tar.gz" "plateau-$runtime"
echo "$folder.tar.gz"
