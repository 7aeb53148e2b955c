"""The files and figures of a run, as a report reads them. Those of earlier releases lack much, which is no error."""

from __future__ import annotations

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..declarations import TOOLS, Output, Tool
from ..errors import InputError
from ..storage.summary import read_summary

Summary = Mapping[str, Any]  # The JSON of a summary.json.
WHOLE = ""  # In place of a step: the run itself.
_GUARDED_STARTS = ("=", "+", "-", "@")  # Before these, a table has an apostrophe that is no part of the text.


@dataclass(frozen=True)
class Picture:
    """A map, and the summary of the run that made it."""

    tool: Tool
    output: Output
    path: Path
    summary: Summary

    @property
    def name(self) -> str:
        """A name that is unique within a zoning, such as ``psha_pga``."""
        return f"{self.tool.module}_{self.output.name}"

    @property
    def note(self) -> str:
        """What the run says of this map, if anything."""
        return self._description.get("note", "")

    @property
    def unit(self) -> str:
        """The unit that the run gave this map, or else the declared one."""
        return self._description.get("unit", self.output.unit)

    @property
    def _description(self) -> Mapping[str, str]:
        return self.summary.get("maps", {}).get(self.output.name, {})


class Results:
    """Those of a zoning, or of any one tool. A run that is still being written says where its steps are."""

    def __init__(self, folder: Path, summary: Summary, step_folders: Mapping[str, Path] | None = None) -> None:
        name = summary.get("tool")
        if name not in TOOLS:
            raise InputError(f"{folder} has no summary.json of seisgeo. Give the results folder of zoning as INPUT.")
        self.folder = folder
        self.summary = summary
        self.tool = TOOLS["usle" if name == "demo" else name]
        self.is_zoning = name == "zoning"
        self._folders = {WHOLE: folder}
        self._summaries: dict[str, Summary] = {WHOLE: summary}
        for step, outcome in summary.get("results", {}).get("steps", {}).items():
            if step in TOOLS and outcome["status"] != "left out":
                self._folders[step] = (step_folders or {}).get(step, folder / step)
                self._summaries[step] = read_summary(self._folders[step])

    def has(self, step: str) -> bool:
        """Whether a step has results."""
        return bool(self._summaries.get(step))

    def parameter(self, name: str, step: str = WHOLE) -> Any:
        """An option as it was used, or None."""
        return self._summaries.get(step, {}).get("parameters", {}).get(name)

    def figure(self, name: str, step: str = WHOLE) -> Any:
        """A result, or None."""
        return self._summaries.get(step, {}).get("results", {}).get(name)

    def overview(self, step: str, name: str) -> Summary:
        """The range of a map's values, and where its ends lie. It is empty if that is not known."""
        return self.summary.get("overview", {}).get(f"{step}/{name}", {})

    def file(self, name: str, step: str = WHOLE) -> Path | None:
        """A file of the run, if it is there. A file of that name that the user put there does not count."""
        if not self._wrote(name, step):
            return None
        path = self._folders[step] / name
        return path if path.exists() else None

    def picture(self, name: str, step: str = WHOLE) -> Picture | None:
        """The map with this stem, if the run made it."""
        tool = TOOLS[step] if step else self.tool
        output = tool.output(name)
        if not self._wrote(output.file, step):
            return None
        path = self._folders[step] / output.file
        # Only the summaries that a zoning writes for its steps have a recipe.
        if step and "recipe" not in self._summaries[step]:
            raise InputError(
                f"{path.parent} holds a separate run of {tool.name}, "
                "which does not match the zoning's other maps and figures. "
                "Run zoning again, or print that folder alone."
            )
        if not path.exists():
            raise InputError(f"{path} is missing. Run {self.tool.name} into the folder again.")
        return Picture(tool, output, path, self._summaries[step])

    def rows(self, name: str, step: str = WHOLE) -> list[dict[str, str]]:
        """Those of a table of the run; none if it has no such table."""
        path = self.file(name, step)
        if path is None:
            return []
        with path.open(encoding="utf-8", newline="") as file:
            return [{column: _unguarded(cell) for column, cell in row.items()} for row in csv.DictReader(file)]

    def _wrote(self, name: str, step: str) -> bool:
        return self.has(step) and name in self._summaries[step].get("files", (name,))


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and cell[1:].lstrip().startswith(_GUARDED_STARTS) else cell
