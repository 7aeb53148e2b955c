"""One run of a tool: its parameters, its clock, and what it has to tell."""

import json
import math
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from seisgeo import __version__
from seisgeo.declarations import Tool
from seisgeo.results.folder import ResultsFolder

SUMMARY_FORMAT = 1


class Listener:
    """Hears a run as it goes. Raising from any method cancels the run."""

    def progress(self, share: float, step: str) -> None:
        """``share`` of the whole run, from 0 to 1, is done."""

    def note(self, text: str) -> None:
        """Something was chosen or found."""

    def warning(self, text: str) -> None:
        """Something may make the results wrong."""


class Job:
    """What a tool's ``run`` function works with. It writes into ``folder``, which is published if all goes well."""

    def __init__(
        self, tool: Tool, values: dict[str, Any], folder: Path, listener: Listener, out: ResultsFolder
    ) -> None:
        self.name = tool.name
        self.tool = tool
        self.values = values
        self.folder = folder
        self.out = out
        self.reused: list[str] = []  # Files of ``out`` that stay, though this run has not written them.
        self.readings: dict[str, Any] = {}  # Catalogs that were read, which steps of one run share.
        self.lines: list[Any] = []  # Traces to draw on previews.
        self.pictures = True
        self.language = "en"
        self.inputs: list[dict[str, Any]] = []
        self.results: dict[str, Any] = {}
        self.details: dict[str, Any] = {}
        self.box: Any = None  # The Extent of the map, if one was asked for.
        self._listener = listener
        self._chosen: list[str] = []
        self._warnings: list[str] = []
        self._seconds = {"read": 0.0, "compute": 0.0, "write": 0.0}
        self._step = ("Starting", 0.0, 0.0)

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    def delegate(self, tool: Tool, values: dict[str, Any]) -> None:
        """Go on as another tool, under this one's name."""
        self.tool, self.values = tool, values

    def flag(self, name: str) -> str:
        """A parameter as the command line spells it."""
        return next(parameter.flag for parameter in self.tool.parameters if parameter.name == name)

    def choose(self, name: str, value: Any, reason: str) -> Any:
        """Set a parameter that the user left open, and say so."""
        parameter = next(parameter for parameter in self.tool.parameters if parameter.name == name)
        self.values[name] = value
        self._chosen.append(name)
        shown = ", ".join(f"{item:g}" for item in value) if isinstance(value, list) else f"{value:g}"
        unit = parameter.unit if parameter.unit == "°" else f" {parameter.unit}".rstrip()
        self.note(f"Chose {parameter.flag} {shown}{unit}: {reason}.")
        return value

    def note(self, text: str) -> None:
        """Tell the user."""
        self._listener.note(text)

    def warn(self, *texts: str) -> None:
        """Tell the user, and keep it for the summary."""
        for text in texts:
            if text not in self._warnings:
                self._warnings.append(text)
                self._listener.warning(text)

    @contextmanager
    def step(self, phase: str, label: str, until: float) -> Iterator[None]:
        """Time work as ``read``, ``compute``, ``write`` or none. It takes the progress up to the share ``until``."""
        self._step = (label, self._step[2], until)
        self.progress(0)
        started = time.perf_counter()
        yield
        self.add_seconds({phase: time.perf_counter() - started} if phase else {})
        self.progress(1)

    def add_seconds(self, seconds: Mapping[str, float]) -> None:
        """Count time by phase."""
        for phase, spent in seconds.items():
            self._seconds[phase] += spent

    def meanwhile(self, preparation: Callable[[], object]) -> None:
        """Start work that only saves time later, such as loading kernels while a file is read."""
        threading.Thread(target=preparation).start()

    def progress(self, share: float) -> None:
        """Report the share of the current step that is done."""
        label, start, end = self._step
        self._listener.progress(start + share * (end - start), label)

    @property
    def tags(self) -> dict[str, str]:
        """What a raster says of its origin. Paths and threads are left out, so equal runs give equal files."""
        personal = {"threads", *(p.name for p in self.tool.parameters if p.is_file)}
        used = {name: value for name, value in self.values.items() if name not in personal and value is not None}
        return {"tool": self.tool.name, "version": __version__, "parameters": json.dumps(used)}

    def summary(self) -> dict[str, Any]:
        """The contents of summary.json."""
        files = sorted(path.relative_to(self.folder).as_posix() for path in self.folder.rglob("*") if path.is_file())
        contents = {
            "format_version": SUMMARY_FORMAT,
            "tool": self.name,
            "version": __version__,
            "parameters": self.values,
            "chosen": self._chosen,
            "inputs": self.inputs,
            **self.details,
            "warnings": self._warnings,
            "seconds": {phase: round(seconds, 4) for phase, seconds in self._seconds.items()},
            "results": self.results,
            "files": files,
            "sizes": [(self.folder / file).stat().st_size for file in files],
        }
        return _plain(contents)


def _plain(value: Any) -> Any:
    """A value in the types of JSON, which has null for what is not finite."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, dict):
        return {key: _plain(own) for key, own in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(own) for own in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
