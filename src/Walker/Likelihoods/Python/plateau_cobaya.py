"""Serves a Cobaya model through its public get_model interface."""

from __future__ import annotations

import math
import os
from typing import TYPE_CHECKING, Any

from plateau_host import Mistake, serve

if TYPE_CHECKING:
    from plateau_host import Evaluate, Setup

# SciPy's families that Plateau evaluates itself, by the names of its Family.
FAMILIES = {"uniform", "norm", "truncnorm", "halfnorm", "lognorm", "loguniform", "expon", "beta", "gamma", "cauchy"}

# A part is slow unless the slowest takes this many times as long. Cobaya's own overhead bounds the cost of a fast call.
SLOW_FACTOR = 5
LEAST_COST = 0.001


def main() -> None:
    serve(load)


def load(setup: Setup) -> tuple[Evaluate, dict[str, Any]]:
    os.environ["COBAYA_NOMPI"] = "1"
    from cobaya.model import get_model

    # By default Cobaya turns an error into zero likelihood in silence. So does Plateau, but it records the cause.
    model = get_model(setup["file"], stop_at_error=True)
    sampled, derived = list(model.parameterization.sampled_params()), list(model.parameterization.derived_params())
    if not sampled:
        raise Mistake(setup["key"], "The Cobaya model samples no parameter. Give at least one a prior.")
    if setup["sampled"] and (setup["sampled"], setup["derived"]) != (sampled, derived):
        raise Mistake(setup["key"], f"The Cobaya model has the parameters {', '.join(sampled + derived)} here, "
                                    "which are not the campaign's. Use the same input and packages on every node.")
    external = [(i, pdf) for i, pdf in enumerate(model.prior.pdf) if pdf.dist.name not in FAMILIES]

    # A repeated call is to be made again, so each part remembers only its last result.
    model.set_cache_size(1)

    def evaluate(values: tuple[float, ...]) -> Any:
        result = model.logposterior(values)
        if result.logpost == -math.inf:
            return -math.inf
        # The first of logpriors is the product of the one-dimensional priors, most of which Plateau adds itself.
        rest = sum(result.loglikes) + sum(result.logpriors[1:]) + sum(pdf.logpdf(values[i]) for i, pdf in external)
        return rest, {name: math.nan if value is None else value for name, value in zip(derived, result.derived)}

    return evaluate, describe(model, derived)


def describe(model: Any, derived: list[str]) -> dict[str, Any]:
    infos = model.parameterization.sampled_params_info()
    sampled = [{"name": name, "prior": distribution(pdf), "ref": reference(ref),
                "proposal": float(info["proposal"]) if info.get("proposal") else None,
                "periodic": bool(info.get("periodic"))}
               for (name, info), pdf, ref in zip(infos.items(), model.prior.pdf, model.prior.ref_pdf)]
    fast, cost = fast_parameters(model)
    return {"sampled": sampled, "derived": derived, "labels": model.parameterization.labels(),
            "fast": fast, "fast_cost": cost, "external_prior": bool(model.prior.external)}


def fast_parameters(model: Any) -> tuple[list[str], float | None]:
    """The parameters that reach no slow part of the model, and their cost if every part declares a speed.

    A theory code is slow, and a likelihood is not, unless its declared speed says otherwise. No time is measured.
    """
    seconds = {part.get_name(): 1 / part.speed for part in model.components if part.speed > 0}
    longest, theories = max(seconds.values(), default=0), {part.get_name() for part in model.theory.values()}
    # Beside a theory code of unknown speed, a likelihood's own says nothing.
    declared = theories <= set(seconds)
    slow = {name for name in theories if name not in seconds}
    slow |= {name for name, time in seconds.items() if time * SLOW_FACTOR > longest and (declared or name in theories)}
    reached = {name: {part.get_name() for part in parts} for name, parts in model.sampled_dependence.items()}
    fast = [name for name, parts in reached.items() if slow and not parts & slow]
    parts = {part for name in fast for part in reached[name]}
    if not (declared and parts and parts <= set(seconds)):
        return fast, None
    return fast, max(sum(seconds[part] for part in sorted(parts)) / sum(seconds.values()), LEAST_COST)


def reference(ref: Any) -> dict[str, Any] | None:
    if not isinstance(ref, float):
        return distribution(ref)
    return None if math.isnan(ref) else {"family": "point", "numbers": [ref, 0, 0, 0, ref, ref]}


def distribution(pdf: Any) -> dict[str, Any]:
    """A frozen SciPy distribution as Plateau's family, loc, scale, two shapes and bounds."""
    low, high = pdf.interval(1)
    if pdf.dist.name in FAMILIES:
        shapes = (pdf.dist.shapes or "").replace(",", " ").split()
        given = {"loc": 0, "scale": 1, **dict(zip([*shapes, "loc", "scale"], pdf.args)), **pdf.kwds}
        family, numbers = pdf.dist.name, [given["loc"], given["scale"], *(given[name] for name in shapes), 0, 0][:4]
    else:
        centre, width = pdf.median(), (pdf.ppf(0.84) - pdf.ppf(0.16)) / 2
        family, numbers = "external", [centre, width, (low - centre) / width, (high - centre) / width]
    return {"family": family, "numbers": [float(number) for number in [*numbers, low, high]]}
