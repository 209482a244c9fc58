"""Applies Plateau's convergence test to anybody's chains."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any, Sequence

import numpy as np

from .errors import InputError
from .result import Result
from .tool import summary_from


def check(array: Any, names: Sequence[str] | None = None, *, r: float | None = None, burn_in: float | None = None,
          ensemble: bool = False) -> Result:
    """Tests an array of [chain, step, parameter], or one chain of [step, parameter].

    burn_in: the share of each chain to drop; by default it is chosen from the chains. The result's samples lack it.
    ensemble: whether the chains are the walkers of one ensemble, as emcee's are, and so not independent.
    """
    chains = as_chains(array)
    count, steps, width = chains.shape
    names = [f"p{i + 1}" for i in range(width)] if names is None else list(names)
    if len(set(names)) != width or len(names) != width:
        raise InputError(f"The chains have {width} parameters, so names must hold as many different names.")
    flags = [word for flag, value in (("--r", r), ("--burn-in", burn_in)) if value is not None
             for word in (flag, str(value))]
    with tempfile.TemporaryDirectory() as folder:
        files = [str(Path(folder, f"chain-{i + 1}.npy")) for i in range(1 if ensemble else count)]
        for file, chain in zip(files, [chains.swapaxes(0, 1)] if ensemble else list(chains)):
            np.save(file, np.ascontiguousarray(chain))
        summary = summary_from("check", *files, *flags, "--ensemble", str(count if ensemble else 1))
    summary["params"] = {names[int(name[1:]) - 1]: figures for name, figures in summary["params"].items()}
    samples = chains[:, round(steps * (summary["burn_in"] or 0)):].reshape(-1, width)
    return Result(summary, names, samples, np.ones(len(samples)))


def as_chains(array: Any) -> np.ndarray[Any, np.dtype[np.float64]]:
    try:
        chains = np.asarray(array, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"The chains must be an array of numbers, all of one length: {error}") from error
    if not 1 <= chains.ndim <= 3 or not chains.size:
        raise InputError(f"The chains must be [chain, step, parameter], but have the shape {chains.shape}.")
    shaped = chains if chains.ndim == 3 else chains.reshape(1, len(chains), -1)
    if shaped.shape[0] > shaped.shape[1]:
        raise InputError(f"The shape {chains.shape} has more chains than steps. For emcee's get_chain(), pass "
                         "array.swapaxes(0, 1) with ensemble=True.")
    if chains.ndim == 2 and chains.shape[1] > chains.shape[0]:
        raise InputError(f"The shape {chains.shape} has more parameters than steps. If it is [chain, step], pass "
                         "array[:, :, None].")
    return shaped
