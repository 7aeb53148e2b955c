"""One finished run of a tool: its result, and an account of how it came about."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from seisgeo import __version__
from seisgeo.declarations import InMemory, Tool
from seisgeo.geometry.field import Field
from seisgeo.products.events import EventLayer
from seisgeo.products.layers import Layer
from seisgeo.products.maps import Map, crs_of, transform_of
from seisgeo.products.result import Product, Result
from seisgeo.products.tables import Table
from seisgeo.reading.events import NOT_AN_EARTHQUAKE
from seisgeo.reading.memory import LayerInMemory, RasterInMemory
from seisgeo.reading.table import Rejection

SUMMARY_FORMAT = 1
REJECTED = "rejected.csv"


@dataclass
class Provenance:
    """What was read. A run's loader fills it in."""

    inputs: list[dict[str, str]] = field(default_factory=list)  # The parameter, path and sha256 of each file.
    catalogs: list[dict[str, Any]] = field(default_factory=list)  # The format, columns and events of each.
    rejections: list[Rejection] = field(default_factory=list)
    always_lists_rejections: bool = False  # Whether rejected.csv is written even if it has no row.


@dataclass(frozen=True)
class Run:
    """``seconds`` are those of the phases ``read`` and ``compute``."""

    tool: Tool
    result: Result
    provenance: Provenance
    warnings: Sequence[str]
    seconds: Mapping[str, float]

    @property
    def parameters(self) -> dict[str, Any]:
        """Every option as used, in the types of JSON. An input in memory is given by its name."""
        return as_json(self.result.choices.as_used())

    @property
    def figures(self) -> dict[str, Any]:
        """The tool's figures, after those of reading its catalog."""
        figures: dict[str, object] = {}
        if self.provenance.catalogs:
            rejections = self.provenance.rejections
            figures["rejected"] = len(rejections)
            figures["not_earthquakes"] = sum(row.reason.startswith(NOT_AN_EARTHQUAKE) for row in rejections)
        return as_json(figures | self.result.figures)

    @property
    def products(self) -> list[Product]:
        """The tool's products, and the rows that were left out in reading."""
        products = list(self.result.products)
        if self.provenance.rejections or self.provenance.always_lists_rejections:
            products.append(Table(REJECTED, Rejection._fields, self.provenance.rejections))
        return products

    @property
    def maps(self) -> list[Map]:
        """Those of its products that are rasters."""
        return [product for product in self.result.products if isinstance(product, Map)]

    def raster_tags(self, shown: Map) -> dict[str, str]:
        """What a raster says of its origin. Paths and threads are left out, so that equal runs give equal files."""
        tool = self.result.choices.options.tool
        of_this_machine = {"threads", *(parameter.name for parameter in tool.parameters if parameter.is_file)}
        used = {
            name: value for name, value in self.parameters.items() if name not in of_this_machine and value is not None
        }
        return {
            "description": shown.output.label,
            "unit": shown.output.unit,
            "tool": tool.name,
            "version": __version__,
            "parameters": json.dumps(used),
            "note": shown.note,
            **shown.tags,
        }

    def as_input(self, file: str, name: str) -> RasterInMemory | LayerInMemory:
        """A map or layer as another tool would read it from its file. Messages and summaries call it ``name``."""
        product = next(product for product in self.result.products if product.file == file)
        if isinstance(product, Map):
            values = product.values.astype(np.float64)
            tags = {key.lower(): text for key, text in self.raster_tags(product).items() if text}
            return RasterInMemory(name, Field(values, transform_of(product.grid), crs_of(product.grid), tags))
        layer = product.as_layer() if isinstance(product, EventLayer) else product
        assert isinstance(layer, Layer), f"{file} is no map and no layer"
        shapes = shapely.from_wkb(layer.wkb_array().to_numpy(zero_copy_only=False))
        return LayerInMemory(name, "GPKG", layer.field_table(), shapes, layer.crs)

    def summary(self) -> dict[str, Any]:
        """The contents of summary.json, but for the list of files and the time that writing them takes."""
        summary: dict[str, object] = {
            "format_version": SUMMARY_FORMAT,
            "tool": self.tool.name,
            "version": __version__,
            "parameters": self.parameters,
            "chosen": self.result.choices.from_data,
            "inputs": self.provenance.inputs,
        }
        if self.provenance.catalogs:
            summary["read"] = self.provenance.catalogs
        if self.maps:
            summary["maps"] = {
                shown.output.name: {"unit": shown.output.unit, "note": shown.note} for shown in self.maps
            }
        summary |= self.result.details
        summary["warnings"] = self.warnings
        summary["seconds"] = {phase: round(seconds, 4) for phase, seconds in self.seconds.items()}
        summary["results"] = self.figures
        return as_json(summary)


def as_json(value: Any) -> Any:
    """A value in the types of JSON, which has null for a number that is not finite."""
    if isinstance(value, InMemory):
        return value.name
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_json(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
