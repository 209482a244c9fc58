#!/usr/bin/env bash
# Runs a campaign to its end, over as many jobs as that takes. This node's cores are walkers too.
# Usage: sbatch coordinator.sbatch CAMPAIGN.yaml OUT [more flags of plateau run]
#SBATCH --job-name=plateau
#SBATCH --nodes=1 --ntasks=1 --cpus-per-task=4 --time=12:00:00
#SBATCH --requeue --open-mode=append
#SBATCH --signal=B:USR1@60
set -u

# Workers find this node and its port in OUT/join.ticket, wherever a requeue puts it.
plateau run "$1" --out "$2" --listen 0.0.0.0:0 --walkers "${SLURM_CPUS_PER_TASK:-1}" "${@:3}" &
run=$!
code=0

# SLURM requeues a job that is preempted or loses its node, but not one that reaches its time limit.
trap 'kill -TERM $run; wait $run; (( (code = $?) == 130 )) && scontrol requeue "$SLURM_JOB_ID"; exit $code' USR1
trap 'kill -TERM $run 2>/dev/null; wait $run; exit $?' TERM
wait $run
