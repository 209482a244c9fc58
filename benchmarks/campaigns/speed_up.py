"""From 1 walker to 32, with a likelihood that sleeps 50 ms at D = 5, start-up and tuning included. Usage: PLATEAU"""

import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from timing import Measured, run, write_campaign

METHODS = {"auto": "0.0005", "recipe": "0.01"}


def chains(out: Path) -> list[bytes]:
    return [path.read_bytes() for path in sorted(out.glob("chain_*.txt"))]


def main(plateau: str, work: Path) -> None:
    campaign = write_campaign(work, 5, sleep=0.05)

    def measure(method: str, name: str, *flags: str) -> Measured:
        return run(plateau, campaign, work / f"{method}-{name}", ["--method", method, "--r", METHODS[method], *flags])

    def on_workers(method: str) -> Measured:
        command = [plateau, "worker", "--ticket", str(work / f"{method}-workers/join.ticket"), "--walkers", "8"]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(4)]
        try:
            return measure(method, "workers", "--walkers", "0", "--listen", "127.0.0.1:0")
        finally:
            for worker in workers:
                worker.terminate()
                worker.wait()

    # These two mostly sleep, so they can share the machine.
    with ThreadPoolExecutor() as pool:
        baselines = list(pool.map(lambda method: measure(method, "alone", "--walkers", "1"), METHODS))
    for method, alone in zip(METHODS, baselines):
        print(f"{method}: 1 walker {alone.seconds:.1f} s for {alone.summary['calls']} calls")
        for name, many in ("process", measure(method, "process", "--walkers", "32")), ("workers", on_workers(method)):
            same = chains(work / f"{method}-{name}") == chains(work / f"{method}-alone")
            print(f"  32 in {'one process' if name == 'process' else 'four workers'}: {many.seconds:.1f} s, "
                  f"{alone.seconds / many.seconds:.1f} times faster, {many.summary['unused_calls']} calls unused, "
                  f"chains {'the same' if same else 'DIFFERENT'}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
