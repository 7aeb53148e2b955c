"""Inputs that are already in memory: a notebook's data, or what one step of a zoning hands to the next."""

from collections.abc import Mapping
from dataclasses import dataclass

import pyarrow as pa

from seisgeo.arrays import Shapes
from seisgeo.declarations import InMemory
from seisgeo.geometry.field import Field


@dataclass(frozen=True, eq=False)
class LayerInMemory(InMemory):
    """A vector layer or a plain table. It is understood exactly as a file with these fields would be."""

    format: str  # What the account of the reading calls it.
    fields: pa.Table
    shapes: Shapes | None  # None for a table without geometry.
    crs: str | None


@dataclass(frozen=True, eq=False)
class FileInMemory(InMemory):
    """The contents of a catalog's file, such as the QuakeML that ObsPy writes."""

    data: bytes
    suffix: str  # Such as .xml, in case it is saved.


@dataclass(frozen=True, eq=False)
class RasterInMemory(InMemory):
    """One band, with its tags in lower case."""

    field: Field


@dataclass(frozen=True, eq=False)
class FolderInMemory(InMemory):
    """The maps of an earlier run, by their files' names."""

    rasters: Mapping[str, RasterInMemory]
