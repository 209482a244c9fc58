"""Slow calls for 1,000 effective samples of the worst parameter, by Plateau and by Cobaya's own sampler, on one Cobaya input.

Usage: compare.py PLATEAU INPUT.yaml [SEED...]

A slow call is one that runs a theory code. Both counts include tuning, and `plateau check` measures both sets of chains. Cobaya
runs with its default settings until it holds about as many effective samples, and a run that overshoots is charged in proportion.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from cobaya.run import run
from cobaya.yaml import yaml_load_file

SAMPLES = 1000
FIRST_POINTS = 4000


def effective_samples(plateau: str, chains: list[Path], sampled: list[str]) -> float:
    checked = json.loads(subprocess.run([plateau, "check", "--json", *chains], capture_output=True, text=True).stdout)
    return float(min(checked["params"][name]["ess"] for name in sampled))


def by_plateau(plateau: str, model: Path, seed: int, folder: Path) -> float:
    subprocess.run([plateau, "run", model, "--out", folder, "--seed", str(seed), "--r", str(1 / SAMPLES), "--walkers", "1"],
                   check=True, capture_output=True)
    summary = json.loads((folder / "summary.json").read_text())
    sampled = [name for name, each in summary["params"].items() if not each["derived"]]
    return float(summary["calls"]) * max(1, SAMPLES / effective_samples(plateau, sorted(folder.glob("chain_*.txt")), sampled))


def by_cobaya(plateau: str, model: Path, seed: int, folder: Path) -> float:
    calls, points = 0, FIRST_POINTS
    while True:
        settings = {"seed": seed, "max_samples": points, "Rminus1_stop": 0}
        info = {**yaml_load_file(str(model)), "sampler": {"mcmc": settings}, "output": str(folder / "chain"), "timing": True}
        _, sampler = run(info, resume=calls > 0, debug=40)
        calls += min(theory.timer.n for theory in sampler.model.theory.values())
        size = effective_samples(plateau, [folder / "chain.1.txt"], list(sampler.model.parameterization.sampled_params()))
        if size >= SAMPLES:
            return calls * SAMPLES / size
        points = int(points * min(1.1 * SAMPLES / size, 3))


def main() -> None:
    plateau, model, *seeds = sys.argv[1:]
    medians = []
    for sampler in (by_plateau, by_cobaya):
        with tempfile.TemporaryDirectory() as scratch:
            calls = [sampler(plateau, Path(model), int(seed), Path(scratch, seed)) for seed in seeds or ["1", "2", "3"]]
        medians.append(statistics.median(calls))
        print(f"{sampler.__name__}: median {medians[-1]:,.0f} of {', '.join(f'{each:,.0f}' for each in calls)}", flush=True)
    print(f"gain: {medians[1] / medians[0]:.1f}")


if __name__ == "__main__":
    main()
