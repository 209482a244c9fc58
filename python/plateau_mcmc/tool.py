"""Finds the `plateau` program and starts it."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from .errors import InputError, PlateauError, RunError

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130
PACKAGE = Path(__file__).resolve().parent


def executable() -> str:
    """The one in this package, unless PLATEAU_EXECUTABLE names another."""
    path = os.environ.get("PLATEAU_EXECUTABLE") or str(PACKAGE / "bin" / "plateau")
    if not os.access(path, os.X_OK):
        raise PlateauError(f"There is no program {path}. Install plateau-mcmc with pip, or set PLATEAU_EXECUTABLE.")
    return path


def environment() -> dict[str, str]:
    """Models run in the Python that holds this package, also where its environment has not been activated."""
    return {"PLATEAU_PYTHON": sys.executable, **os.environ}


def summary_from(*arguments: str) -> dict[str, Any]:
    """Runs a command that prints a summary."""
    done = subprocess.run([executable(), *arguments, "--json"], capture_output=True, encoding="utf-8")
    if done.returncode == BAD_INPUT:
        raise InputError(done.stderr.strip().removeprefix("error: "))
    if not done.stdout:
        raise RunError(f"plateau {arguments[0]} ended with code {done.returncode}: {done.stderr.strip()}")
    return dict(json.loads(done.stdout))


def main() -> None:
    """The `plateau` command."""
    try:
        os.execve(executable(), [executable(), *sys.argv[1:]], environment())
    except PlateauError as error:
        sys.exit(str(error))
