"""Slow calls for 1,000 effective samples of the worst parameter, by Plateau and by Cobaya's own sampler, on one input.

A slow call is one that runs a theory code. Plateau's count includes its search, tuning and probes. `plateau check`
measures both sets of chains. Cobaya runs with its default settings, at the speeds that the input declares, until it
holds --samples.
"""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from cobaya.input import update_info
from cobaya.run import run
from cobaya.yaml import yaml_load_file

SAMPLES = 1000
FIRST_POINTS = 2000


def effective_samples(plateau: Path, chains: list[Path], sampled: list[str]) -> float:
    checked = json.loads(subprocess.run([plateau, "check", "--json", *chains], capture_output=True, text=True).stdout)
    return float(min(checked["params"][name]["ess"] for name in sampled))


def by_plateau(plateau: Path, model: Path, seed: int, folder: Path) -> float:
    flags = ["--seed", str(seed), "--r", str(1 / SAMPLES), "--walkers", "1"]
    subprocess.run([plateau, "run", model, "--out", folder, *flags], check=True)
    summary = json.loads((folder / "summary.json").read_text())
    sampled = [name for name, each in summary["params"].items() if not each["derived"]]
    size = effective_samples(plateau, sorted(folder.glob("chain_*.txt")), sampled)
    return float(summary["calls"]) * max(1, SAMPLES / size)


def by_cobaya(plateau: Path, info: dict[str, Any], samples: int) -> float:
    """A run that holds more or fewer than 1,000 samples is charged in proportion."""
    calls, settings = 0, info["sampler"]["mcmc"]
    while True:
        _, sampler = run(info, resume=calls > 0)
        calls += min(theory.timer.n for theory in sampler.model.theory.values())
        sampled = list(sampler.model.parameterization.sampled_params())
        size = effective_samples(plateau, [Path(f"{info['output']}.1.txt")], sampled)
        if size >= samples:
            return calls * SAMPLES / size
        settings["max_samples"] = int(settings["max_samples"] * min(1.1 * samples / size, 3))


def cobaya_input(model: Path, seed: int, folder: Path, tuned: Path | None) -> dict[str, Any]:
    info = {**yaml_load_file(str(model)), "output": str(folder / "chain"), "timing": True}
    settings: dict[str, Any] = {"seed": seed, "max_samples": FIRST_POINTS, "Rminus1_stop": 0, "measure_speeds": False}
    if tuned:
        summary = json.loads((tuned / "summary.json").read_text())["params"]
        sampled = [name for name, each in summary.items() if not each["derived"]]
        settings |= {"covmat": str(tuned / "chain.covmat"), "learn_proposal": False}
        params = update_info(info)["params"]
        info["params"] = {**params, **{name: {**params[name], "ref": summary[name]["mean"]} for name in sampled}}
    return {**info, "sampler": {"mcmc": settings}}


def report(name: str, calls: list[float]) -> float:
    listed = ", ".join(f"{each:,.0f}" for each in calls)
    print(f"{name}: median {statistics.median(calls):,.0f} of {listed}", flush=True)
    return statistics.median(calls)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plateau", type=Path, help="the installed tool")
    parser.add_argument("input", type=Path)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--tuned", action="store_true", help="give Cobaya the posterior's mean and covariance")
    parser.add_argument("--samples", type=int, default=SAMPLES, help="with --tuned, fewer will do")
    args = parser.parse_args()
    plateau, model, seeds = args.plateau.resolve(), args.input.resolve(), range(1, args.seeds + 1)
    os.chdir(model.parent)
    with tempfile.TemporaryDirectory() as scratch:
        ours = report("Plateau", [by_plateau(plateau, model, seed, Path(scratch, f"plateau-{seed}")) for seed in seeds])
        tuned = Path(scratch, "plateau-1") if args.tuned else None
        inputs = [cobaya_input(model, seed, Path(scratch, f"cobaya-{seed}"), tuned) for seed in seeds]
        theirs = report("Cobaya", [by_cobaya(plateau, info, args.samples) for info in inputs])
    print(f"gain: {theirs / ours:.1f}")


if __name__ == "__main__":
    main()
