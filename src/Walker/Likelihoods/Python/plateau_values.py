"""Reads what a Python likelihood returns: ln L alone, or with a dictionary of derived values, or with emcee's blobs."""

from __future__ import annotations

import gc
from math import inf, nan
from types import CodeType, FunctionType

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Sequence

# A dictionary may lack a name that the model's code does not spell out in so many calls, before it has ever held it.
MOST_OMISSIONS = 20


class Broken(Exception):
    """The model does not keep its contract, or has asked for the run to end."""


class ReturnValues:
    def __init__(self, derived: list[str], function: Any) -> None:
        self.derived, self.function = derived, function
        # The names that the model has not been seen to know, and how often each was left out.
        self.doubted = dict.fromkeys(derived, 0)

    def read(self, result: Any) -> Sequence[float]:
        """ln L and the derived values. One that is missing is NaN."""
        if isinstance(result, float) and not self.derived:
            return (result,)
        is_row = getattr(result, "ndim", 0) == 1 and len(result) == 1 + len(self.derived)
        first, *rest = list(result) if is_row or (isinstance(result, (tuple, list)) and result) else [result]
        log_like = log_likelihood(first)
        if not self.derived or not abs(log_like) < inf:
            return [log_like] + [nan] * len(self.derived)
        given = self.named(rest, result)
        if self.doubted:
            self.check_names(given)
        return [log_like] + [derived_value(given.get(name), name) for name in self.derived]

    def named(self, rest: list[Any], result: Any) -> dict[str, Any]:
        if not rest or (len(rest) == 1 and rest[0] is None):
            return dict.fromkeys(self.derived) if rest else {}
        if hasattr(rest[0], "keys") and not hasattr(rest[0], "iloc"):
            return dict(rest[0])
        fields = fields_of(rest[0])
        if fields.keys() >= set(self.derived):
            return fields
        blobs = flattened(rest)
        if len(blobs) != len(self.derived):
            raise Broken(f"The likelihood returned {result!r:.80}, which has {len(blobs)} values after ln L. The "
                         f"derived parameters are {', '.join(self.derived)}: return one for each, or a dictionary.")
        return dict(zip(self.derived, blobs))

    def check_names(self, given: dict[str, Any]) -> None:
        """Tells a value that is missing here from a name that is mistyped or forgotten."""
        for name, omissions in list(self.doubted.items()):
            if name in given or (not omissions and is_spelt_out(name, self.function)):
                del self.doubted[name]
            elif omissions < MOST_OMISSIONS and given and given.keys() <= set(self.derived):
                self.doubted[name] += 1
            else:
                raise Broken(f"The likelihood gave no value for the derived parameter {name}. Return "
                             f"(ln L, {{{name!r}: value}}), with None where there is none, or remove it from params.")


def log_likelihood(value: Any) -> float:
    log_like = number(value)
    if log_like is not None and "bool" not in f"{getattr(value, 'dtype', type(value).__name__)}":
        return log_like
    complaint = f"returned {value!r:.80} for ln L, which must be one real number"
    # These may mean that it failed at this point alone. Opening.cs knows the words, in case it never does better.
    if value is None or isinstance(value, complex):
        raise TypeError(f"the likelihood {complaint}")
    raise Broken(f"The likelihood {complaint}.")


def derived_value(value: Any, name: str) -> float:
    if value is None or (isinstance(value, complex) and value.imag) or type(value).__name__ == "NAType":
        return nan
    read = number(value)
    if read is None:
        raise Broken(f"The likelihood returned {value!r:.80} for the derived parameter {name}, "
                     "which must be one real number, or None.")
    return read


def number(value: Any) -> float | None:
    """Whatever is plainly one number, however it is wrapped."""
    if isinstance(value, float) and not hasattr(value, "mask"):
        return value
    if isinstance(value, (tuple, list)):
        return number(value[0]) if len(value) == 1 else None
    try:
        if hasattr(value, "unit") and hasattr(value, "value"):
            value = value.value
        if hasattr(value, "mask") and hasattr(value, "filled"):
            value = value.astype(float).filled(nan)
        if hasattr(value, "item"):
            value = value.item()
        return float(value.real if isinstance(value, complex) and not value.imag else value)
    except OverflowError:
        return inf if value > 0 else -inf
    except (TypeError, ValueError, RuntimeError):
        return None


def fields_of(record: Any) -> dict[str, Any]:
    """Those of a named tuple, a dataclass, a NumPy record or a pandas Series; none of anything else."""
    if hasattr(record, "iloc"):
        return dict(record.items())
    names = getattr(record, "_fields", None) or getattr(record, "__dataclass_fields__", None)
    if names:
        return {name: getattr(record, name) for name in names}
    return {name: record[name] for name in getattr(getattr(record, "dtype", None), "names", None) or ()}


def flattened(blob: Any) -> list[Any]:
    if getattr(blob, "ndim", 0) > 0 and not hasattr(blob, "unit"):
        blob = blob.tolist()
    return [value for each in blob for value in flattened(each)] if isinstance(blob, (tuple, list)) else [blob]


def is_spelt_out(name: str, function: Any) -> bool:
    """Whether any function of the model's own module or package has this name as a string or a keyword."""
    def package(each: Any) -> str:
        return str(getattr(each, "__module__", None)).partition(".")[0]

    def holds(constant: Any) -> bool:
        parts = constant.co_consts if isinstance(constant, CodeType) else constant
        return any(map(holds, parts)) if isinstance(parts, tuple) else isinstance(parts, str) and parts == name

    own = package(function)
    return any(holds(each.__code__) for each in gc.get_objects() if type(each) is FunctionType and package(each) == own)
