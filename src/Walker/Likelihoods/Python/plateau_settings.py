"""What in a Cobaya input decides its posterior and its derived values. Journals store it, so its spelling is fixed."""

from __future__ import annotations

import hashlib
import json
import re
from numbers import Real
from typing import Any, Mapping

LONGEST = 200

# Where code lies, how fast it is, what it does on an error, and what Cobaya fills in. The check point guards the first.
IDLE_OPTIONS = {"python_path", "path", "speed", "stop_at_error", "version", "renames", "package_install", "timing",
                "debug", "input_params", "output_params", "params"}


def settings(info: dict[str, Any], model: Any) -> dict[str, str]:
    """By dotted key. An option at its default is left out, so that a new release of a code may add some."""
    resolved, found = model.info(), {}
    for kind, parts in (("theory", model.theory), ("likelihood", model.likelihood)):
        for name, given in (info.get(kind) or {}).items():
            given = given if isinstance(given, Mapping) else {"external": given}
            part = parts[name]
            idle, defaults = IDLE_OPTIONS.union(part._at_resume_prefer_new), part.get_defaults(input_options=given)
            found[f"{kind}.{name}"] = "present"
            found.update({f"{kind}.{name}.{option}": spelt(value) for option, value in given.items()
                          if option not in idle and spelt(value) != spelt(defaults.get(option))})
    found.update({f"prior.{name}": spelt(value) for name, value in (resolved.get("prior") or {}).items()})
    for name, given in resolved["params"].items():
        # A value that is also kept as a derived one is among the columns.
        formula = given.get("value", given.get("derived") if not isinstance(given.get("derived"), bool) else None)
        if formula is not None:
            found[f"params.{name}"] = spelt(formula)
        if given.get("drop"):
            found[f"params.{name}.drop"] = "true"
    for name, pdf in zip(model.parameterization.sampled_params(), model.prior.pdf):
        found[f"params.{name}.dist"] = " ".join([pdf.dist.name, *(f"{pdf.ppf(q):.9g}" for q in (0.1, 0.4, 0.8))])
    return found


def spelt(value: Any) -> str:
    text = json.dumps(normalised(value), sort_keys=True)
    digest = hashlib.sha256(text.encode()).hexdigest()[:16]
    return text if len(text) <= LONGEST else f"{text[:LONGEST // 2]}... ({digest})"


def normalised(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") and not isinstance(value, type) else value
    if isinstance(value, str):
        return re.sub(r"\s*([^\w\s])\s*", r"\1", " ".join(value.split())) if "lambda" in value else value
    if isinstance(value, Mapping):
        return {str(key): normalised(each) for key, each in value.items()} or None
    if isinstance(value, (list, tuple)):
        return [normalised(each) for each in value] or None
    if value is None or isinstance(value, bool):
        return value
    return float(value) if isinstance(value, Real) else "a Python object"
