"""Time and memory at 1 and 10 million steps with D = 16, and of a resume and a full replay.

It writes 1.3 GB, or as many times more as TIMES. Usage: PLATEAU [TIMES]
"""

import sys
import tempfile
from pathlib import Path

from timing import Measured, run, write_campaign

OUT_OF_CALLS = 3


def main(plateau: str, times: int, work: Path) -> None:
    campaign = write_campaign(work, 16)

    def measure(name: str, calls: int) -> Measured:
        flags = ["--method", "recipe", "--r", "1e-9", "--max-calls", str(calls)]
        return run(plateau, campaign, work / name, flags, expect=OUT_OF_CALLS)

    idle = measure("idle", 100)
    runs = [measure("short", 1_030_000), measure("long", times * 10_000_000 + 30_000)]
    costs = [(each.seconds - idle.seconds) / each.summary["steps"] for each in runs]
    for each, cost in zip(runs, costs):
        print(f"{each.summary['steps']} steps: {each.seconds:.1f} s, {1e6 * cost:.2f} us a step after start-up, "
              f"{each.megabytes:.0f} MB")
    print(f"time a step, long over short: {costs[1] / costs[0]:.2f}")
    resumed = measure("long", times * 10_000_000 + 31_000)
    print(f"resume, 1,000 more steps and the report: {resumed.seconds:.1f} s, {resumed.megabytes:.0f} MB")
    (work / "long/chain_1.txt").unlink()
    replayed = measure("long", times * 10_000_000 + 31_000)
    journal = (work / "long/journal.sqlite").stat().st_size >> 20
    print(f"full replay of {journal} MB: {replayed.seconds:.1f} s, {replayed.megabytes:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], int(sys.argv[2]) if sys.argv[2:] else 1, Path(scratch))
