"""What Plateau asks Cobaya about an input before it runs. CobayaModel.cs reads the answer."""

from __future__ import annotations

import math
import os
from numbers import Real
from typing import TYPE_CHECKING, Any, Mapping

from plateau_settings import settings

if TYPE_CHECKING:
    from plateau_input import Input

# SciPy's families that Plateau evaluates itself, by the names of its Family.
FAMILIES = {"uniform", "norm", "truncnorm", "halfnorm", "lognorm", "loguniform", "expon", "beta", "gamma", "cauchy"}

# A part is slow unless the slowest takes this many times as long. Cobaya's own overhead bounds the cost of a fast call.
SLOW_FACTOR = 5
LEAST_COST = 0.001


def describe(source: Input) -> dict[str, Any]:
    from cobaya.tools import str_to_list

    model = source.model
    parameters, derived = model.parameterization, list(model.parameterization.derived_params())
    infos = parameters.sampled_params_info()
    sampled = [{"name": name, "prior": distribution(pdf), "ref": reference(ref),
                "proposal": float(info["proposal"]) if info.get("proposal") else None,
                "periodic": bool(info.get("periodic"))}
               for (name, info), pdf, ref in zip(infos.items(), model.prior.pdf, model.prior.ref_pdf)]
    fast, cost = fast_parameters(model)
    scores = score_labels(model)
    return {"sampled": sampled, "derived": derived, "scores": [name for name in scores if name not in derived],
            "labels": {**scores, **parameters.labels()}, "ranges": ranges(parameters),
            "renames": {name: str_to_list(info.get("renames") or []) for name, info in infos.items()},
            "fast": fast, "fast_cost": cost, "external_prior": bool(model.prior.external),
            "settings": settings(source.info, model), "input": beside_model(source), "files": input_files(source)}


def score_labels(model: Any) -> dict[str, str]:
    """The columns that Cobaya writes after the derived ones, in its order."""
    from cobaya.conventions import chi2_names, get_chi2_label, get_minuslogprior_label, minuslogprior_names

    labels = {"minuslogprior": r"-\log\pi",
              **dict(zip(minuslogprior_names(model.prior), map(get_minuslogprior_label, model.prior))),
              "chi2": r"\chi^2",
              **dict(zip(chi2_names(model.likelihood), map(get_chi2_label, model.likelihood)))}
    return {"_".join(name.split()): label for name, label in labels.items()}


def ranges(parameters: Any) -> dict[str, list[float]]:
    def end(bound: Any, otherwise: float) -> float:
        return otherwise if bound is None else float(bound)

    constants = {name: [float(value)] * 2 for name, value in parameters.constant_params().items()
                 if isinstance(value, Real)}
    return {**{name: [end(info.get("min"), -math.inf), end(info.get("max"), math.inf)]
               for name, info in parameters.derived_params_info().items()}, **constants}


def beside_model(source: Input) -> dict[str, Any]:
    """The rest of the input, in which each sampler's covmat is the one that Cobaya would take."""
    from cobaya.conventions import kinds

    rest = {key: plain(value) for key, value in source.info.items()
            if key == "sampler" or key not in (*kinds, "params", "prior")}
    for options in rest["sampler"].values() if isinstance(rest.get("sampler"), dict) else ():
        if isinstance(options, dict) and isinstance(options.get("covmat"), str):
            options["covmat"] = covmat_file(options["covmat"], source)
    return rest


def covmat_file(name: str, source: Input) -> str:
    from cobaya.tools import resolve_packages_path

    if name.lower() != "auto":
        packages = source.info.get("packages_path") or resolve_packages_path() or "{packages_path}"
        return str(source.find(name.replace("{packages_path}", packages)))
    best = source.model.get_auto_covmat()
    return str(os.path.abspath(os.path.join(best["folder"], best["name"]))) if best else name


def plain(value: Any) -> Any:
    """As JSON can hold it."""
    value = value.tolist() if hasattr(value, "tolist") and not isinstance(value, type) else value
    if isinstance(value, Mapping):
        return {str(key): plain(each) for key, each in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(each) for each in value]
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return value if value is None or isinstance(value, (str, int, float)) else str(value)


def input_files(source: Input) -> list[str]:
    """The texts of Cobaya's input.yaml and updated.yaml for these chains; none if YAML cannot hold the input."""
    from cobaya import __version__
    from cobaya.input import update_info
    from cobaya.tools import recursive_update, sort_cosmetic
    from cobaya.yaml import yaml_dump

    given = {key: value for key, value in source.placed.items() if key not in ("debug", "force", "resume")}
    given["output"] = "chain"
    # Cobaya's tools take these for chains of its own sampler, whether or not they can import another.
    updated = recursive_update(update_info({**given, "sampler": {"mcmc": None}}), source.model.info())
    updated["version"] = __version__
    for likelihood in updated["likelihood"].values():
        likelihood.pop("params", None)
    try:
        return [yaml_dump(sort_cosmetic(info)) for info in (given, updated)]
    except Exception as error:
        print(f"There will be no copy of the chains for Cobaya's tools, as it cannot write this input: {error}")
        return []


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
