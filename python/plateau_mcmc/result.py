"""A campaign's chains and summary, as arrays and a dictionary."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .errors import PlateauError
from .tool import summary_from

Array = np.ndarray[Any, np.dtype[np.float64]]


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """`samples` has a column for each of `names`, sampled and then derived. A row counts `weights` times."""

    summary: dict[str, Any]
    names: list[str]
    samples: Array
    weights: Array
    log_posterior: Array | None = None
    # The chain files, less their endings; None for an array that was checked.
    root: Path | None = None

    @property
    def converged(self) -> bool:
        return bool(self.summary["status"] == "converged")

    @property
    def smooth(self) -> Result | None:
        """The large emulated sample, if the campaign has one."""
        return read(self.root.with_name("smooth"), self.summary) if self.root and self.summary["smooth"] else None

    def __getitem__(self, name: str) -> Array:
        if name not in self.names:
            raise KeyError(f"{name} is not among {', '.join(self.names)}")
        return self.samples[:, self.names.index(name)]

    def __repr__(self) -> str:
        figures = [f"  {name} = {each['mean']:.6g} +- {each['sd']:.3g}"
                   for name, each in self.summary["params"].items() if each["sd"] is not None]
        return "\n".join([f"Result: {self.summary['status']}, {self.summary['steps']} steps", *figures])

    def to_getdist(self) -> Any:
        """GetDist's MCSamples, less any derived parameter that is not finite everywhere, since it takes none such."""
        try:
            import getdist
        except ImportError as error:
            raise ImportError("to_getdist needs GetDist: pip install getdist") from error
        if not len(self.samples):
            raise PlateauError("There are no samples yet.")
        if self.root is None:
            return getdist.MCSamples(samples=self.samples, names=self.names)
        samples = getdist.loadMCSamples(str(self.root), no_cache=True)
        finite = np.isfinite(samples.samples).all(axis=0)
        if not finite.all():
            samples.paramNames.deleteIndices(np.flatnonzero(~finite))
            samples.changeSamples(samples.samples[:, finite])
            samples.updateBaseStatistics()
        return samples


def load(out: str | os.PathLike[str]) -> Result:
    """The campaign in an output folder, while it runs or after."""
    folder = Path(out).absolute()
    return read(folder / "chain", summary_from("status", str(folder)))


def read(root: Path, summary: dict[str, Any]) -> Result:
    named = root.with_suffix(".paramnames")
    lines = named.read_text(encoding="utf-8").split("\n") if named.exists() else []
    names = [line.split()[0].rstrip("*") for line in lines if line]
    chains = [root.with_name(f"{root.name}_{chain + 1}.txt") for chain in range(summary["chains"])]
    table = np.concatenate([np.empty((0, 2 + len(names))), *(rows(chain, 2 + len(names)) for chain in chains)])
    return Result(summary, names, table[:, 2:], table[:, 0], -table[:, 1], root)


def rows(path: Path, width: int) -> Array:
    if not path.exists():
        return np.empty((0, width))
    with path.open() as file:
        # A running campaign may be in the middle of its last row.
        whole = [line for line in file if line.endswith("\n") and line.count(" ") == width - 1]
    return np.loadtxt(whole, ndmin=2) if whole else np.empty((0, width))
