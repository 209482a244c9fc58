"""What the package raises and warns of."""

from __future__ import annotations


class PlateauError(Exception):
    """`model_traceback` is that of the model's first error in a walker, if it raised one. The message ends with it."""

    def __init__(self, message: str, model_traceback: str | None = None) -> None:
        super().__init__(with_traceback(message, model_traceback))
        self.model_traceback = model_traceback


class InputError(PlateauError, ValueError):
    """The arguments were refused. Earlier output is untouched."""


class RunError(PlateauError, RuntimeError):
    """The likelihood, the disk or the database failed. Once that is mended, the same call goes on."""


class PlateauWarning(UserWarning):
    """Something to know before trusting a result."""


def with_traceback(message: str, model_traceback: str | None) -> str:
    return f"{message}\n\nThe model's first error:\n{model_traceback}" if model_traceback else message
