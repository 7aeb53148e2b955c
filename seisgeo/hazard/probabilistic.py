"""Cornell's integral over sources, magnitudes and the scatter of ground motion.

Each site's sources are first gathered into rates by distance and magnitude. One product with a table of the chances of
exceedance then gives its whole curve, so no model is evaluated for a pair of site and source.
"""

import math

import numpy as np

from seisgeo.arrays import Floats, Singles, kernel
from seisgeo.geometry.neighbours import Neighbours, events_near, index_events
from seisgeo.geometry.scan import Progress, scan
from seisgeo.geometry.sphere import EARTH_RADIUS_KM
from seisgeo.hazard.setting import Setting, table_distances, table_place

LEVELS = 10 ** (np.arange(-48, 13) / 12)  # From 0.0001 to 10 g.
BIN_WIDTH = 0.1
_EXACT_SOILS, _SOIL_STEP = 40, 0.02


def magnitude_rates(rate: Floats, b: Floats, max_mag: Floats, *, mc: float, min_mag: float) -> tuple[Floats, Singles]:
    """The centres of bins from ``min_mag``, and ``[source, bin]`` rates by the law cut at ``max_mag`` with ``rate``
    above ``mc``.
    """
    edges = min_mag + BIN_WIDTH * np.arange(max(math.ceil((max_mag.max() - min_mag) / BIN_WIDTH - 1e-6), 1) + 1)
    rates, total = (
        np.empty((rate.size, edges.size - 1), np.float32),
        rate / np.maximum(1 - 10 ** (-b * (max_mag - mc)), 1e-12),
    )
    for k in range(edges.size - 1):
        low, high = (10 ** (-b * (np.minimum(edge, max_mag) - mc)) for edge in edges[k : k + 2])
        rates[:, k] = np.where(max_mag > mc, total * (low - high), 0)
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
    """The yearly rate at which each of ``LEVELS`` is exceeded at each site, from sources within ``max_km`` of it.

    More than 40 different Vs30 are rounded to steps of 2%.
    """
    reach = math.degrees(2 * math.sin(max_km / EARTH_RADIUS_KM / 2))
    index, distances = index_events(lon, lat, reach), table_distances(max_km)
    own, curves = np.ascontiguousarray(rates[index.order]), np.zeros((site_lon.size, LEVELS.size), np.float32)
    if np.unique(vs30).size > _EXACT_SOILS:  # 2,000 m/s stays a step, as one model jumps there.
        vs30 = np.where(vs30 < 2000, np.minimum(_on_steps(vs30), 1999), _on_steps(vs30))
    done = 0
    for soil in np.unique(vs30):
        sites = np.flatnonzero(vs30 == soil)
        median, sigma = np.broadcast_arrays(*setting.motion(magnitudes[None], distances[:, None], soil))
        chances = _chances(
            median.reshape(len(median), -1).copy(), sigma.reshape(len(median), -1).copy(), np.log(LEVELS), truncation
        )

        def work(tile: slice, sites: np.ndarray = sites, chances: Singles = chances) -> None:
            curves[sites[tile]] = _curves(index, own, chances, reach, site_lon[sites[tile]], site_lat[sites[tile]])

        def report(share: float, done: int = done, count: int = sites.size) -> None:
            if progress:
                progress((done + share * count) / site_lon.size)

        scan(sites.size, work, threads=threads, progress=report, tile=256)
        done += sites.size
    return curves


def _on_steps(vs30: Floats) -> Floats:
    return 2000 * np.exp(np.round(np.log(vs30 / 2000) / _SOIL_STEP) * _SOIL_STEP)


@kernel
def _chances(median: Floats, sigma: Floats, logs: Floats, truncation: float) -> Singles:
    """``[distance and magnitude, level]``, as a mean over the strikes."""
    chances, tail = np.zeros((median.shape[1], logs.size), np.float32), math.erfc(truncation / math.sqrt(2)) / 2
    for strike in range(len(median)):
        for k in range(median.shape[1]):
            for level in range(logs.size):
                z = (logs[level] - median[strike, k]) / sigma[strike, k]
                if z >= truncation:
                    break
                chance = (math.erfc(z / math.sqrt(2)) / 2 - tail) / (1 - 2 * tail) if z > -truncation else 1.0
                chances[k, level] += chance / len(median)
    return chances


@kernel
def _curves(index: Neighbours, rates: Singles, chances: Singles, reach: float, lon: Floats, lat: Floats) -> Singles:
    bins, levels = rates.shape[1], chances.shape[1]
    curves, gathered = np.zeros((lon.size, levels), np.float32), np.zeros(len(chances), np.float32)
    for site in range(lon.size):
        found, x, y = events_near(index, lon[site], lat[site], reach)
        for k, source in enumerate(found):
            chord = math.radians(math.sqrt(x[k] ** 2 + y[k] ** 2))
            row, further = table_place(EARTH_RADIUS_KM * chord * (1 + chord**2 / 24))
            own, near, far = rates[source], gathered[row * bins :], gathered[(row + 1) * bins :]
            for m in range(bins):
                near[m] += own[m] * np.float32(1 - further)
            for m in range(bins):
                far[m] += own[m] * np.float32(further)
        curve = curves[site]
        for k in range(gathered.size if found.size else 0):
            rate = gathered[k]
            if rate > 0:
                gathered[k], chance = 0, chances[k]
                for level in range(levels):
                    curve[level] += rate * chance[level]
    return curves


def level_at(curves: Singles, rate: float) -> Floats:
    """The PGA that is exceeded at a yearly ``rate``, within ``LEVELS``; NaN where no source is in reach."""
    passed = np.clip((curves >= rate).sum(axis=1), 1, LEVELS.size - 1)
    before, after = (
        np.log(np.maximum(curves[np.arange(len(curves)), passed + k].astype(float), rate * 1e-6)) for k in (-1, 0)
    )
    share = np.clip((before - math.log(rate)) / np.maximum(before - after, 1e-12), 0, 1)
    return np.where(curves[:, 0] > 0, LEVELS[passed - 1] * (LEVELS[1] / LEVELS[0]) ** share, np.nan)
