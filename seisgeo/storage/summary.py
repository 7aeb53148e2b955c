"""summary.json, which says what made a folder's results."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

SUMMARY = "summary.json"
_WITHOUT_EFFECT = ("threads", "config")  # Options that change no result.


def read_summary(folder: Path) -> dict[str, Any]:
    """A folder's summary, or nothing if it is absent or damaged."""
    try:
        return dict(json.loads((folder / SUMMARY).read_text("utf-8")))
    except (OSError, ValueError, TypeError):
        return {}


def write_summary(folder: Path, summary: Mapping[str, Any]) -> None:
    """Bytes of a path that are not UTF-8 become JSON escapes, from which Python gets the same path back."""
    text = json.dumps(summary, indent=2, ensure_ascii=False, allow_nan=False)
    (folder / SUMMARY).write_text(text + "\n", encoding="utf-8", errors="backslashreplace")


def files_of_run(folder: Path) -> set[str]:
    """The files of a folder's last run, with those of its steps. Others that lie there are not its results."""
    summary = read_summary(folder)
    if "format_version" not in summary:  # There is none, or the file is a user's own.
        return set()
    files = {SUMMARY, *summary.get("files", [])}
    for step, outcome in summary.get("results", {}).get("steps", {}).items():
        if outcome["status"] != "left out":
            files |= {f"{step}/{file}" for file in files_of_run(folder / step)}
    return files


def same_run(first: Mapping[str, Any], second: Mapping[str, Any]) -> bool:
    """Whether two summaries tell of one tool and version, with equal options and inputs, wherever those lay."""
    try:
        # Data that were given in memory have no checksum, so they may have differed.
        return _essence(first) == _essence(second) and all(file["sha256"] for file in first["inputs"])
    except (KeyError, TypeError, AttributeError):
        return False


def _essence(summary: Mapping[str, Any]) -> tuple[object, ...]:
    inputs = sorted(
        (file["parameter"], re.split(r"[/\\]", file["path"])[-1], file["sha256"]) for file in summary["inputs"]
    )
    ignored = {*_WITHOUT_EFFECT, *(parameter for parameter, _, _ in inputs)}
    options = {name: value for name, value in summary["parameters"].items() if name not in ignored}
    return summary["tool"], summary["version"], inputs, options
