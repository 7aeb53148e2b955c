"""Colour scales, shared by the QGIS styles and the previews."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import Colormap, ListedColormap, LogNorm, Normalize, to_hex

from seisgeo.arrays import Floats, Integers

_LOWEST_PERCENT_LEFT_OUT = 2
_STEP_OF_A_FLAT_MAP = 0.1
_FINEST_STEP = 1e-6
_ROUNDING_SLACK = 1e-9  # So that 0.3 / 0.1 counts as 3.
_DECIMALS = 9  # So that 3 × 0.1 is 0.3.
_HEADROOM = 1.001  # Keeps the highest value inside a logarithmic scale.
_SHADES = 256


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
        cls,
        values: Floats | Integers,
        ramp: str,
        *,
        logarithmic: bool = False,
        top_percent: float = 2,
        decades: int = 9,
    ) -> "Scale":
        """Round limits that hold all but the lowest 2% and the highest ``top_percent``, which would wash the map out.

        A logarithmic scale starts at most so many ``decades`` below the power of ten of its highest value.
        """
        shown = values[np.isfinite(values)]
        if logarithmic:
            shown = shown[shown > 0]
        low, high = np.percentile(shown, [_LOWEST_PERCENT_LEFT_OUT, 100 - top_percent]) if shown.size else (1.0, 1.0)
        if logarithmic:
            return cls(ramp, *_to_one_digit(low, high * _HEADROOM, decades), logarithmic=True)
        return cls(ramp, *_to_round_steps(low, high))

    @property
    def norm(self) -> Normalize:
        """Takes values to the range 0 to 1."""
        return (LogNorm if self.logarithmic else Normalize)(self.low, self.high)

    @property
    def colours(self) -> Colormap:
        """Takes the range 0 to 1 to colours."""
        if self.classes:
            return ListedColormap(self.classes)
        return ListedColormap(colormaps[self.ramp](np.linspace(*self._part_used, _SHADES)))

    @property
    def _part_used(self) -> tuple[float, float]:
        """A ramp's darkest end is left off, so that faults can be drawn over it."""
        if self.ramp.startswith("RdBu"):  # Both of its ends are dark.
            return 0.05, 0.95
        return (0.0, 0.85) if self.ramp.endswith("_r") else (0.15, 1.0)

    def stops(self, count: int = 11) -> list[tuple[float, str]]:
        """Values and their colours, evenly spaced in colour."""
        values = (np.geomspace if self.logarithmic else np.linspace)(self.low, self.high, count)
        colours = self.colours(np.linspace(0, 1, count))
        return [(float(value), to_hex(colour)) for value, colour in zip(values, colours, strict=True)]


def _power_of_ten_below(value: float) -> float:
    return 10.0 ** math.floor(math.log10(value))


def _to_one_digit(low: float, high: float, decades: int) -> tuple[float, float]:
    """Widen a range to ends such as 0.003 and 70."""
    low_unit = _power_of_ten_below(low)
    high_unit = _power_of_ten_below(high)
    lowest_allowed = high_unit / 10**decades
    return max(math.floor(low / low_unit) * low_unit, lowest_allowed), math.ceil(high / high_unit) * high_unit


def _to_round_steps(low: float, high: float) -> tuple[float, float]:
    """Widen a range to multiples of a power of ten, of which it spans at least two."""
    step = _power_of_ten_below(_STEP_OF_A_FLAT_MAP if high == low else max((high - low) / 2, _FINEST_STEP))
    first = math.floor(low / step + _ROUNDING_SLACK)
    last = max(math.ceil(high / step - _ROUNDING_SLACK), first + 1)
    return round(first * step, _DECIMALS), round(last * step, _DECIMALS)


NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
# The customary blue, green, yellow and red, darkening steadily from VI up so that the order needs no colour vision.
_COLOURS_OF_DEGREES = "#ffffff #f3f6fc #e3ebf8 #cfe3f2 #c4e8e0 #f7f3a6 #f8cf62 #f09a3e #dd5a2c #b0242b #741334 #3b0f33"
INTENSITY = Scale("", 0.5, 12.5, classes=tuple(_COLOURS_OF_DEGREES.split()))
