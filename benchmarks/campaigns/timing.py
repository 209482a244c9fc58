"""Runs plateau on a unit Gaussian, and measures the process."""

import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Sequence

SLEEPER = """\
import time

def loglike(x):
    time.sleep({seconds})
    return -sum(value * value for value in x) / 2
"""


@dataclass
class Measured:
    seconds: float
    cpu_seconds: float
    megabytes: float
    summary: dict[str, Any]


def write_campaign(folder: Path, dimension: int, sleep: float | None = None) -> Path:
    """The built-in Gaussian, or a Python one that sleeps in each call. Chains start one width off."""
    if sleep is not None:
        (folder / "model.py").write_text(SLEEPER.format(seconds=sleep))
    likelihood = "builtin: gaussian" if sleep is None else "python: model.py:loglike"
    params = "".join(f"  x{i}: {{prior: [-20, 20], ref: [1, 1]}}\n" for i in range(dimension))
    (folder / "campaign.yaml").write_text(f"likelihood:\n  {likelihood}\nparams:\n{params}seed: 1\n")
    return folder / "campaign.yaml"


def run(plateau: str, campaign: Path, out: Path, flags: Sequence[str], expect: int = 0) -> Measured:
    began = time.monotonic()
    with open(f"{out}.log", "w") as log:
        process = subprocess.Popen([plateau, "run", str(campaign), "--out", str(out), *flags], stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.monotonic() - began
    if os.waitstatus_to_exitcode(status) != expect:
        raise SystemExit(Path(f"{out}.log").read_text())
    summary = json.loads((out / "summary.json").read_text())
    return Measured(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, summary)
