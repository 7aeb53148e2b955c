"""How QGIS is to draw a vector layer."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from seisgeo.products.scale import Scale

Symbol = Literal["marker", "line", "fill", "outline", "hatch"]


@dataclass(frozen=True)
class Graduated:
    """Classes of a numeric field. With ``sized``, there is a class for each unit, and markers grow with it."""

    symbol: Symbol
    field: str
    scale: Scale
    unit: str = ""
    sized: bool = False


@dataclass(frozen=True)
class Categories:
    """One colour for each value of a field. Later ones are drawn on top."""

    symbol: Symbol
    field: str
    colours: Mapping[str, str]


@dataclass(frozen=True)
class Plain:
    """One symbol for all features."""

    symbol: Symbol
    colour: str


Style = Graduated | Categories | Plain
