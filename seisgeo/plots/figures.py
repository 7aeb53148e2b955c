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
from PIL import Image

from seisgeo.arrays import Integers
from seisgeo.geometry import Extent
from seisgeo.geometry.sphere import degrees_in_words
from seisgeo.translations import translate

DPI = 110
_PNG_EFFORT = 3  # Of zlib's 9, which favours speed over size.
# The room round each panel for its ticks, labels and title, in inches.
_PANEL_LEFT = 0.85
_PANEL_BELOW = 0.6
_PANEL_LEFT_AND_RIGHT = 1.05
_PANEL_BELOW_AND_ABOVE = 1.0
_LEAST_SQUEEZE = 0.1  # Near a pole, where a degree of longitude shrinks to nothing.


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


def _texts(artist: Artist) -> Iterator[Text]:
    """Without the ticks' labels: asking for those builds the ticks, which would add a third to the time."""
    if isinstance(artist, Text):
        yield artist
    for child in [artist.label] if isinstance(artist, Axis) else artist.get_children():
        yield from _texts(child)


def render_png(draw: Callable[[], Figure]) -> bytes:
    """Draw a figure as a PNG, in the language being spoken."""
    canvas = FigureCanvasAgg(translated(draw()))
    canvas.draw()
    return encode_png(canvas)


def encode_png(canvas: FigureCanvasAgg) -> bytes:
    """What has been drawn on a canvas."""
    png = io.BytesIO()
    opaque = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    opaque.save(png, "PNG", compress_level=_PNG_EFFORT, dpi=(DPI, DPI))
    return png.getvalue()


def literal(text: str) -> str:
    """A user's text, kept from being read as a formula."""
    return text.replace("$", r"\$")


def panels(count: int, columns: int = 0, size: tuple[float, float] = (4.3, 3.5)) -> tuple[Figure, list[Axes]]:
    """A figure of ``count`` panels of ``size`` inches each. Fixed margins halve the time to draw it."""
    columns = columns or min(count, 3 if count <= 9 else 4)
    rows = math.ceil(count / columns)
    width, height = size
    figure = new_figure(columns * width, rows * height)
    page = figure.get_size_inches()
    sides = np.array([width - _PANEL_LEFT_AND_RIGHT, height - _PANEL_BELOW_AND_ABOVE])
    axes = []
    for number in range(count):
        row, column = divmod(number, columns)
        corner = np.array([column * width + _PANEL_LEFT, (rows - 1 - row) * height + _PANEL_BELOW])
        axes.append(figure.add_axes((*(corner / page), *(sides / page))))
    return figure, axes


def thinned(count: int, most: int = 20_000) -> Integers:
    """Evenly spaced numbers of no more points than a picture can show."""
    return np.arange(0, count, 1 + count // most)


def label_degrees(axes: Axes, box: Extent) -> None:
    """Make a panel a small map: true to shape at its middle, with hemispheres on its ticks."""

    def latitude(value: float, _: int) -> str:
        return degrees_in_words(value, "N", "S") if abs(value) <= 90 else ""

    squeeze = max(math.cos(math.radians((box.south + box.north) / 2)), _LEAST_SQUEEZE)
    axes.set_aspect(1 / squeeze, adjustable="datalim")
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: degrees_in_words(value, "E", "W")))
    axes.yaxis.set_major_formatter(FuncFormatter(latitude))
    axes.locator_params(nbins=6)
