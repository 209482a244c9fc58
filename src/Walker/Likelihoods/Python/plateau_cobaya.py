"""Serves a Cobaya model, whose errors mean here what they mean to Cobaya."""

from __future__ import annotations

import math
import os
from typing import TYPE_CHECKING, Any

from plateau_description import FAMILIES, describe, score_labels
from plateau_host import Mistake, is_interruption, one_line, serve
from plateau_input import Input
from plateau_values import Broken, derived_value

if TYPE_CHECKING:
    from plateau_host import Evaluate, Setup

# Cobaya passes over these too, but a theory code does not reject a point with them.
NO_REJECTION = (OSError, LookupError, MemoryError)

# If a theory code has rejected so many points and accepted none, the user is told why.
SUSPECT_REJECTIONS = 20


def main() -> None:
    serve(load)


def load(setup: Setup) -> tuple[Evaluate, dict[str, Any]]:
    os.environ["COBAYA_NOMPI"] = "1"
    source = Input(setup)
    parameters = source.model.parameterization
    sampled, derived = list(parameters.sampled_params()), list(parameters.derived_params())
    if not sampled:
        raise Mistake(setup["key"], "The Cobaya model samples no parameter. Give at least one a prior.")
    known = {*derived, *score_labels(source.model)}
    if setup["sampled"] and not (set(setup["sampled"]) == set(sampled) and known >= set(setup["derived"])):
        raise Mistake(setup["key"], f"The Cobaya model has the parameters {', '.join(sampled + derived)} here, "
                                    "which are not the campaign's. Use the same input and packages on every node.")
    posterior = Posterior(source, setup["sampled"] or sampled, setup["derived"])
    return posterior.evaluate, {} if setup["sampled"] else describe(source)


class Posterior:
    """Takes and gives values in the campaign's columns, which need not be in the model's order."""

    def __init__(self, source: Input, sampled: list[str], columns: list[str]) -> None:
        self.model, self.folders, self.columns = source.model, source.folders, columns
        self.names = list(self.model.parameterization.sampled_params())
        self.order = [sampled.index(name) for name in self.names]
        self.derived, self.scores = list(self.model.parameterization.derived_params()), list(score_labels(self.model))
        self.external = [(i, pdf) for i, pdf in enumerate(self.model.prior.pdf) if pdf.dist.name not in FAMILIES]
        self.raised: tuple[Any, Exception] | None = None
        self.has_worked, self.rejections = False, 0
        # A repeated call is to be made again, so each part remembers only its last result.
        self.model.set_cache_size(1)
        for part in self.model.components:
            self.overhear(part)

    def overhear(self, part: Any) -> None:
        """Cobaya turns most errors of a part into zero likelihood, and does not say which it met."""
        calculate = part.calculate

        def heard(*args: Any, **keywords: Any) -> Any:
            try:
                return calculate(*args, **keywords)
            except Exception as error:
                self.raised = part, error
                raise

        part.calculate = heard

    def evaluate(self, values: tuple[float, ...]) -> list[float]:
        point, here = [values[i] for i in self.order], os.getcwd()
        try:
            return self.at(point)
        except (FileNotFoundError, Broken) as error:
            others = [folder for folder in self.folders if folder != here]
            if self.has_worked or not others or not isinstance(error.__cause__ or error, FileNotFoundError):
                raise
        # A file that is opened only in a call may lie beside the input too.
        os.chdir(others[0])
        try:
            return self.at(point)
        finally:
            if not self.has_worked:
                os.chdir(here)

    def at(self, point: list[float]) -> list[float]:
        result = self.logposterior(point)
        if result.logpost == -math.inf:
            self.consider_rejection()
            return [-math.inf] + [math.nan] * len(self.columns)
        self.has_worked = True
        scores = [-sum(result.logpriors), *(-each for each in result.logpriors),
                  -2 * sum(result.loglikes), *(-2 * each for each in result.loglikes)]
        values = {**dict(zip(self.scores, scores)), **dict(zip(self.derived, result.derived))}
        # The first of logpriors is the product of the one-dimensional priors, most of which Plateau adds itself.
        rest = sum(result.loglikes) + sum(result.logpriors[1:]) + sum(pdf.logpdf(point[i]) for i, pdf in self.external)
        return [rest, *(derived_value(values[name], name) for name in self.columns)]

    def logposterior(self, point: list[float]) -> Any:
        self.raised = None
        try:
            return self.model.logposterior(point)
        except Exception as error:
            if isinstance(error, MemoryError) or is_interruption(error):
                raise
            place = ", ".join(f"{name} = {value:.6g}" for name, value in zip(self.names[:8], point))
            raise Broken(f"{one_line(error, os.getcwd())}, for {place}. Cobaya stops on this error, by its kind or "
                         "by stop_at_error, so the posterior is not cut there.") from error

    def consider_rejection(self) -> None:
        """Raises the error behind a zero likelihood, unless it is a theory code's way to forbid a point."""
        if self.raised is None:
            return
        part, error = self.raised
        if part in self.model.likelihood.values() or isinstance(error, NO_REJECTION) or is_interruption(error):
            raise error
        self.rejections += 1
        if self.rejections == SUSPECT_REJECTIONS and not self.has_worked:
            print(f"{part.get_name()} has rejected every point so far, the last with {one_line(error, os.getcwd())}")
