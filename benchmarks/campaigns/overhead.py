"""The share of one core that plateau itself takes while one walker makes calls of 1 s. Usage: PLATEAU [CALLS]"""

import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from timing import run, write_campaign

OUT_OF_CALLS = 3


def main(plateau: str, calls: str, work: Path) -> None:
    campaign = write_campaign(work, 7, sleep=1)

    def measure(method: str) -> str:
        flags = ["--method", method, "--r", "1e-5", "--walkers", "1", "--max-calls", calls]
        done = run(plateau, campaign, work / method, flags, expect=OUT_OF_CALLS)
        return (f"{method}: {done.cpu_seconds:.1f} s of CPU in {done.seconds:.0f} s, "
                f"{done.cpu_seconds / done.seconds:.2%}, start-up and the report included")

    with ThreadPoolExecutor() as pool:
        print(*pool.map(measure, ["auto", "recipe"]), sep="\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], sys.argv[2] if len(sys.argv) > 2 else "900", Path(scratch))
