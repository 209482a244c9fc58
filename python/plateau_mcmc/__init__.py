"""Plateau from Python. The sampler is the `plateau` command, which this package holds and drives."""

from .checking import check
from .errors import InputError, PlateauError, PlateauWarning, RunError
from .result import Result, load
from .sampling import sample

__all__ = ["InputError", "PlateauError", "PlateauWarning", "Result", "RunError", "check", "load", "sample"]
