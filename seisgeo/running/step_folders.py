"""A zoning's steps as folders: reused if nothing that they depend on has changed, and else written anew.

A finished step waits in the hidden folder .pending until the whole run is published. So a killed run changes no result,
and the next one goes on where it stopped.
"""

import hashlib
import json
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from seisgeo import __version__
from seisgeo.declarations import InMemory
from seisgeo.declarations.zoning import STEPS
from seisgeo.errors import Unwritable
from seisgeo.options import Options, Source
from seisgeo.options.declared import ZoningOptions
from seisgeo.products.drawn_lines import DrawnLines
from seisgeo.products.run import REJECTED, Run, as_json
from seisgeo.products.steps import WORK, StepStore, is_for_readers
from seisgeo.reading.datasets import fingerprints, sha256
from seisgeo.reading.layers import read_layer
from seisgeo.reading.memory import LayerInMemory, RasterInMemory
from seisgeo.reading.rasters import read_raster
from seisgeo.running.drawing import Drawing
from seisgeo.storage.failures import folder_failure
from seisgeo.storage.folder import ResultsFolder
from seisgeo.storage.record import State, files_in
from seisgeo.storage.summary import SUMMARY, read_summary, write_summary
from seisgeo.storage.swap import copy_files
from seisgeo.translations import speaking
from seisgeo.writing.products import write_products
from seisgeo.writing.summaries import finish_summary

PENDING = ".pending"


class StepFolders(StepStore):
    """Each step is put into a folder of its name within ``scratch``, unless ``out`` already holds it."""

    def __init__(self, out: ResultsFolder, scratch: Path, drawing: Drawing) -> None:
        self.folders: dict[str, Path] = {}  # Where each finished step's files are.
        self.seconds = 0.0  # Spent on writing.
        self.are_reusable = True  # Not if an input has changed since the steps read it: their recipes would lie.
        self._out = out
        self._scratch = scratch
        self._drawing = drawing
        self._language = "en"
        self._traces: Sequence[DrawnLines] = ()
        self._drawn_layers: list[Source] = []
        self._reused: dict[str, dict[str, Any]] = {}  # The summaries of the steps that stay as they are in ``out``.
        self._checksums: dict[str, list[str]] = {}

    def begin(self, zoning: Options, traces: Sequence[DrawnLines]) -> None:
        assert isinstance(zoning, ZoningOptions)
        self._language = zoning.language
        self._traces = traces
        self._drawn_layers = [layer for layer in (zoning.faults, zoning.region, zoning.zones) if layer]

    def find(self, step: str, options: Options) -> dict[str, Any] | None:
        recipe = self._recipe(options)
        published = self._out.path / step
        summary = read_summary(published)
        if summary.get("recipe") == recipe and self._is_as_recorded(step, summary["files"]):
            self.folders[step] = published
            self._reused[step] = summary
            return summary
        pending = self._out.path / PENDING / step
        summary = read_summary(pending)
        if summary.get("recipe") == recipe and _sizes(pending, summary["files"]) == summary["sizes"]:
            self.folders[step] = self._scratch / step
            copy_files({file: pending / file for file in (*summary["files"], SUMMARY)}, self.folders[step])
            return summary
        return None

    def keep(self, step: str, run: Run) -> None:
        """The maps and layers are written at once. The step is finished when its pictures have been drawn."""
        started = time.perf_counter()
        folder = self.folders[step] = self._scratch / step
        folder.mkdir(parents=True)
        products = [product for product in run.products if product.file != REJECTED]  # The zoning lists those once.
        with speaking(self._language):
            pictures = write_products(run, products, folder, traces=self._traces, for_readers=is_for_readers(step))
        recipe = self._recipe(run.result.choices.options) if self.are_reusable else ""
        summary = self._with_paths(run.summary()) | {"recipe": recipe}
        seconds = time.perf_counter() - started
        self._drawing.add(pictures, folder, self._language, then=partial(self._finish, step, summary, seconds))
        self._drawing.catch_up()
        self.seconds += time.perf_counter() - started

    def load(self, step: str, file: str) -> InMemory:
        path = self.folders[step] / file
        name = f"{step}/{file}"
        if path.suffix == ".tif":
            return RasterInMemory(name, read_raster(path, "--out"))
        layer = read_layer(file, path, layer=None, option="--layer", shape="Point", keep=lambda *_: True)
        return LayerInMemory(name, layer.driver, layer.fields.select(layer.names), layer.shapes, layer.crs)

    def reused_files(self) -> list[str]:
        """The files of ``out`` that belong to this zoning, though it has not written them."""
        for step, summary in self._reused.items():
            if read_summary(self.folders[step]) != summary:
                raise Unwritable(f"Another run changed {self.folders[step]} during this one. Run the zoning again.")
        return [f"{step}/{file}" for step, summary in self._reused.items() for file in (*summary["files"], SUMMARY)]

    def remove_pending(self) -> None:
        """Only the steps' folders go, in case the name is also a user's."""
        pending = self._out.path / PENDING
        for step in STEPS:
            shutil.rmtree(pending / step, ignore_errors=True)
        for folder in (pending / WORK, pending):
            with suppress(OSError):
                folder.rmdir()

    def _finish(self, step: str, summary: dict[str, Any], seconds: float) -> None:
        """The summary is copied last, so that a step that was cut off is never taken for finished."""
        folder = self.folders[step]
        files = files_in(folder)
        write_summary(folder, finish_summary(summary, folder, seconds))
        pending = self._out.path / PENDING / step
        try:
            (pending / SUMMARY).unlink(missing_ok=True)
            copy_files({file: folder / file for file in (*files, SUMMARY)}, pending)
        except OSError as error:
            shutil.rmtree(pending, ignore_errors=True)
            raise folder_failure(self._out.path, error) from None

    def _is_as_recorded(self, step: str, files: list[str]) -> bool:
        return all(self._out.record.state(f"{step}/{file}") is State.OURS for file in files)

    def _recipe(self, options: Options) -> str:
        """A hash of all that a step's files depend on. Inputs count by their contents, wherever they lie."""
        values = options.as_values() | {"threads": None}
        for name, sources in options.sources().items():
            values[name] = [self._checksums_of(source) for source in sources]
        drawn = [self._checksums_of(layer) for layer in self._drawn_layers]
        text = json.dumps([__version__, options.tool.name, as_json(values), drawn, self._language], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()

    def _checksums_of(self, source: Source) -> list[str]:
        """The checksums of an input. A user's data in memory have none, so a run on files never reuses their steps."""
        if isinstance(source, InMemory):
            path = self._file_of_step(source.name)
            return [sha256(path)] if path else []
        if source not in self._checksums:
            self._checksums[source] = [file["sha256"] for file in fingerprints(Path(source))]
        return self._checksums[source]

    def _file_of_step(self, name: str) -> Path | None:
        step, _, file = name.rpartition("/")
        return self.folders[step] / file if step in self.folders else None

    def _with_paths(self, summary: dict[str, Any]) -> dict[str, Any]:
        """A step's summary, with the outputs of other steps named by their final files."""
        for entry in summary["inputs"]:
            if not entry["sha256"] and (file := self._file_of_step(entry["path"])):
                name = entry["path"]
                entry.update(path=str(self._out.path / name), sha256=sha256(file))
                given = summary["parameters"][entry["parameter"]]
                if isinstance(given, list):
                    given[given.index(name)] = entry["path"]
                else:
                    summary["parameters"][entry["parameter"]] = entry["path"]
        return summary


def _sizes(folder: Path, files: list[str]) -> list[int | None]:
    return [(folder / file).stat().st_size if (folder / file).is_file() else None for file in files]
