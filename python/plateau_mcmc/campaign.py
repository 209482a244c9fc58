"""Turns keyword arguments into a campaign file and flags."""

from __future__ import annotations

import difflib
import json
import math
import os
from datetime import timedelta
from pathlib import Path
from typing import Any, Mapping, Sequence

import numpy as np

from .errors import InputError

LIKELIHOOD_KEYS = ("interpreter", "timeout", "max_memory", "tolerance", "fast", "fast_cost")
CAMPAIGN_KEYS = ("covmat", "method", "chains", "starts", "seed", "stop")
STOP_KEYS = ("r", "r_minus_1", "tails", "max_calls", "max_time")
FLAGS = ("walkers", "listen", "store", "dashboard", "from")
KEYS = (*LIKELIHOOD_KEYS, *CAMPAIGN_KEYS, *STOP_KEYS, *FLAGS)


class Options:
    """The campaign's keys, the keys of its `likelihood` and `stop`, and the flags of `run`, side by side."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        # `from` is a keyword of Python.
        self.given = {"from" if key == "from_" else key: value for key, value in given.items() if value is not None}
        for key in self.given.keys() - KEYS:
            guess = "".join(f" Did you mean {close}?" for close in difflib.get_close_matches(key, KEYS, n=1))
            raise InputError(f"There is no option {key}.{guess} The options are: {', '.join(KEYS)}.")

    def flags(self) -> list[str]:
        return [word for key, value in self.among(FLAGS).items() for word in (f"--{key}", str(value))]

    def write(self, path: Path, likelihood: dict[str, str], params: Mapping[str, Any] | None,
              sampled: Sequence[str]) -> None:
        """JSON is YAML too."""
        campaign: dict[str, Any] = {"likelihood": {**likelihood, **self.among(LIKELIHOOD_KEYS)}}
        campaign.update(self.among(CAMPAIGN_KEYS))
        campaign["stop"] = {**campaign.get("stop", {}), **self.among(STOP_KEYS)}
        if params is not None:
            campaign["params"] = params
        if "covmat" in campaign:
            campaign["covmat"] = covmat_file(campaign["covmat"], sampled, path.with_name("given.covmat"))
        if os.sep in str(campaign["likelihood"].get("interpreter")):
            campaign["likelihood"]["interpreter"] = os.path.abspath(campaign["likelihood"]["interpreter"])
        path.write_text(json.dumps(plain(campaign, "the arguments"), indent=1, ensure_ascii=False), encoding="utf-8")

    def among(self, keys: Sequence[str]) -> dict[str, Any]:
        return {key: self.given[key] for key in keys if key in self.given}


def parameter(given: Any) -> Any:
    """A frozen SciPy distribution may stand for a parameter's prior."""
    return {"prior": given} if is_distribution(given) else given


def is_sampled(given: Any) -> bool:
    return "prior" in given if isinstance(given, Mapping) else np.ndim(given) > 0


def is_distribution(value: Any) -> bool:
    return all(hasattr(value, name) for name in ("dist", "args", "kwds"))


def covmat_file(covmat: Any, sampled: Sequence[str], path: Path) -> str:
    if isinstance(covmat, (str, os.PathLike)):
        return os.path.abspath(covmat)
    matrix = np.atleast_2d(covmat)
    if matrix.shape != (len(sampled),) * 2:
        raise InputError(f"covmat has the shape {matrix.shape}, but the sampled parameters are {', '.join(sampled)}.")
    np.savetxt(path, matrix, header=" ".join(sampled), encoding="utf-8")
    return str(path)


def plain(value: Any, key: str) -> Any:
    if is_distribution(value):
        names = [*(value.dist.shapes or "").replace(",", " ").split(), "loc", "scale"]
        value = {"dist": value.dist.name, **dict(zip(names, value.args)), **value.kwds}
    value = value.tolist() if isinstance(value, (np.ndarray, np.generic)) else value
    if isinstance(value, Mapping):
        return {str(name): plain(each, str(name)) for name, each in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(each, key) for each in value]
    if isinstance(value, timedelta):
        return f"{value.total_seconds():f}s"
    if isinstance(value, float) and not math.isfinite(value):
        return str(value).replace("inf", ".inf")
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    hint = " Compute it in the likelihood, and return it with ln L." if callable(value) else ""
    raise InputError(f"{key} is {value!r}, which a campaign cannot hold.{hint}")
