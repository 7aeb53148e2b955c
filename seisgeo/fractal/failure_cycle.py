"""The duration τ0 of the lithosphere's failure cycle, after Nekrasova and Kossobokov (2020), section 3.4.

τ0 is the mean time between events of a reference magnitude M0 in a volume as large as their source, l0:

    τ0 = (years/N) · 10^(b(M0 − Mmin)) · (L/l0)^d / (10^(bΔM) − 10^(−bΔM))

for N events of M ≥ Mmin in a volume of diameter L, whose hypocentres have the dimension d. τ0 grows with the size of
the source as l0^q, where q = α·b − d. The review prints the formula with powers of α and β; here they are gathered
into l0 = 10^((M0 − β)/α).
"""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import Catalog
from seisgeo.fractal.censored import TERMS, censored_dimension, estimated_censored_terms
from seisgeo.geometry.neighbours import sum_in_circles
from seisgeo.geometry.scan import Progress
from seisgeo.geometry.tree import positions
from seisgeo.recurrence.b_value import rounding_of
from seisgeo.recurrence.lattice import lattice_of

MIN_EVENTS = 50  # In a circle.
_MAX_SURE_LG_ERROR = 0.48  # Of τ0: a factor of three. Ours.
_LN10 = math.log(10)


@dataclass(frozen=True)
class Source:
    """The reference earthquake. The review gives no α, β or ΔM; the defaults for them are ours.

    Its size follows from M0 = α·lg(l0 in km) + β:

    >>> Source(magnitude=8).size_km
    100.0
    """

    magnitude: float = 7.5  # M0
    alpha: float = 2.0
    beta: float = 4.0
    half_width: float = 0.5  # ΔM: τ0 is for the magnitudes from M0 − ΔM to M0 + ΔM.

    @property
    def size_km(self) -> float:
        """l0, the size of the source."""
        return 10 ** ((self.magnitude - self.beta) / self.alpha)


@dataclass(frozen=True)
class Cycle:
    """One value for each node, with NaN where there is no estimate. The errors are standard errors."""

    tau0: Floats  # Years.
    tau0_error: Floats  # Of lg τ0.
    q: Floats
    q_error: Floats
    d: Floats
    d_error: Floats
    b: Floats
    b_error: Floats
    events: Floats  # In the circle, also where there is no estimate.

    @property
    def estimated(self) -> Flags:
        """Which nodes have a τ0."""
        return np.isfinite(self.tau0)

    @property
    def tau0_is_uncertain(self) -> Flags:
        """Where the error of τ0 is above a factor of three."""
        return self.tau0_error > _MAX_SURE_LG_ERROR

    @property
    def q_is_zero(self) -> Flags:
        """Where q is 0 within two errors, so that the cycle may be equally long at every scale."""
        return self.estimated & (np.abs(self.q) <= 2 * self.q_error)


def tau0(rate: Floats, b: Floats, d: Floats, *, min_mag: float, diameter_km: float, source: Source) -> Floats:
    """τ0 in years, from the yearly ``rate`` of events above ``min_mag`` in a volume of this diameter.

    ``min_mag`` is a true magnitude: for events of M ≥ 4.5 that were rounded to 0.1, it is 4.45.

    >>> round(tau0(rate=10, b=1, d=2, min_mag=5, diameter_km=200, source=Source(magnitude=8)))
    141
    """
    magnitude_factor = 10 ** (b * (source.magnitude - min_mag))
    source_volumes = (diameter_km / source.size_km) ** d
    magnitude_band = 10 ** (b * source.half_width) - 10 ** (-b * source.half_width)
    return magnitude_factor * source_volumes / (rate * magnitude_band)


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
    """τ0, q, d and b at the nodes ``lon``, ``lat``, from the events of M ≥ ``mc`` within ``radius_km`` of each.

    A circle needs 50 events. d is the censored dimension of the distances from ``r1`` to ``r2`` km. Keep ``r1`` at
    several times the location error, and ``r2`` below the radius. Distances run from a circle's events to all events,
    so its edge does not lower d (ours). If d is ``hypocentral``, events without a depth count for the rate and b only.
    """
    catalog = catalog.select(min_mag=mc)
    step, true_mc = rounding_of(catalog.magnitude, mc)
    magnitudes = lattice_of(catalog.magnitude).evenly_spaced(catalog.magnitude)
    excess = magnitudes - true_mc - step / 2  # Over the lowest magnitude that the catalog can list.
    pair_terms = _pair_terms(catalog, r1, r2, hypocentral, threads)
    per_event = np.column_stack([np.ones(len(catalog)), excess, pair_terms])
    sums = sum_in_circles(catalog.lon, catalog.lat, per_event, lon, lat, radius_km, threads=threads, progress=progress)
    in_circle = sums[:, 0]
    summed_excess = sums[:, 1]
    summed_pair_terms = sums[:, 2:]

    enough = (in_circle >= MIN_EVENTS) & (summed_excess > 0)
    events = np.where(enough, in_circle, np.nan)
    b = _b_value(events, summed_excess, step)
    b_error = b / np.sqrt(events)
    d, d_error = censored_dimension(summed_pair_terms)
    d[~enough] = np.nan
    d_error[~enough] = np.nan

    diameter_km = 2 * radius_km
    # The derivatives of lg τ0, which carry the errors of b and d into it.
    by_b = source.magnitude - true_mc - source.half_width / np.tanh(b * source.half_width * _LN10)
    by_d = math.log10(diameter_km / source.size_km)
    variance_of_lg_rate = 1 / (events * _LN10**2)  # Poisson's.
    return Cycle(
        tau0=tau0(events / years, b, d, min_mag=true_mc, diameter_km=diameter_km, source=source),
        tau0_error=np.sqrt((by_b * b_error) ** 2 + (by_d * d_error) ** 2 + variance_of_lg_rate),
        q=source.alpha * b - d,
        q_error=np.hypot(source.alpha * b_error, d_error),
        d=d,
        d_error=d_error,
        b=b,
        b_error=b_error,
        events=in_circle,
    )


def _pair_terms(catalog: Catalog, r1: float, r2: float, hypocentral: bool, threads: int | None) -> Floats:
    """Each event's ``censored_terms``. They are 0 for an event that lacks a depth which is needed."""
    located = ~np.isnan(catalog.depth_km) if hypocentral else np.ones(len(catalog), bool)
    points = positions(catalog.lon[located], catalog.lat[located], catalog.depth_km[located] if hypocentral else None)
    terms = np.zeros((len(catalog), TERMS))
    terms[located] = estimated_censored_terms(points, r1, r2, threads)
    return terms


def _b_value(events: Floats, summed_excess: Floats, step: float) -> Floats:
    """Maximum likelihood for magnitudes rounded to a ``step`` δ: b = lg(1 + δ/mean excess)/δ. For δ = 0 it is Aki's."""
    with np.errstate(divide="ignore", invalid="ignore"):
        if step:
            return np.log10(1 + step * events / summed_excess) / step
        return events / summed_excess / _LN10
