"""Measures the CPU time and memory of `plateau check` on a large chain, and on one a quarter of its size.

Usage: stream.py PLATEAU [ROWS]. It needs NumPy, and 450 bytes of temporary space a row.
"""
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

PARAMETERS = 28
COEFFICIENT = 0.9
BATCH = 50_000
CELL = 15


def cells(values: NDArray[np.float64]) -> bytes:
    """Rows of numbers such as -0.12345678. numpy.savetxt would take longer than the check does."""
    text = np.full((*values.shape, CELL), ord(" "), dtype=np.uint8)
    digits = np.round(np.abs(values) * 1e8).astype(np.uint32)
    for place in (13, 12, 11, 10, 9, 8, 7, 6, 4):
        digits, text[..., place] = np.divmod(digits, np.uint32(10))
        text[..., place] += ord("0")
    text[..., 5] = ord(".")
    text[..., 3][values < 0] = ord("-")
    text[:, -1, -1] = ord("\n")
    return text.tobytes()


def write_chain(path: Path, rows: int) -> None:
    """A Cobaya file of autoregressive parameters, each with P0 = 19."""
    random = np.random.default_rng(1)
    last = random.normal(size=PARAMETERS)
    with path.open("wb") as file:
        file.write(f"# weight minuslogpost {' '.join(f'x{i}' for i in range(PARAMETERS))}\n".encode())
        for done in range(0, rows, BATCH):
            chain = random.normal(size=(min(BATCH, rows - done), PARAMETERS)) * np.sqrt(1 - COEFFICIENT**2)
            for row in chain:
                row += COEFFICIENT * last
                last = row
            file.write(cells(np.column_stack([np.ones(len(chain)), (chain**2).mean(axis=1), chain])))


def measure(plateau: str, rows: int) -> float:
    """Prints the figures of one check, and returns its CPU seconds a row."""
    with tempfile.TemporaryDirectory() as folder:
        chain, summary = Path(folder, "chain.1.txt"), Path(folder, "summary.json")
        write_chain(chain, rows)
        with summary.open("w") as output:
            _, status, usage = os.wait4(subprocess.Popen([plateau, "check", chain, "--json"], stdout=output).pid, 0)
        if status != 0:
            sys.exit(f"check did not pass: {summary.read_text()[:300]}")
        p0 = [figures["p0"] for figures in json.loads(summary.read_text())["params"].values()]
        seconds, megabytes = usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
        print(f"{rows} rows of {PARAMETERS + 2} columns, {chain.stat().st_size / 1e9:.2f} GB: {seconds:.1f} s of CPU, "
              f"{megabytes:.0f} MB at most, P0 from {min(p0):.1f} to {max(p0):.1f}", flush=True)
    if megabytes > 1000:
        sys.exit("The check took more than 1 GB.")
    return float(seconds / rows)


def main() -> None:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    rows = int(float(sys.argv[2])) if len(sys.argv) == 3 else 10_000_000
    small, large = measure(sys.argv[1], rows // 4), measure(sys.argv[1], rows)
    print(f"CPU time a row, large over small: {large / small:.2f}")
    if large > 1.5 * small:
        sys.exit("The time grows faster than the size.")


if __name__ == "__main__":
    main()
