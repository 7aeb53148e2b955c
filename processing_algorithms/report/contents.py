"""What a results folder holds for a report, in the report's language."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ...seisgeo.declarations import TOOLS, Output, Tool, result_in_words
from ...seisgeo.declarations.zoning import CHECKS, SHEETS
from ...seisgeo.errors import InputError
from ...seisgeo.storage.summary import files_of_run, read_summary
from ...seisgeo.translations import translate

Summary = Mapping[str, Any]  # The JSON of a summary.json.

_NO_STEP = ""  # The step of a file that lies in the results folder itself.
_MOST_SOURCES = 6  # Of the input files, a page names this many.


class Figure(NamedTuple):
    """A result of a run, as it is printed."""

    label: str
    value: str


@dataclass(frozen=True)
class Picture:
    """A map or plot, and the summary of the run that made it."""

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


class Contents:
    """The folder of a zoning, or of any one tool that makes maps. An empty title or language means the run's."""

    def __init__(self, folder: Path, title: str, language: str) -> None:
        self.folder = folder
        self.summary = read_summary(folder)
        self.tool = _tool_of(self.summary, folder)
        self.is_zoning = self.tool.name == "zoning"
        self.title = title or self.summary["parameters"].get("title") or folder.name
        self.language = language or self.summary["parameters"].get("language", "en")
        self._files_of_run = {folder / name for name in files_of_run(folder)}
        if self.is_zoning:
            self.maps = self._pictures(SHEETS)
            self.plots = self._pictures(CHECKS)
        else:
            main_maps = [output for output in self.tool.outputs if output.primary and output.kind == "raster"]
            self.maps = self._pictures((_NO_STEP, output.name) for output in main_maps)
            self.plots = []
        if not self.maps:
            raise InputError(f"{folder} holds no map. Give the results folder of zoning or of a map tool as INPUT.")

    def _pictures(self, steps_and_names: Iterable[tuple[str, str]]) -> list[Picture]:
        """Those of these outputs that the run wrote."""
        pictures = []
        for step, name in steps_and_names:
            tool = self.tool if step == _NO_STEP else TOOLS[step]
            output = tool.output(name)
            path = self.folder / step / output.file
            if path in self._files_of_run:
                picture = Picture(tool, output, path, read_summary(self.folder / step))
                self._require_printable(picture)
                pictures.append(picture)
        return pictures

    def _require_printable(self, picture: Picture) -> None:
        # Only the summaries that a zoning writes for its steps have a recipe.
        if self.is_zoning and "recipe" not in picture.summary:
            raise InputError(
                f"{picture.path.parent} holds a separate run of {picture.tool.name}, "
                "which does not match the zoning's other maps and figures. "
                "Run zoning again, or print that folder alone."
            )
        if not picture.path.exists():
            raise InputError(f"{picture.path} is missing. Run {self.tool.name} into the folder again.")

    def say(self, text: str) -> str:
        """The text in the report's language."""
        return translate(text, self.language)

    def file(self, name: str | Path) -> Path | None:
        """A file of the run, if it is there. A file of that name that the user put there does not count."""
        path = self.folder / name
        return path if path in self._files_of_run and path.exists() else None

    def figures(self, tool: Tool, summary: Summary) -> list[Figure]:
        """Those of a run's results that have a value, or that the data do not bound."""
        values = summary["results"]
        return [
            Figure(self.say(result.label), self.say(result_in_words(result, values[result.name])))
            for result in tool.results
            if result.name in values and (values[result.name] is not None or result.limit is not None)
        ]

    @property
    def warnings(self) -> list[str]:
        """The run's warnings. One that comes from a step begins with the step's title."""
        warnings = []
        for warning in self.summary["warnings"]:
            step, _, text = warning.partition(": ")
            if step in TOOLS:
                warnings.append(f"{self.say(TOOLS[step].title)}. {self.say(text)}")
            else:
                warnings.append(self.say(warning))
        return warnings

    @property
    def failed_checks(self) -> list[str]:
        """Their verdicts. Summaries of earlier releases have no checks."""
        checks = self.summary["results"].get("checks", ())
        return [self.say(check["verdict"]) for check in checks if check["passed"] is False]

    @property
    def sources(self) -> str:
        """The credit line: the input files, the coastline and the version of seisgeo."""
        names = list(dict.fromkeys(_file_name(file["path"]) for file in self.summary["inputs"]))
        if len(names) > _MOST_SOURCES:
            names = [*names[:_MOST_SOURCES], "…"]
        return (
            f"{self.say('Data')}: {', '.join(names)}. "
            f"{self.say('Coastline')}: Natural Earth. "
            f"seisgeo {self.summary['version']}."
        )

    def caption(self, picture: Picture) -> str:
        """What a map shows, and what it was made from."""
        texts = (picture.note, picture.tool.caution or picture.tool.summary)
        description = " ".join(self.say(text) for text in texts if text)
        return f"{description}\n{self.sources}"


def _tool_of(summary: Summary, folder: Path) -> Tool:
    """The tool whose maps a folder holds. Those of the demo are usle's."""
    name = summary.get("tool")
    if name not in TOOLS:
        raise InputError(f"{folder} has no summary.json of seisgeo. Give the results folder of zoning as INPUT.")
    return TOOLS["usle" if name == "demo" else name]


def _file_name(path: str) -> str:
    """The last part of a path, which may have been written on another system."""
    return path.replace("\\", "/").split("/")[-1]
