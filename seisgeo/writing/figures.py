"""What all pictures share."""

from pathlib import Path

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

DPI = 110
INK, ACCENT, MUTED = "#27476e", "#c8451d", "#9aa3ad"


def new_figure(width: float, height: float) -> Figure:
    """A figure of this many inches that needs no screen and no global state."""
    figure = Figure((width, height), dpi=DPI)
    FigureCanvasAgg(figure)
    return figure


def save_figure(figure: Figure, path: Path) -> None:
    """Write a PNG, favouring speed over size."""
    figure.savefig(path, dpi=DPI, pil_kwargs={"compress_level": 3})


def literal(text: str) -> str:
    """A user's text, kept from being read as a formula."""
    return text.replace("$", r"\$")


def degrees(value: float, positive: str, negative: str) -> str:
    """A longitude or latitude such as 175°W."""
    value = round((value + 180) % 360 - 180, 6)
    return f"{abs(value):g}°" + ("" if abs(value) in (0, 180) else positive if value > 0 else negative)
