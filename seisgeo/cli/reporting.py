"""Telling a person, or another program, how a run goes."""

import json
import sys
from typing import Any

from seisgeo import __version__
from seisgeo.cli.streams import can_show, write
from seisgeo.declarations import Tool, result_in_words
from seisgeo.errors import readable
from seisgeo.log import Listener
from seisgeo.translations import translate


def describe(tool: Tool, summary: dict[str, Any]) -> list[str]:
    """The results in words."""
    values = summary["results"]
    return [
        f"{result.label}: {result_in_words(result, values[result.name])}"
        for result in tool.results
        if result.name in values
    ]


class PlainReporter(Listener):
    """Notes and results on standard output; warnings and errors on standard error. Errors are in ``language``."""

    def __init__(self, language: str = "en") -> None:
        self.language = language

    def note(self, text: str) -> None:
        write(sys.stdout, f"{readable(text)}\n")

    def warning(self, text: str) -> None:
        write(sys.stderr, f"Warning: {readable(text)}\n")

    def finish(self, tool: Tool, summary: dict[str, Any], out: str) -> None:
        """The run succeeded."""
        self.close()
        for line in (*describe(tool, summary), f"Results are in {out}"):
            self.note(line)

    def fail(self, text: str) -> None:
        """The run failed."""
        self.close()
        heading = translate("Error:", self.language)
        if can_show(sys.stderr, heading):
            write(sys.stderr, f"{heading} {translate(readable(text), self.language)}\n")
        else:  # English is of more use than a row of question marks.
            write(sys.stderr, f"Error: {readable(text)}\n")

    def close(self) -> None:
        """Give the terminal back."""


class BarReporter(PlainReporter):
    """The same under a progress bar."""

    def __init__(self, language: str) -> None:
        from rich.console import Console
        from rich.progress import Progress

        super().__init__(language)
        self._bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty())
        self._task = self._bar.add_task("Starting", total=1)
        self._bar.start()

    def progress(self, share: float, step: str) -> None:
        self._bar.update(self._task, completed=share, description=step)

    def close(self) -> None:
        self._bar.stop()


class JsonReporter(PlainReporter):
    """One JSON object a line on standard output: version, then progress, note or warning, then results or error."""

    def __init__(self) -> None:
        super().__init__()
        self._last: tuple[float, str] | None = None
        self._send(version=__version__)

    def progress(self, share: float, step: str) -> None:
        if (round(share, 2), step) != self._last:
            self._last = (round(share, 2), step)
            self._send(progress=round(share, 2), step=step)

    def note(self, text: str) -> None:
        self._send(note=readable(text))

    def warning(self, text: str) -> None:
        self._send(warning=readable(text))

    def finish(self, tool: Tool, summary: dict[str, Any], out: str) -> None:
        super().finish(tool, summary, out)
        self._send(results=summary["results"])

    def fail(self, text: str) -> None:
        self._send(error=readable(text))

    def _send(self, **message: Any) -> None:
        write(sys.stdout, json.dumps(message) + "\n")
