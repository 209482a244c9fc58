"""The Python end of FramedSession.cs, which describes the protocol. It needs Python 3.7 and nothing else."""

from __future__ import annotations

import faulthandler
import json
import os
import signal
import struct
import sys

TYPE_CHECKING = False  # Importing typing would lengthen every start.
if TYPE_CHECKING:
    from typing import Any, Callable, Dict, Sequence, Tuple

    Setup = Dict[str, Any]
    Evaluate = Callable[[Tuple[float, ...]], Any]

VALUES, RAISED, BROKEN = range(3)
LONGEST_ERROR = 1000


class Mistake(Exception):
    """The model cannot be loaded. The arguments are the campaign's key at fault and a message."""


class Broken(Exception):
    """The model does not keep its contract, whatever the point."""


def serve(load: Callable[[Setup], tuple[Evaluate, dict[str, Any]]]) -> None:
    """Loads the model and answers calls until Plateau hangs up. load returns the model and its description."""
    setup = json.loads(sys.stdin.buffer.readline())
    requests, replies = take_streams()
    # KeyboardInterrupt could be swallowed by the model and come back as a wrong value; a death is safely retried.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    faulthandler.enable(all_threads=False)
    folder = os.path.dirname(setup["file"])
    sys.argv[:] = [setup["file"]]
    sys.path[:0] = [folder, os.getcwd()]
    try:
        evaluate, description = load(setup)
    except Mistake as mistake:
        greet(replies, {"key": mistake.args[0], "error": mistake.args[1]})
    except (Exception, SystemExit) as error:
        print_traceback(error)
        greet(replies, {"key": setup["key"], "error": load_failure(setup["file"], error)})
    else:
        greet(replies, description)
        if setup["sampled"]:  # Without names, Plateau only wanted the description.
            answer(requests, replies, evaluate, len(setup["sampled"]), setup["derived"], folder)


def take_streams() -> tuple[int, int]:
    """Moves the protocol off the standard descriptors, so that not even C or Fortran can print into it."""
    requests, replies = os.dup(0), os.dup(1)
    nothing = os.open(os.devnull, os.O_RDONLY)
    os.dup2(nothing, 0)
    os.close(nothing)
    os.dup2(2, 1)
    return requests, replies


def greet(replies: int, description: dict[str, Any]) -> None:
    with open(replies, "w", closefd=False) as stream:
        stream.write(f"plateau-host\n{json.dumps(description, indent=0)}\n\n")


def answer(requests: int, replies: int, evaluate: Evaluate, dimension: int, derived: list[str], folder: str) -> None:
    read, write, size, length = os.read, os.write, 8 * dimension, 8 * (1 + len(derived))
    unpack, pack = struct.Struct(f"={dimension}d").unpack, struct.Struct(f"=ii{1 + len(derived)}d").pack
    traced = False
    while True:
        request = read(requests, size)
        while len(request) < size:
            more = read(requests, size - len(request))
            if not more:
                return
            request += more
        try:
            result = evaluate(unpack(request))
            if derived or not isinstance(result, float):
                reply = pack(VALUES, length, *values_of(result, derived))
            else:
                reply = pack(VALUES, length, result)
        except Broken as error:
            reply = text_reply(BROKEN, str(error))
        except MemoryError:
            raise  # A fault of this process and not of the point, so let a new one try.
        except Exception as error:
            # A signal to the whole job may reach the model's subprocess first, which says nothing of the point either.
            if getattr(error, "returncode", None) in (-signal.SIGINT, -signal.SIGTERM):
                sys.exit(128 + signal.SIGTERM)
            if not traced:
                print_traceback(error)
                traced = True
            reply = text_reply(RAISED, one_line(error, folder))
        while reply:
            reply = reply[write(replies, reply):]


def values_of(result: Any, derived: list[str]) -> Sequence[float]:
    """ln L and the derived values, from ln L or (ln L, {derived})."""
    first, rest = (result[0], result[1:]) if isinstance(result, (tuple, list)) and len(result) > 1 else (result, ())
    log_like = number(first, "ln L")
    if not derived or not abs(log_like) < float("inf"):
        return [log_like] + [float("nan")] * len(derived)
    given = rest[0] if rest and hasattr(rest[0], "keys") else {}
    missing = [name for name in derived if name not in given]
    if missing:
        raise Broken(f"The likelihood gave no value for the derived parameter {missing[0]}. "
                     f"Return (ln L, {{{missing[0]!r}: value}}), or remove it from params.")
    return [log_like] + [number(given[name], name) for name in derived]


def number(value: Any, what: str) -> float:
    if getattr(value, "size", None) == 1 and hasattr(value, "item"):
        value = value.item()
    if isinstance(value, (bool, complex)) or not hasattr(value, "__float__") or getattr(value, "ndim", 0) > 0:
        raise TypeError(f"the likelihood returned {value!r:.80} for {what}, which must be one real number")
    return float(value)


def text_reply(kind: int, text: str) -> bytes:
    encoded = text.encode(errors="replace")
    return struct.pack("=ii", kind, len(encoded)) + encoded


def one_line(error: BaseException, folder: str) -> str:
    """The error, and the innermost line of the user's own files that led to it."""
    places = []
    trace = error.__traceback__
    while trace:
        places.append((trace.tb_frame.f_code.co_filename, trace.tb_lineno))
        trace = trace.tb_next
    message = str(error)
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        message, places = error.msg, [(error.filename, error.lineno)]
    places = [place for place in places if not place[0].startswith("<")]
    own = [place for place in places if place[0].startswith(folder + os.sep) and "-packages" not in place[0]]
    where = "".join(f" at {os.path.basename(file)}:{line}" for file, line in (own or places)[-1:])
    return f"{type(error).__name__}{': ' if message else ''}{' '.join(message.split())[:LONGEST_ERROR]}{where}"


def load_failure(file: str, error: BaseException) -> str:
    fix = f" Install it for {sys.executable}, or name another Python under interpreter."
    return (f"Loading {os.path.basename(file)} failed with {one_line(error, os.path.dirname(file))}."
            f"{fix if isinstance(error, ModuleNotFoundError) else ''}")


def print_traceback(error: BaseException) -> None:
    trace = error.__traceback__
    while trace and trace.tb_frame.f_code.co_filename.startswith("<"):
        trace = trace.tb_next
    sys.__excepthook__(type(error), error.with_traceback(trace), trace)
