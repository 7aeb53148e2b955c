"""Colour scales, shared by the QGIS styles and the previews."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import Colormap, ListedColormap, LogNorm, Normalize, to_hex

from seisgeo.arrays import Floats


@dataclass(frozen=True)
class Scale:
    """A perceptually uniform matplotlib ramp between two round values."""

    ramp: str
    low: float
    high: float
    logarithmic: bool = False
    classes: tuple[str, ...] = ()  # In place of the ramp: a colour for each whole number from 1.

    @classmethod
    def fitting(
        cls, values: Floats, ramp: str, *, logarithmic: bool = False, spared: float = 2, decades: int = 9
    ) -> "Scale":
        """Round limits that hold all but the lowest 2% and the highest ``spared``%, which would wash the map out."""
        shown = values[np.isfinite(values) & ((values > 0) | (not logarithmic))]
        low, high = np.percentile(shown, [2, 100 - spared]) if shown.size else (1.0, 1.0)
        if logarithmic:
            bottom, top = (10.0 ** math.floor(math.log10(limit)) for limit in (low, high * 1.001))
            return cls(
                ramp,
                max(math.floor(low / bottom) * bottom, top / 10**decades),
                math.ceil(high * 1.001 / top) * top,
                True,
            )
        step = 10.0 ** math.floor(math.log10(max((high - low) / 2, 0.1 if high == low else 1e-6)))
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        return cls(ramp, round(first * step, 9), round(max(last, first + 1) * step, 9))

    @property
    def norm(self) -> Normalize:
        """Values to the range 0 to 1."""
        return (LogNorm if self.logarithmic else Normalize)(self.low, self.high)

    @property
    def _part(self) -> tuple[float, float]:
        """A ramp's darkest end is left off, so that faults can be drawn over it."""
        if self.ramp.startswith("RdBu"):
            return 0.05, 0.95
        return (0.0, 0.85) if self.ramp.endswith("_r") else (0.15, 1.0)

    @property
    def colours(self) -> Colormap:
        """From the range 0 to 1."""
        return (
            ListedColormap(self.classes)
            if self.classes
            else ListedColormap(colormaps[self.ramp](np.linspace(*self._part, 256)))
        )

    def stops(self, count: int = 11) -> list[tuple[float, str]]:
        """Values and their colours, evenly spaced in colour."""
        values = (np.geomspace if self.logarithmic else np.linspace)(self.low, self.high, count)
        colours = self.colours(np.linspace(0, 1, count))
        return [(float(value), to_hex(colour)) for value, colour in zip(values, colours, strict=True)]


NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
# The customary blue, green, yellow and red, darkening steadily from VI up so that the order needs no colour vision.
_DEGREES = "#ffffff #f3f6fc #e3ebf8 #cfe3f2 #c4e8e0 #f7f3a6 #f8cf62 #f09a3e #dd5a2c #b0242b #741334 #3b0f33"
INTENSITY = Scale("", 0.5, 12.5, classes=tuple(_DEGREES.split()))
