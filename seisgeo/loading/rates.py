"""Loading maps of λ and b, with the checks that they are what they are given as."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple, Protocol

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.declarations import InMemory
from seisgeo.errors import InputError
from seisgeo.geometry.field import Field
from seisgeo.loading.earlier_runs import made_with
from seisgeo.loading.loader import Loader
from seisgeo.loading.rasters import load_raster, number_tag
from seisgeo.options import Source

_MAX_B = 5.0
_SAME_CELL = 1e-3
_SAME_MAGNITUDE = 1e-6
# The tags that a deep layer must have: what each means, and its limits.
_TAGS_OF_LAYER = {
    "depth_km": ("the layer's depth in km", 1, 800),
    "mc": ("the magnitude from which it counts events", -3, 10),
    "b_regional": ("the layer's b", 0.01, _MAX_B),
    "max_mag": ("the layer's cap on magnitude", 3, 10),
}


@dataclass(frozen=True, match_args=False)
class RateOptions(Protocol):
    """What the user may say of a rate whose raster does not say it."""

    mc: float | None
    b_value: float | None


class RateParameters(NamedTuple):
    """The names of the two parameters that give a rate and its b."""

    rate: Literal["rate", "other_rate", "deep_rate"]
    b_map: Literal["b_map", "other_b_map", "deep_b_map"]


MAIN_RATE = RateParameters("rate", "b_map")
OTHER_RATE = RateParameters("other_rate", "other_b_map")


@dataclass(frozen=True)
class Rates:
    """Events a year in each cell of ``field``, and the b of its ``cells`` if that is known."""

    field: Field
    b: Floats | None
    mc: float
    threshold: float  # The true magnitude from which a rounded one reached ``mc``.

    @property
    def yearly(self) -> Floats:
        """The rate of each of the field's ``cells``."""
        return self.field.values.ravel()[self.field.cells]

    def required_b(self, purpose: str) -> Floats:
        """``b``, or the error that ``purpose`` needs it."""
        if self.b is None:
            raise InputError(f"{purpose} needs b. Give --b-map, such as the b_value.tif of regime, or one --b-value.")
        return self.b


@dataclass(frozen=True)
class DeepRates:
    """The rates of a layer of deep events, with its typical depth and its cap on magnitude."""

    rates: Rates
    depth_km: float
    max_mag: float


def load_rates(
    rate: Source, b_map: Source | None, options: RateOptions, loader: Loader, names: RateParameters = MAIN_RATE
) -> Rates:
    """λ with the magnitude that it counts from, and b at the centres of its cells."""
    field = load_raster(names.rate, rate, loader)
    flag = loader.flag(names.rate)
    _check_is_rate(field, flag)
    _warn_if_resampled(field, flag, loader)

    tagged_mc = number_tag(field, "mc", "min_mag")
    mc = options.mc if tagged_mc is None else tagged_mc
    if mc is None:
        raise InputError(f"{flag} does not say from which magnitude it counts events. Give that Mc with --mc.")
    if names == MAIN_RATE and options.mc is not None and abs(mc - options.mc) > _SAME_MAGNITUDE:
        raise InputError(f"--mc is {options.mc:g}, but {flag} counts events from M {mc:g}. Leave --mc out.")
    threshold = number_tag(field, "mc_threshold")

    b: Floats | None
    if b_map:
        b = _mapped_b(field, load_raster(names.b_map, b_map, loader), options.b_value, loader, names)
    else:
        b = _uniform_b(field, options.b_value, loader, names)
    return Rates(field, b, mc, mc if threshold is None else threshold)


