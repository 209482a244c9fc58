"""Shows how a run goes: one line that is rewritten in a terminal or a notebook, and the tool's own log elsewhere."""

from __future__ import annotations

import json
import shutil
import sys
from pathlib import Path
from typing import Any

NOTEBOOK_WIDTH = 120


class Progress:
    def __init__(self, out: Path, shown: bool) -> None:
        in_notebook = "ipykernel" in sys.modules
        # A notebook paints standard error red.
        self.stream = sys.stdout if in_notebook else sys.stderr
        self.summary, self.shown = out / "summary.json", shown
        self.is_live = shown and (in_notebook or self.stream.isatty())
        self.width = NOTEBOOK_WIDTH if in_notebook else shutil.get_terminal_size().columns - 1
        self.line = ""

    def log(self, line: str) -> None:
        """Takes a line of the tool's log. The live line stands for those that only tell of progress."""
        if self.shown and not (self.is_live and " calls" in line and "likelihood: " not in line):
            live = self.line
            self.rewrite("")
            print(line, file=self.stream, flush=True)
            self.rewrite(live)

    def refresh(self) -> None:
        if summary := self.read():
            self.rewrite(headline(summary)[:self.width] if summary["status"] == "running" else self.line)

    def close(self, has_ended: bool) -> None:
        self.rewrite("")
        if has_ended and (summary := self.read()) and summary["status"] != "running":
            print(f"{summary['status']} after {summary['calls']} calls; see {self.summary.with_name('report.html')}",
                  file=self.stream, flush=True)

    def read(self) -> dict[str, Any] | None:
        try:
            return dict(json.loads(self.summary.read_text(encoding="utf-8"))) if self.is_live else None
        except (OSError, ValueError):
            return None

    def rewrite(self, line: str) -> None:
        if line != self.line:
            print(f"\r{line:<{len(self.line)}}", end="" if line else "\r", file=self.stream, flush=True)
        self.line = line


def headline(summary: dict[str, Any]) -> str:
    parts = [f"{summary['stage']}: {summary['calls']} calls"]
    if errors := [each["r"] for each in summary["params"].values() if each["r"] is not None]:
        parts.append(f"{summary['steps']} steps kept, r {max(errors):.2g} (target {summary['target_r']:g})")
    if summary["seconds_to_go"]:
        parts.append(f"about {duration(summary['seconds_to_go'])} left")
    if (summary["oldest_call_seconds"] or 0) > 4:
        parts.append(f"{summary['calls_in_flight']} in flight for up to {duration(summary['oldest_call_seconds'])}")
    return ", ".join(parts)


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"
