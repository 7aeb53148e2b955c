"""Cornell's integral over sources, magnitudes and the scatter of ground motion.

    rate(PGA > level) = Σ over sources and magnitudes of rate(source, M) · P(PGA > level | M, distance)

Each site's sources are first gathered into rates by distance and magnitude.
One product with a table of the chances P then gives the site's whole curve,
so no model is evaluated for a pair of site and source.
"""

import math
from collections.abc import Mapping

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers, Singles, kernel
from seisgeo.geometry.neighbours import Neighbours, events_near, index_events
from seisgeo.geometry.scan import Progress, scan
from seisgeo.geometry.sphere import EARTH_RADIUS_KM
from seisgeo.hazard.distance_table import table_distances, table_place
from seisgeo.hazard.ground_motion.atkinson_boore_2006 import HARD_ROCK_VS30
from seisgeo.hazard.setting import ROCK_VS30, Setting
from seisgeo.hazard.sources import Sources

_LEVELS_PER_DECADE = 12
# The PGA in g at which curves are worked out: from 0.0001 to 10.
LEVELS = 10 ** (np.arange(-4 * _LEVELS_PER_DECADE, _LEVELS_PER_DECADE + 1) / _LEVELS_PER_DECADE)
BIN_WIDTH = 0.1  # Of magnitude.

# Each Vs30 needs a table of chances. Where there are more than so many, they are rounded to steps of 2%.
_MOST_EXACT_SOILS = 40
_SOIL_STEP = 0.02

_SITES_PER_TILE = 256
_BIN_TOLERANCE = 1e-6  # A cap that lies this share of a bin past an edge opens no further bin.
_LEAST_DIVISOR = 1e-12
_ZERO_RATE_SHARE = 1e-6  # In interpolating logarithms, a rate of 0 counts as this share of the one sought.
_TOP_LEVEL_SHARE = 0.999  # Interpolation reaches the last level only to rounding.


def magnitude_rates(rate: Floats, b: Floats, max_mag: Floats, *, mc: float, min_mag: float) -> tuple[Floats, Singles]:
    """The centres of the magnitude bins from ``min_mag`` up, and yearly rates as ``[source, bin]``.

    Each source has ``rate`` events a year from ``mc`` up, by the Gutenberg–Richter law cut at its ``max_mag``:

        N(M1 to M2) = rate · [10^(−b·(M1 − mc)) − 10^(−b·(M2 − mc))] / [1 − 10^(−b·(max_mag − mc))].
    """

    def uncut_share_above(magnitude: Floats) -> Floats:
        return 10 ** (-b * (magnitude - mc))

    bins = max(math.ceil((max_mag.max() - min_mag) / BIN_WIDTH - _BIN_TOLERANCE), 1)
    edges = min_mag + BIN_WIDTH * np.arange(bins + 1)
    uncut_rate = rate / np.maximum(1 - uncut_share_above(max_mag), _LEAST_DIVISOR)
    rates = np.empty((rate.size, bins), np.float32)
    for column in range(bins):
        above_start = uncut_share_above(np.minimum(edges[column], max_mag))
        above_end = uncut_share_above(np.minimum(edges[column + 1], max_mag))
        rates[:, column] = np.where(max_mag > mc, uncut_rate * (above_start - above_end), 0)
    return edges[:-1] + BIN_WIDTH / 2, rates


