"""An η0 for each place, from how near a neighbour comes there by chance. The method is ours.

One η0 cannot suit a whole region: in a deep nest, unrelated events are nearer to each other than aftershocks are in a
quiet crust. So *probes* are put among the events. They lie near main shocks, but at unrelated times, and the η of their
nearest neighbours is what an independent event would have there.
"""

import sys
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from seisgeo.arrays import Floats, Times
from seisgeo.catalog import Catalog
from seisgeo.clustering.defaults import without_sequences
from seisgeo.clustering.nearest import Metric, nearest_neighbours
from seisgeo.geometry.sphere import EARTH_RADIUS_KM, destination, unit_vectors

if sys.version_info >= (3, 11):
    from typing import Unpack
else:
    from typing_extensions import Unpack

GREAT_MAGNITUDE = 7.5

# By chance, the share of η below x is about 1 − exp(−x/x0). So 7% lie this far below the median, in lg η.
_BELOW_MEDIAN = 1.0
_MIN_MAIN_SHOCKS = 10

# Probes are set round a sample of the main shocks, the *sites*.
_SITES = 600
_MAIN_SHOCKS_PER_SITE = 20  # In catalogs so large that this gives more sites.
_PROBES_PER_SITE = 32
_SITES_AVERAGED = 4
_PROBE_MAGNITUDE = -100.0  # So low that a probe is no event's neighbour.
_STAND_IN_DEPTH_KM = 10.0


def usual_log_eta0(b: float, dimension: float) -> float:
    """lg η of an event 250 days after an M 8, and 100 km from it. It is −2.4 for the usual b and dimension."""
    return float(np.log10(250) + dimension * np.log10(100) - b * 8)


def local_log_eta0(catalog: Catalog, *, seed: int = 0, **metric: Unpack[Metric]) -> Floats:
    """lg η0 at each event's hypocentre; the usual one where there are too few main shocks to tell."""
    main_shocks = without_sequences(catalog)
    usual = usual_log_eta0(metric["b"], metric["dimension"])
    if len(main_shocks) < _MIN_MAIN_SHOCKS:
        return np.full(len(catalog), usual)

    rng = np.random.default_rng(seed)
    site_count = max(_SITES, len(main_shocks) // _MAIN_SHOCKS_PER_SITE)
    sites = main_shocks[rng.permutation(len(main_shocks))[:site_count]]
    by_chance = _log_eta_of_probes(catalog, _probes(sites, main_shocks, rng), metric)
    medians = np.median(by_chance.reshape(len(sites), _PROBES_PER_SITE), axis=1)

    _, nearest_sites = KDTree(_hypocentres(sites)).query(_hypocentres(catalog), k=_SITES_AVERAGED)
    log_eta0 = medians[nearest_sites].mean(axis=1) - _BELOW_MEDIAN
    return np.where(np.isfinite(log_eta0), log_eta0, usual)


def _hypocentres(catalog: Catalog) -> Floats:
    """A row of coordinates in km for each event, with depth as the fourth."""
    on_surface = unit_vectors(catalog.lon, catalog.lat).T * EARTH_RADIUS_KM
    return np.column_stack([on_surface, np.nan_to_num(catalog.depth_km, nan=_STAND_IN_DEPTH_KM)])


def _probes(sites: Catalog, main_shocks: Catalog, rng: np.random.Generator) -> Catalog:
    """The probes of one site after those of another. Each is as far from its site as the next main shock is."""
    km_to_itself_and_next, _ = KDTree(_hypocentres(main_shocks)[:, :3]).query(_hypocentres(sites)[:, :3], k=2)
    site_of_probe = np.repeat(np.arange(len(sites)), _PROBES_PER_SITE)
    probes = sites[site_of_probe]
    azimuth = rng.uniform(0, 2 * np.pi, len(probes))
    lon, lat = destination(probes.lon, probes.lat, km_to_itself_and_next[site_of_probe, 1], azimuth)
    time = _times_like(main_shocks.time, len(sites), rng)
    return replace(probes, time=time, lon=lon, lat=lat, magnitude=np.full(len(probes), _PROBE_MAGNITUDE))


def _times_like(times: Times, site_count: int, rng: np.random.Generator) -> Times:
    """For each site, times that are spread as ``times`` are, and so follow the growth of the network."""
    strata = np.arange(_PROBES_PER_SITE)
    shares = (strata + rng.random((site_count, _PROBES_PER_SITE))) / _PROBES_PER_SITE
    microseconds = np.interp(shares.ravel(), np.linspace(0, 1, times.size), np.sort(times).view(np.int64))
    return microseconds.astype(np.int64).view("datetime64[us]")


def _log_eta_of_probes(catalog: Catalog, probes: Catalog, metric: Metric) -> Floats:
    """lg η of each probe, which is infinite where no event came before it.

    Great earthquakes are scaled down, or their years of aftershocks would pass for the usual state of the place.
    """
    capped = replace(catalog, magnitude=np.minimum(catalog.magnitude, GREAT_MAGNITUDE))
    proximity = nearest_neighbours(Catalog.joined([capped, probes]), **metric)
    log_eta = proximity.log_eta[len(catalog) :]
    return np.where(np.isnan(log_eta), np.inf, log_eta)
