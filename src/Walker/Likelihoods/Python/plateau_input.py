"""Has Cobaya read an input and build its model, from the folder in which its relative paths hold."""

from __future__ import annotations

import logging
import os
import sys
from typing import TYPE_CHECKING, Any

from plateau_host import Mistake, load_failure, one_line, print_traceback

if TYPE_CHECKING:
    from plateau_host import Setup

PATH_KEYS = ("likelihood", "theory", "packages_path")
MODEL_KEYS = (*PATH_KEYS, "params", "prior", "timing", "stop_at_error", "auto_params", "debug")


class Input:
    """Cobaya takes paths from the working folder. Failing that, all are taken from the input's, and then some."""

    def __init__(self, setup: Setup) -> None:
        # This process starts in the folder of the input, or of the campaign that names it.
        folders = [setup["working_folder"], os.getcwd()]
        self.folders = list(dict.fromkeys(os.path.realpath(folder) for folder in folders if os.path.isdir(folder)))
        self.file: str = setup["file"]
        attempts = [(folder, False) for folder in self.folders] + [(self.folders[0], True)] * (len(self.folders) - 1)
        failures: list[tuple[BaseException, HeldErrors]] = []
        for folder, mixed in attempts:
            with HeldErrors() as held:
                try:
                    self.info, self.placed, self.model = self.build(folder, mixed)
                    return
                except (Exception, SystemExit) as error:
                    failures.append((error, held))
        raise self.mistake(setup["key"], failures)

    def build(self, folder: str, mixed: bool) -> tuple[dict[str, Any], dict[str, Any], Any]:
        """The input, the same with any paths that were moved, and the model."""
        from cobaya.model import get_model
        from cobaya.yaml import yaml_load_file

        os.chdir(folder)
        path, modules = sys.path[:], set(sys.modules)
        sys.path[:0] = [folder, os.path.dirname(self.file), *self.folders]
        try:
            info = yaml_load_file(self.file)
            placed = {key: self.with_paths(value) if mixed and key in PATH_KEYS else value
                      for key, value in info.items()}
            return info, placed, get_model({key: placed[key] for key in MODEL_KEYS if key in placed})
        except BaseException:
            # Another folder may have its own modules of these names.
            for name in set(sys.modules) - modules:
                if os.path.dirname(getattr(sys.modules[name], "__file__", None) or "") == folder:
                    del sys.modules[name]
            sys.path[:] = path
            raise

    def find(self, path: str) -> str:
        """In the first folder that has it."""
        candidates = [os.path.join(folder, os.path.expanduser(path)) for folder in self.folders]
        return next(filter(os.path.exists, candidates), candidates[0])

    def with_paths(self, value: Any) -> Any:
        if isinstance(value, dict):
            return {key: self.with_paths(each) for key, each in value.items()}
        if isinstance(value, list):
            return [self.with_paths(each) for each in value]
        if isinstance(value, str) and not os.path.exists(value) and os.path.exists(self.find(value)):
            return self.find(value)
        return value

    def mistake(self, key: str, failures: list[tuple[BaseException, HeldErrors]]) -> Mistake:
        (error, held), *others = failures
        held.release()
        print_traceback(error)
        message = load_failure(self.file, error)
        if others:
            there = one_line(others[0][0], os.path.dirname(self.file))
            message += f" Relative paths were tried from {' and then from '.join(self.folders)}"
            message += "." if there in message else f", where it failed with {there}."
        return Mistake(key, message)


class HeldErrors(logging.Filter):
    """Keeps back the errors that Cobaya logs, since an attempt that fails need not be the last."""

    def __enter__(self) -> HeldErrors:
        from cobaya.log import logger_setup

        logger_setup()
        self.records: list[logging.LogRecord] = []
        self.handlers = logging.root.handlers[:]
        for handler in self.handlers:
            handler.addFilter(self)
        return self

    def __exit__(self, *_: Any) -> None:
        for handler in self.handlers:
            handler.removeFilter(self)

    def filter(self, record: logging.LogRecord) -> bool:
        if record.levelno >= logging.ERROR:
            self.records.append(record)
        return record.levelno < logging.ERROR

    def release(self) -> None:
        for record in self.records:
            logging.root.handle(record)
