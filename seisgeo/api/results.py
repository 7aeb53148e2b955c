"""What a function of the API returns."""

import io
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from os import PathLike
from pathlib import Path, PurePosixPath
from typing import Any, TypeVar

import pandas as pd
from geopandas import GeoDataFrame
from matplotlib.figure import Figure

from seisgeo.api.maps import Map
from seisgeo.api.named import Named
from seisgeo.api.spelling import in_python
from seisgeo.api.to_frames import hatching_as_frame, layer_as_frame, table_as_frame
from seisgeo.declarations import result_in_words
from seisgeo.errors import InputError
from seisgeo.log import Listener, Log
from seisgeo.options.declared import ZoningOptions
from seisgeo.plots.figures import translated
from seisgeo.products import maps
from seisgeo.products.events import EventLayer
from seisgeo.products.layers import Layer
from seisgeo.products.result import Export, Plot, Product
from seisgeo.products.run import REJECTED, Run
from seisgeo.products.steps import Finished, LeftOut, is_for_readers
from seisgeo.products.tables import LargeTable, Table
from seisgeo.running.publishing import save_run
from seisgeo.translations import speaking

_Part = TypeVar("_Part")
_REPR_WIDTH = 100


class NoteTaker(Listener):
    """Keeps a run's notes."""

    def __init__(self) -> None:
        self.notes: list[str] = []

    def note(self, text: str) -> None:
        self.notes.append(text)


class Result:
    """Everything that a tool found, in memory.

    Maps, layers, tables and plots are named by the stems of their files, as ``maps["C"]`` for C.tif. A zoning's include
    those of its steps, as ``maps["psha/pga"]``. Changing any of them does not change what ``save`` writes.
    """

    def __init__(self, run: Run, notes: Sequence[str] = (), *, part_of: Run | None = None) -> None:
        self._run = run
        self._notes = list(notes)
        whole = (part_of or run).result
        self._traces = whole.traces
        options = whole.choices.options
        self._language = options.language if isinstance(options, ZoningOptions) else "en"

    @property
    def tool(self) -> str:
        """The command's name."""
        return self._run.tool.name

    @cached_property
    def maps(self) -> Mapping[str, Map]:
        """The rasters."""
        makers = {
            name: partial(Map, product, run, self._traces, self._language)
            for name, product, run in self._products()
            if isinstance(product, maps.Map)
        }
        return self._named("map", makers)

    @cached_property
    def layers(self) -> Mapping[str, GeoDataFrame]:
        """The vector layers. One such as ``C_uncertain`` outlines the cells that are hatched on a map."""
        makers = {}
        for name, product, _ in self._products():
            if isinstance(product, Layer | EventLayer):
                makers[name] = partial(layer_as_frame, product)
            elif isinstance(product, maps.Map) and product.doubtful_cells.size:
                makers[f"{name}_uncertain"] = partial(hatching_as_frame, product)
        return self._named("layer", makers)

    @cached_property
    def tables(self) -> Mapping[str, pd.DataFrame]:
        """The tables. ``rejected`` lists the catalog's rows that were left out."""
        makers = {
            name: partial(table_as_frame, product)
            for name, product, _ in self._products()
            if isinstance(product, Table | LargeTable)
        }
        return self._named("table", makers)

    @cached_property
    def plots(self) -> Mapping[str, Figure]:
        """The matplotlib figures of the tool's checks. Each is drawn when it is first asked for."""
        makers = {
            name: partial(_draw, product, self._language)
            for name, product, _ in self._products()
            if isinstance(product, Plot)
        }
        return self._named("plot", makers)

    @cached_property
    def steps(self) -> Mapping[str, "Result"]:
        """The results of a zoning's steps. For one that was left out, the ``KeyError`` gives the reason."""
        return self._named("step", {step: partial(Result, run, part_of=self._run) for step, run in self._step_runs()})

    @property
    def figures(self) -> dict[str, Any]:
        """The numbers and verdicts, as under ``results`` in summary.json. None stands for no value."""
        return self._run.figures

    @property
    def parameters(self) -> dict[str, Any]:
        """Every option as it was used. An input in memory is given by its name."""
        return self._run.parameters

    @property
    def chosen(self) -> dict[str, Any]:
        """The options that were derived from the data, with their values. ``notes`` gives the reasons."""
        parameters = self.parameters
        return {name: parameters[name] for name in self._run.result.choices.from_data}

    @property
    def warnings(self) -> list[str]:
        """What may make the results wrong."""
        return [in_python(text, self._run.tool) for text in self._run.warnings]

    @property
    def notes(self) -> list[str]:
        """What was read, chosen and found, and what ``save`` did with earlier files."""
        return [in_python(text, self._run.tool) for text in self._notes]

    def save(self, folder: str | PathLike[str]) -> Path:
        """Write the folder that the command writes, and return its path.

        Only files that seisgeo wrote are replaced. A zoning also writes the data that it was given in memory, under
        inputs/, so that its zoning.toml can be run again.
        """
        path = Path(folder).expanduser()
        taker = NoteTaker()
        try:
            save_run(self._run, path, Log(taker))
        except InputError as error:
            raise type(error)(in_python(str(error), self._run.tool)) from None
        self._notes += taker.notes
        return path

    def __repr__(self) -> str:
        tool = self._run.tool
        figures = self.figures
        names = {
            "steps": list(self.steps),
            "maps": list(self.maps),
            "layers": list(self.layers),
            "tables": list(self.tables),
            "plots": list(self.plots),
            "only in save": [product.file for product in self._run.products if isinstance(product, Export)],
            "chosen": [f"{name}={value}" for name, value in self.chosen.items()],
        }
        lines = [
            f"{figure.label}: {result_in_words(figure, figures[figure.name])}"
            for figure in tool.results
            if figure.name in figures
        ]
        lines += [f"{kind}: {', '.join(listed)}" for kind, listed in names.items() if listed]
        lines += [f"warning: {text}" for text in self.warnings]
        wrapper = textwrap.TextWrapper(_REPR_WIDTH, "  ", "      ", break_on_hyphens=False)
        return "\n".join([f"<Result of {tool.module}>", *map(wrapper.fill, lines)])

    def _step_runs(self) -> Iterator[tuple[str, Run]]:
        for step, outcome in self._run.result.steps.items():
            if is_for_readers(step) and isinstance(outcome, Finished) and outcome.run:
                yield step, outcome.run

    def _products(self) -> Iterator[tuple[str, Product, Run]]:
        """Each product with its name, and the run that made it."""
        for product in self._run.products:
            yield PurePosixPath(product.file).stem, product, self._run
        for step, run in self._step_runs():
            for product in run.products:
                if product.file != REJECTED:  # The zoning lists those rows once.
                    yield f"{step}/{PurePosixPath(product.file).stem}", product, run

    def _named(self, kind: str, makers: Mapping[str, Callable[[], _Part]]) -> Named[_Part]:
        left_out = {
            step: in_python(outcome.reason, self._run.tool)
            for step, outcome in self._run.result.steps.items()
            if isinstance(outcome, LeftOut)
        }
        return Named(kind, makers, left_out)


def _draw(plot: Plot, language: str) -> Figure:
    with speaking(language):
        figure = translated(plot.draw())
    # A notebook knows how to show a figure only once pyplot has drawn one, unless the figure offers this method.
    figure._repr_png_ = partial(_as_png, figure)  # type: ignore[attr-defined]
    return figure


def _as_png(figure: Figure) -> bytes:
    png = io.BytesIO()
    figure.savefig(png, format="png")
    return png.getvalue()
