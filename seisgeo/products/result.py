"""What a tool's ``compute`` returns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from seisgeo.options.choices import Choices
from seisgeo.products.drawn_lines import DrawnLines
from seisgeo.products.events import EventLayer
from seisgeo.products.layers import Layer
from seisgeo.products.maps import Map
from seisgeo.products.steps import Outcome
from seisgeo.products.tables import LargeTable, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A run's numbers and verdicts, by their keys under ``results`` in summary.json.
Figures = dict[str, object]


@dataclass(frozen=True)
class Plot:
    """A picture that is drawn only when it is wanted.

    ``draw`` may be sent to another process, so it is a ``functools.partial`` of a function in ``seisgeo.plots``.
    """

    file: str
    draw: Callable[[], "Figure"]


@dataclass(frozen=True)
class Export:
    """A file in another program's format. ``write`` is given its path."""

    file: str
    write: Callable[[Path], None]


Product = Map | Layer | EventLayer | Table | LargeTable | Plot | Export


@dataclass(frozen=True)
class Result:
    """Everything that a tool found, in memory."""

    figures: Figures
    products: Sequence[Product]
    choices: Choices
    details: Mapping[str, object] = field(default_factory=dict)  # Further keys of summary.json.
    traces: Sequence[DrawnLines] = ()  # Lines to draw over the previews of its maps.
    steps: Mapping[str, Outcome] = field(default_factory=dict)  # Of a tool that is composed of others.