def load_deep_rates(source: Source, b_map: Source | None, loader: Loader) -> DeepRates:
    """One raster of ``--deep-rate``, whose tags say all about its layer, and perhaps its map of b."""
    field = load_raster("deep_rate", source, loader)
    subject = f"{loader.flag('deep_rate')} {source.name if isinstance(source, InMemory) else Path(source).name}"
    _check_is_rate(field, subject)
    _warn_if_resampled(field, subject, loader)
    tags = {name: _layer_tag(field, name, subject) for name in _TAGS_OF_LAYER}
    threshold = number_tag(field, "mc_threshold")
    b: Floats = np.full(field.cells.size, tags["b_regional"])
    if b_map:
        names = RateParameters("deep_rate", "deep_b_map")
        b = _mapped_b(field, load_raster(names.b_map, b_map, loader), tags["b_regional"], loader, names)
    rates = Rates(field, b, tags["mc"], tags["mc"] if threshold is None else threshold)
    return DeepRates(rates, tags["depth_km"], tags["max_mag"])


def _layer_tag(field: Field, name: str, subject: str) -> float:
    meaning, low, high = _TAGS_OF_LAYER[name]
    value = number_tag(field, name)
    if value is None:
        raise InputError(
            f"{subject} has no tag {name} with {meaning}. "
            "Give a deep layer of regime, such as lambda_layer2.tif, or add the tag."
        )
    if not low <= value <= high:
        raise InputError(f"{subject} has {name} = {value:g}; {meaning} must be from {low:g} to {high:g}.")
    return value


def _check_is_rate(field: Field, flag: str) -> None:
    if field.tags.get("tool") and "cell" not in field.tags.get("unit", "cell"):
        raise InputError(f"{flag} is a map of {field.tags.get('description')!r}. Give the lambda.tif of regime.")
    lowest = np.nanmin(field.values)
    highest = np.nanmax(field.values)
    if lowest < 0 or not highest > 0:
        raise InputError(
            f"{flag} has values from {lowest:g} to {highest:g}. "
            "It must hold events a year in each cell, not their logarithm; check its nodata."
        )


def _warn_if_resampled(field: Field, flag: str, loader: Loader) -> None:
    """A GIS and xarray keep a raster's tags when they resample it, but not its sum."""
    made_on = made_with(field).cell
    grid = field.grid() if made_on else None
    if made_on and grid and not math.isclose(grid.cell, made_on, rel_tol=_SAME_CELL):
        loader.log.warn(
            f"{flag} was made on cells of {made_on:g}°, and now has cells of {grid.cell:g}°. "
            f"It holds events in each cell, so unless its sum was kept, it is {(made_on / grid.cell) ** 2:.3g} times "
            "the true rate. Run regime with the cell that you need."
        )


def _uniform_b(rate: Field, b_value: float | None, loader: Loader, names: RateParameters) -> Floats | None:
    b = b_value or number_tag(rate, "b_regional")
    if b and not b_value:
        loader.log.note(f"Without {loader.flag(names.b_map)}, b is the regional {b:.3g} everywhere.")
    return None if b is None else np.full(rate.cells.size, b)


def _mapped_b(rate: Field, b_map: Field, b_value: float | None, loader: Loader, names: RateParameters) -> Floats:
    flag = loader.flag(names.b_map)
    if b_map.tags.get("tool") and not b_map.tags.get("description", "b").lower().startswith("b"):
        raise InputError(f"{flag} is a map of {b_map.tags['description']!r}. Give the b_value.tif of regime.")
    cells = rate.cells
    b = b_map.at(*rate.points(cells))
    if (b_map.values.shape, b_map.transform) != (rate.values.shape, rate.transform):
        loader.log.note(f"{flag} is on another grid, and was read at the centres of the rate's cells.")

    active = rate.values.ravel()[cells] != 0
    impossible = active & ((b <= 0) | (b > _MAX_B))
    if impossible.any():
        raise InputError(
            f"{flag} has b = {b[impossible][0]:g}, and {impossible.sum():,} cells in all outside 0 to {_MAX_B:g}. "
            "Mend them, or make them nodata and give --b-value."
        )
    missing = active & np.isnan(b)
    if missing.any():
        if not b_value:
            raise InputError(
                f"{flag} has no value for {missing.sum():,} of the {cells.size:,} cells with a rate. "
                "Give --b-value for those."
            )
        loader.log.warn(f"{flag} has no value for {missing.sum():,} cells, which were given --b-value.")
        b[missing] = b_value
    return np.where(active, b, 1.0)  # Where the rate is 0, any b will do.