def hazard_curves(
    lon: Floats,
    lat: Floats,
    magnitudes: Floats,
    rates: Singles,
    setting: Setting,
    site_lon: Floats,
    site_lat: Floats,
    vs30: Floats,
    *,
    max_km: float,
    truncation: float = 3.0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Singles:
    """The yearly rate at which each of ``LEVELS`` is exceeded, as ``[site, level]``.

    The sources are points at ``lon`` and ``lat``, with yearly ``rates`` as ``[source, magnitude]``.
    Those within ``max_km`` of a site count. The scatter of ground motion is cut at ``truncation`` standard deviations.
    ``vs30`` has a value in m/s for each site; more than 40 different ones are rounded to steps of 2%.
    """
    reach = math.degrees(2 * math.sin(max_km / EARTH_RADIUS_KM / 2))  # As a chord, which events_near measures.
    index = index_events(lon, lat, reach)
    sorted_rates = np.ascontiguousarray(rates[index.order])
    distances = table_distances(max_km)
    curves = np.zeros((site_lon.size, LEVELS.size), np.float32)

    def integrate(sites: Integers, chances: Singles, progress: Progress | None) -> None:
        def work(tile: slice) -> None:
            chosen = sites[tile]
            curves[chosen] = _sum_curves(index, sorted_rates, chances, reach, site_lon[chosen], site_lat[chosen])

        scan(sites.size, work, threads=threads, progress=progress, tile=_SITES_PER_TILE)

    soils = _fewer_soils(vs30)
    done = 0
    for soil in np.unique(soils):
        sites = np.flatnonzero(soils == soil)
        chances = _chance_table(setting, magnitudes, distances, soil, truncation)
        integrate(sites, chances, part_of(progress, done, sites.size, site_lon.size))
        done += sites.size
    return curves


def summed_curves(
    sources: Sources,
    magnitudes: Floats,
    rates: Singles,
    site_lon: Floats,
    site_lat: Floats,
    vs30: Floats,
    *,
    max_km: Mapping[Setting, float],
    truncation: float = 3.0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Singles:
    """``hazard_curves`` summed over the sources' settings, each with its reach. A site whose Vs30 is NaN gets zeros."""
    has_soil = ~np.isnan(vs30)
    curves = np.zeros((site_lon.size, LEVELS.size), np.float32)
    for done, (setting, members) in enumerate(sources.groups.items()):
        curves[has_soil] += hazard_curves(
            sources.lon[members],
            sources.lat[members],
            magnitudes,
            rates[members],
            setting,
            site_lon[has_soil],
            site_lat[has_soil],
            vs30[has_soil],
            max_km=max_km[setting],
            truncation=truncation,
            threads=threads,
            progress=part_of(progress, done, 1, len(sources.groups)),
        )
    return curves


def load_kernels() -> None:
    """Compile the kernels, or load them from the cache, by integrating one source at one site."""
    one = np.ones(1)
    hazard_curves(one, one, one, np.ones((1, 1), np.float32), Setting(), one, one, np.full(1, ROCK_VS30), max_km=1)


def part_of(progress: Progress | None, done: int, count: int, total: int) -> Progress | None:
    """The progress of ``count`` items out of ``total``, which follow the ``done`` ones."""
    if progress is None:
        return None
    return lambda share: progress((done + share * count) / total)


def _fewer_soils(vs30: Floats) -> Floats:
    """Vs30 rounded, if it has too many values. One model jumps at hard rock, so no site is rounded across that."""
    if np.unique(vs30).size <= _MOST_EXACT_SOILS:
        return vs30
    steps = np.round(np.log(vs30 / HARD_ROCK_VS30) / _SOIL_STEP)
    rounded = HARD_ROCK_VS30 * np.exp(steps * _SOIL_STEP)
    return np.where(vs30 < HARD_ROCK_VS30, np.minimum(rounded, HARD_ROCK_VS30 - 1), rounded)


def _chance_table(setting: Setting, magnitudes: Floats, distances: Floats, vs30: float, truncation: float) -> Singles:
    """P(PGA > level) as ``[case, level]``. The cases run through all magnitudes at each distance in turn."""
    motion = setting.motion(magnitudes[np.newaxis], distances[:, np.newaxis], vs30)
    ln_median, sigma = np.broadcast_arrays(motion.ln_median, motion.sigma)
    strikes = len(ln_median)
    return _chances(
        ln_median.reshape(strikes, -1).copy(), sigma.reshape(strikes, -1).copy(), np.log(LEVELS), truncation
    )


@kernel
def _chances(ln_median: Floats, sigma: Floats, ln_levels: Floats, truncation: float) -> Singles:
    """The upper tail of a normal law that is cut on both sides, as a mean over the strikes of ``[strike, case]``."""
    strikes, cases = ln_median.shape
    chances = np.zeros((cases, ln_levels.size), np.float32)
    cut_tail = math.erfc(truncation / math.sqrt(2)) / 2
    for strike in range(strikes):
        for case in range(cases):
            for level in range(ln_levels.size):
                epsilon = (ln_levels[level] - ln_median[strike, case]) / sigma[strike, case]
                if epsilon >= truncation:
                    break
                chance = 1.0
                if epsilon > -truncation:
                    chance = (math.erfc(epsilon / math.sqrt(2)) / 2 - cut_tail) / (1 - 2 * cut_tail)
                chances[case, level] += chance / strikes
    return chances


@kernel
def _sum_curves(index: Neighbours, rates: Singles, chances: Singles, reach: float, lon: Floats, lat: Floats) -> Singles:
    """The curves of some sites. ``rates`` are in the order of ``index``."""
    bins = rates.shape[1]
    cases, levels = chances.shape
    curves = np.zeros((lon.size, levels), np.float32)
    rate_by_case = np.zeros(cases, np.float32)
    for site in range(lon.size):
        nearby, east, north = events_near(index, lon[site], lat[site], reach)
        if not nearby.size:
            continue

        # Share each source's rates between the two tabulated distances round it.
        for neighbour, source in enumerate(nearby):
            chord = math.radians(math.sqrt(east[neighbour] ** 2 + north[neighbour] ** 2))
            km = EARTH_RADIUS_KM * chord * (1 + chord**2 / 24)  # The arc 2·asin(chord/2), to third order.
            row, weight = table_place(km)
            source_rates = rates[source]
            nearer = rate_by_case[row * bins :]
            further = rate_by_case[(row + 1) * bins :]
            for magnitude in range(bins):  # Two loops, so that each is vectorised.
                nearer[magnitude] += source_rates[magnitude] * np.float32(1 - weight)
            for magnitude in range(bins):
                further[magnitude] += source_rates[magnitude] * np.float32(weight)

        # Multiply by the table, and clear the rates for the next site.
        curve = curves[site]
        for case in range(cases):
            rate = rate_by_case[case]
            if rate > 0:
                rate_by_case[case] = 0
                chance = chances[case]
                for level in range(levels):
                    curve[level] += rate * chance[level]
    return curves


def level_at(curves: Singles, rate: float) -> Floats:
    """The PGA in g that each curve exceeds at a yearly ``rate``; NaN where no source is in reach.

    Curves are straight between ``LEVELS`` on logarithmic axes. A PGA outside those is given the nearer end.

    >>> curves = np.array([1e-4 / LEVELS], np.float32)
    >>> level_at(curves, rate=0.002).round(4)
    array([0.05])
    """
    sites = np.arange(len(curves))
    upper = np.clip((curves >= rate).sum(axis=1), 1, LEVELS.size - 1)  # The first level that is exceeded less often.
    lower = upper - 1

    def ln_rate_at(level: Integers) -> Floats:
        return np.log(np.maximum(curves[sites, level].astype(float), rate * _ZERO_RATE_SHARE))

    ln_lower = ln_rate_at(lower)
    fall = np.maximum(ln_lower - ln_rate_at(upper), _LEAST_DIVISOR)
    share_of_step = np.clip((ln_lower - math.log(rate)) / fall, 0, 1)
    pga = LEVELS[lower] * (LEVELS[1] / LEVELS[0]) ** share_of_step
    has_source = curves[:, 0] > 0
    return np.where(has_source, pga, np.nan)


def is_off_the_levels(pga_g: Floats) -> Flags:
    """Which results of ``level_at`` are an end of ``LEVELS``, and so only a bound."""
    return (pga_g <= LEVELS[0]) | (pga_g >= LEVELS[-1] * _TOP_LEVEL_SHARE)
