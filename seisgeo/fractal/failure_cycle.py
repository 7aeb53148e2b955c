"""The duration τ0 of the lithosphere's failure cycle, as the review of Nekrasova and Kossobokov (2020) gives it."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog
from seisgeo.fractal.censored import censored_dimension, censored_terms
from seisgeo.geometry.neighbours import sum_in_circles
from seisgeo.geometry.scan import Progress
from seisgeo.geometry.tree import positions
from seisgeo.recurrence.b_value import rounding_of

MIN_EVENTS = 50
_LN10 = math.log(10)


@dataclass(frozen=True)
class Source:
    """M = ``alpha``·lg(size in km) + ``beta``; τ0 is for magnitudes within ``half_width`` of ``magnitude``."""

    magnitude: float = 7.5
    alpha: float = 2.0
    beta: float = 4.0
    half_width: float = 0.5

    @property
    def size_km(self) -> float:
        """l0."""
        return 10 ** ((self.magnitude - self.beta) / self.alpha)


@dataclass(frozen=True)
class Cycle:
    """One value a node, NaN where there is no estimate. The error of τ0 is in lg units."""

    tau0: Floats
    tau0_error: Floats
    q: Floats
    q_error: Floats
    d: Floats
    d_error: Floats
    b: Floats
    b_error: Floats
    events: Floats


def tau0(rate: Floats, b: Floats, d: Floats, *, min_mag: float, diameter_km: float, source: Source) -> Floats:
    """In years, from the yearly ``rate`` above the true magnitude ``min_mag`` in a volume of this diameter."""
    band = 10 ** (b * source.half_width) - 10 ** (-b * source.half_width)
    return 10 ** (b * (source.magnitude - min_mag)) * (diameter_km / source.size_km) ** d / (rate * band)


def map_failure_cycle(
    catalog: Catalog,
    lon: Floats,
    lat: Floats,
    *,
    years: float,
    mc: float,
    radius_km: float,
    r1: float,
    r2: float,
    source: Source,
    hypocentral: bool = True,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Cycle:
    """From the events of ``mc`` and above within ``radius_km`` of each node, if there are 50.

    Distances run from those events to all events, so the circle's edge does not lower d.
    """
    catalog = catalog.select(min_mag=mc)
    located = ~np.isnan(catalog.depth_km) | (not hypocentral)
    points = positions(catalog.lon[located], catalog.lat[located], catalog.depth_km[located] if hypocentral else None)
    step, threshold = rounding_of(catalog.magnitude, mc)
    values = np.zeros((len(catalog), 7))
    values[:, 0], values[:, 1] = 1, catalog.magnitude - threshold - step / 2
    values[located, 2:] = censored_terms(points, points, r1, r2, threads)
    sums = sum_in_circles(catalog.lon, catalog.lat, values, lon, lat, radius_km, threads=threads, progress=progress)

    events = np.where((sums[:, 0] >= MIN_EVENTS) & (sums[:, 1] > 0), sums[:, 0], np.nan)
    with np.errstate(divide="ignore", invalid="ignore"):
        b = np.log10(1 + step * events / sums[:, 1]) / step if step else events / sums[:, 1] / _LN10
    d, d_error = (np.where(np.isnan(events), np.nan, own) for own in censored_dimension(sums[:, 2:]))
    b_error = b / np.sqrt(events)
    by_b = source.magnitude - threshold - source.half_width / np.tanh(b * source.half_width * _LN10)
    by_d = math.log10(2 * radius_km / source.size_km)
    return Cycle(
        tau0(events / years, b, d, min_mag=threshold, diameter_km=2 * radius_km, source=source),
        np.sqrt((by_b * b_error) ** 2 + (by_d * d_error) ** 2 + 1 / (events * _LN10**2)),
        source.alpha * b - d,
        np.hypot(source.alpha * b_error, d_error),
        d,
        d_error,
        b,
        b_error,
        sums[:, 0],
    )
