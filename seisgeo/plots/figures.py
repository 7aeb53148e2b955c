"""What all pictures share."""

import io
import math
from collections.abc import Callable, Iterator

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter

from seisgeo.arrays import Integers
from seisgeo.geometry import Extent
from seisgeo.geometry.sphere import degrees_in_words
from seisgeo.translations import translate

DPI = 110


def new_figure(width: float, height: float) -> Figure:
    """A figure of this many inches that needs no screen and no global state."""
    figure = Figure((width, height), dpi=DPI)
    FigureCanvasAgg(figure)
    return figure


def translated(figure: Figure) -> Figure:
    """The figure, with its texts put into the language being spoken."""
    for text in _texts(figure):
        text.set_text(translate(text.get_text()))
    return figure


def render_png(draw: Callable[[], Figure]) -> bytes:
    """Draw a figure as a PNG in the language being spoken, favouring speed over size."""
    png = io.BytesIO()
    translated(draw()).savefig(png, format="png", dpi=DPI, pil_kwargs={"compress_level": 3})
    return png.getvalue()


def _texts(artist: Artist) -> Iterator[Text]:
    """Without the ticks' labels: asking for those builds the ticks, which would add a third to the time."""
    if isinstance(artist, Text):
        yield artist
    for child in [artist.label] if isinstance(artist, Axis) else artist.get_children():
        yield from _texts(child)


def literal(text: str) -> str:
    """A user's text, kept from being read as a formula."""
    return text.replace("$", r"\$")


def panels(count: int, columns: int = 0, size: tuple[float, float] = (4.3, 3.5)) -> tuple[Figure, list[Axes]]:
    """A figure of ``count`` panels of ``size`` inches each. Fixed margins halve the time to draw it."""
    columns = columns or min(count, 3 if count <= 9 else 4)
    rows, (width, height) = math.ceil(count / columns), size
    figure = new_figure(columns * width, rows * height)
    boxes = (
        ((k % columns * width + 0.85, (rows - 1 - k // columns) * height + 0.6), (width - 1.05, height - 1.0))
        for k in range(count)
    )
    whole = np.array(figure.get_size_inches())
    return figure, [figure.add_axes((*(corner / whole), *(sides / whole))) for corner, sides in boxes]


def thinned(count: int, most: int = 20_000) -> Integers:
    """Evenly spaced numbers of no more points than a picture can show."""
    return np.arange(0, count, 1 + count // most)


def label_degrees(axes: Axes, box: Extent) -> None:
    """Make a panel a small map: true to shape at its middle, with hemispheres on its ticks."""
    axes.set_aspect(1 / max(math.cos(math.radians((box.south + box.north) / 2)), 0.1), adjustable="datalim")
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: degrees_in_words(value, "E", "W")))
    axes.yaxis.set_major_formatter(
        FuncFormatter(lambda value, _: degrees_in_words(value, "N", "S") if abs(value) <= 90 else "")
    )
    axes.locator_params(nbins=6)
