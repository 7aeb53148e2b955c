"""Colour scales, shared by the QGIS styles and the previews."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import BoundaryNorm, Colormap, ListedColormap, LogNorm, Normalize, to_hex
from matplotlib.ticker import MaxNLocator

from seisgeo.arrays import Floats, Integers
from seisgeo.declarations.shaking import NUMERALS

_LOWEST_PERCENT_LEFT_OUT = 2
_STEP_OF_A_FLAT_MAP = 0.1
_FINEST_STEP = 1e-6
_ROUNDING_SLACK = 1e-9  # So that 0.3 / 0.1 counts as 3.
_DECIMALS = 9  # So that 3 × 0.1 is 0.3.
_HEADROOM = 1.001  # Keeps the highest value inside a logarithmic scale.
_LEAST_RATIO = 10  # Of its ends.
_MOST_DECADES = 9
_SHADES = 256
_MOST_STEPS = 11  # Of a legend.
_LEADING_DIGITS = ((4, (1, 2, 5)), (6, (1, 3)), (math.inf, (1,)))  # Of its values, by the most decades that they suit.
_NEAR_END = 0.02  # A round value within this share of an end would repeat it.

# The usual ranges of the quantities whose maps can be nearly flat.
USUAL_B = (0.6, 1.4)
USUAL_DIMENSIONS = (0.8, 1.8)
USUAL_ACTIVITIES = (-2.0, 0.0)
USUAL_MAGNITUDES = (4.0, 7.0)


@dataclass(frozen=True)
class Scale:
    """A perceptually uniform matplotlib ramp between two round values, or a set of classes."""

    ramp: str
    low: float
    high: float
    logarithmic: bool = False
    classes: tuple[str, ...] = ()  # Colours in place of the ramp.
    breaks: tuple[float, ...] = ()  # The least value of each class but the first.
    names: tuple[str, ...] = ()  # Of the classes, if they are whole numbers from 1.

    @classmethod
    def fitting(
        cls,
        values: Floats | Integers,
        ramp: str,
        *,
        logarithmic: bool = False,
        top_percent: float = 2,
        spanning: tuple[float, float] | None = None,
    ) -> "Scale":
        """Round limits that hold all but the lowest 2% and the highest ``top_percent``, which would wash the map out.

        They span at least ``spanning``, the usual range of the quantity, so that noise does not fill the ramp.
        """
        shown = values[np.isfinite(values)]
        if logarithmic:
            shown = shown[shown > 0]
        low, high = np.percentile(shown, [_LOWEST_PERCENT_LEFT_OUT, 100 - top_percent]) if shown.size else (1.0, 1.0)
        if logarithmic:
            low = min(low, high / _LEAST_RATIO)
            return cls(ramp, *_to_one_digit(low, high * _HEADROOM), logarithmic=True)
        if spanning:
            low, high = min(low, spanning[0]), max(high, spanning[1])
        return cls(ramp, *_to_round_steps(low, high))

    @property
    def norm(self) -> Normalize:
        """Takes values to the range 0 to 1, or to the numbers of their classes."""
        if self.classes:
            return BoundaryNorm([self.low, *self.breaks, self.high], len(self.classes), clip=True)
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

    @property
    def labels(self) -> list[str]:
        """Of the classes."""
        if self.names:
            return list(self.names)
        between = (f"{low:g}–{high:g}" for low, high in pairwise(self.breaks))
        return [f"< {self.breaks[0]:g}", *between, f"≥ {self.breaks[-1]:g}"]

    def stops(self, count: int) -> list[tuple[float, str]]:
        """Values and their colours, evenly spaced in colour."""
        return self._with_colours((np.geomspace if self.logarithmic else np.linspace)(self.low, self.high, count))

    def round_stops(self) -> list[tuple[float, str]]:
        """The same at its ends and at round values between them, for a legend."""
        if self.logarithmic:
            decades = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)))
            digits = next(digits for most, digits in _LEADING_DIGITS if len(decades) <= most)
            ticks = np.array([float(f"{digit}e{decade}") for decade in decades for digit in digits])
        else:
            ticks = np.round(MaxNLocator(_MOST_STEPS, steps=[1, 2, 2.5, 5]).tick_values(self.low, self.high), _DECIMALS)
        places = np.asarray(self.norm(ticks))
        inner = ticks[(places > _NEAR_END) & (places < 1 - _NEAR_END)]
        return self._with_colours(np.array([self.low, *inner, self.high]))

    def _with_colours(self, values: Floats) -> list[tuple[float, str]]:
        colours = self.colours(np.clip(self.norm(values), 0, 1))
        return [(float(value), to_hex(colour)) for value, colour in zip(values, colours, strict=True)]


def _power_of_ten_below(value: float) -> float:
    return 10.0 ** math.floor(math.log10(value))


def _to_one_digit(low: float, high: float) -> tuple[float, float]:
    """Widen a range to ends such as 0.003 and 70."""
    low_unit = _power_of_ten_below(low)
    high_unit = _power_of_ten_below(high)
    lowest_allowed = high_unit / 10**_MOST_DECADES
    return max(math.floor(low / low_unit) * low_unit, lowest_allowed), math.ceil(high / high_unit) * high_unit


def _to_round_steps(low: float, high: float) -> tuple[float, float]:
    """Widen a range to multiples of a power of ten, of which it spans at least two."""
    step = _power_of_ten_below(_STEP_OF_A_FLAT_MAP if high == low else max((high - low) / 2, _FINEST_STEP))
    first = math.floor(low / step + _ROUNDING_SLACK)
    last = max(math.ceil(high / step - _ROUNDING_SLACK), first + 1)
    return round(first * step, _DECIMALS), round(last * step, _DECIMALS)


# Shaking has the same classes on every map. They darken steadily, so that their order needs no colour vision, and
# none is blue, which is left to the sea.
_COLOURS_OF_DEGREES = "#ffffff #fefef8 #fbfbec #f5f7da #e9f3bf #fbee8c #fec95a #fb9438 #e14b2b #ad1430 #6d0f4e #2b0a3d"
INTENSITY = Scale(
    "",
    0.5,
    12.5,
    classes=tuple(_COLOURS_OF_DEGREES.split()),
    breaks=tuple(degree - 0.5 for degree in range(2, len(NUMERALS) + 1)),
    names=NUMERALS,
)
_COLOURS_OF_G = (
    "#ffffff #f8f9e6 #ecf4c4 #fbee8c #fedb6b #febb4e #fb9438 #f0642c #d7352a #ad1430 #7f0f47 #540f54 #2b0a3d"
)
ACCELERATION = Scale(
    "",
    0,
    3,
    classes=tuple(_COLOURS_OF_G.split()),
    breaks=(0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.6, 0.8, 1.2, 2),
)
