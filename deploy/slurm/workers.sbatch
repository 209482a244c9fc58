#!/usr/bin/env bash
# Adds one worker for each task of the array. Submit it before, with or after the coordinator, as often as you like.
# Usage: sbatch --array=1-10 workers.sbatch OUT [more flags of plateau worker]
#SBATCH --job-name=plateau-worker
#SBATCH --array=1-4
#SBATCH --nodes=1 --ntasks=1 --cpus-per-task=16 --time=12:00:00
#SBATCH --requeue --open-mode=append
set -u

# A ticket that is older than this job is an earlier run's, whatever it says.
submitted=$(squeue --noheader --jobs "${SLURM_JOB_ID:-}" --format %V 2>/dev/null | head -n 1)
resumed=--resumed
[ -n "$submitted" ] && [ -n "$(find "$1/join.ticket" -newermt "$submitted" 2>/dev/null)" ] && resumed=

# A worker holds no state, so it may be ended at any time. At the time limit, submit more.
exec plateau worker --ticket "$1/join.ticket" --walkers "${SLURM_CPUS_PER_TASK:-1}" $resumed "${@:2}"
