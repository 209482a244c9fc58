"""Time and memory at 1 and 10 million steps with D = 16, and the time to resume. It writes 1.3 GB. Usage: PLATEAU"""

import sys
import tempfile
from pathlib import Path

from timing import Measured, run, write_campaign

OUT_OF_CALLS = 3


def main(plateau: str, work: Path) -> None:
    campaign = write_campaign(work, 16)

    def measure(name: str, calls: int) -> Measured:
        flags = ["--method", "recipe", "--r", "1e-9", "--max-calls", str(calls)]
        return run(plateau, campaign, work / name, flags, expect=OUT_OF_CALLS)

    idle = measure("idle", 100)
    runs = [measure("short", 1_030_000), measure("long", 10_030_000)]
    costs = [(each.seconds - idle.seconds) / each.summary["steps"] for each in runs]
    for each, cost in zip(runs, costs):
        print(f"{each.summary['steps']} steps: {each.seconds:.1f} s, {1e6 * cost:.2f} us a step after start-up, "
              f"{each.megabytes:.0f} MB")
    print(f"time a step, long over short: {costs[1] / costs[0]:.2f}")
    resumed = measure("long", 10_031_000)
    print(f"resume, 1,000 more steps and the report: {resumed.seconds:.1f} s, {resumed.megabytes:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
