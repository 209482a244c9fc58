#!/usr/bin/env bash
# Runs plateau with these arguments, and again after a failure or a crash, five times at most.
# Bad input, a verdict and a signal end it, with plateau's own exit code.
set -u
trap 'kill -TERM $! 2>/dev/null; wait $!; exit $?' INT TERM
for _ in 0 1 2 3 4 5; do
    plateau "$@" &
    wait $!
    code=$?
    case $code in 0 | 2 | 3 | 4 | 5 | 130) break ;; esac
done
exit "$code"
