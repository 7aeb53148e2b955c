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
from seisgeo.translations import translate
from seisgeo.translations.prose import in_degrees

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


def picture_of(canvas: FigureCanvasAgg) -> Image.Image:
    """What has been drawn on a canvas. It shares the canvas's memory."""
    return Image.fromarray(np.asarray(canvas.buffer_rgba()))


def encode_png(canvas: FigureCanvasAgg) -> bytes:
    """What has been drawn on a canvas."""
    png = io.BytesIO()
    opaque = picture_of(canvas).convert("RGB")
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


def degree_labels(*, is_latitude: bool) -> FuncFormatter:
    """For the ticks of a map, in the language being spoken when they are drawn."""

    def label(value: float, _: int) -> str:
        return "" if is_latitude and abs(value) > 90 else in_degrees(value, is_latitude=is_latitude)

    return FuncFormatter(label)


def label_degrees(axes: Axes, box: Extent) -> None:
    """Make a panel a small map: true to shape at its middle, with hemispheres on its ticks."""
    squeeze = max(math.cos(math.radians((box.south + box.north) / 2)), _LEAST_SQUEEZE)
    axes.set_aspect(1 / squeeze, adjustable="datalim")
    axes.xaxis.set_major_formatter(degree_labels(is_latitude=False))
    axes.yaxis.set_major_formatter(degree_labels(is_latitude=True))
    axes.locator_params(nbins=5)
    axes.tick_params(labelsize=8)
