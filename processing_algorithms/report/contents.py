"""What a results folder holds for a report, in the report's language."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...seisgeo.declarations import TOOLS, Output, Tool, in_words
from ...seisgeo.declarations.zoning import CHECKS, SHEETS
from ...seisgeo.errors import InputError
from ...seisgeo.storage.summary import files_of_run, read_summary
from ...seisgeo.translations import translate


@dataclass(frozen=True)
class Picture:
    """A map or plot, and the summary of the run that made it."""

    step: str
    tool: Tool
    output: Output
    path: Path
    summary: dict[str, Any]

    @property
    def facts(self) -> dict[str, str]:
        """A map's ``note`` and ``unit``."""
        return {"note": "", "unit": self.output.unit, **self.summary.get("maps", {}).get(self.output.name, {})}


class Contents:
    """The folder of a zoning, or of any one tool that makes maps."""

    def __init__(self, folder: Path, title: str, language: str) -> None:
        self.folder, self.summary = folder, read_summary(folder)
        if self.summary.get("tool") not in TOOLS:
            raise InputError(f"{folder} has no summary.json of seisgeo. Give the results folder of zoning as INPUT.")
        self.tool = TOOLS["usle" if self.summary["tool"] == "demo" else self.summary["tool"]]
        self._files = {folder / name for name in files_of_run(folder)}
        used = self.summary["parameters"]
        self.title = title or used.get("title") or folder.name
        self.language = language or used.get("language", "en")
        self.is_zoning = self.tool.name == "zoning"
        own = [("", output.name) for output in self.tool.outputs if output.primary and output.kind == "raster"]
        self.maps = self._pictures(SHEETS if self.is_zoning else own)
        self.plots = self._pictures(CHECKS if self.is_zoning else [])
        if not self.maps:
            raise InputError(f"{folder} holds no map. Give the results folder of zoning or of a map tool as INPUT.")

    def _pictures(self, names: Any) -> list[Picture]:
        found = []
        for step, name in names:
            tool, summary = TOOLS[step] if step else self.tool, read_summary(self.folder / step)
            path = self.folder / step / tool.output(name).file
            if path in self._files:
                if step and "recipe" not in summary:
                    raise InputError(
                        f"{path.parent} holds a separate run of {tool.name}, which does not match the zoning's other "
                        "maps and figures. Run zoning again, or print that folder alone."
                    )
                if not path.exists():
                    raise InputError(f"{path} is missing. Run {self.tool.name} into the folder again.")
                found.append(Picture(step, tool, tool.output(name), path, summary))
        return found

    def say(self, text: str) -> str:
        """The text in the report's language."""
        return translate(text, self.language)

    def file(self, name: str) -> Path | None:
        """A file of the run, if it is there. A user's own file of that name is not one."""
        path = self.folder / name
        return path if path in self._files and path.exists() else None

    def figures(self, tool: Tool, summary: dict[str, Any]) -> list[tuple[str, str]]:
        """A run's results, labelled."""
        found = summary["results"]
        shown = [own for own in tool.results if found.get(own.name) is not None]
        return [(self.say(own.label), self.say(in_words(found[own.name]))) for own in shown]

    @property
    def warnings(self) -> list[str]:
        """Each under the title of its step."""
        told = []
        for text in self.summary["warnings"]:
            step, _, rest = text.partition(": ")
            told.append(f"{self.say(TOOLS[step].title)}. {self.say(rest)}" if step in TOOLS else self.say(text))
        return told

    @property
    def sources(self) -> str:
        """The input files, by name."""
        names = dict.fromkeys(own["path"].replace("\\", "/").rpartition("/")[2] for own in self.summary["inputs"])
        listed = ", ".join(list(names)[:6]) + (", …" if len(names) > 6 else "")
        return (
            f"{self.say('Data')}: {listed}. {self.say('Coastline')}: Natural Earth. seisgeo {self.summary['version']}."
        )

    def note(self, picture: Picture) -> str:
        """What a map shows, and what it was made from."""
        texts = (picture.facts["note"], picture.tool.caution or picture.tool.summary)
        return " ".join(self.say(text) for text in texts if text) + f"\n{self.sources}"
