"""Places that a tool works at."""

import numpy as np

from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.geometry import Extent
from seisgeo.geometry.neighbours import sum_in_circles
from seisgeo.geometry.plane import centre_of
from seisgeo.geometry.sphere import distance_km
from seisgeo.reading.sites import Sites, read_sites
from seisgeo.tools.inputs import register_input
from seisgeo.tools.job import Job
from seisgeo.writing.figures import degrees

MAX_SITES = 10_000


def load_sites(job: Job) -> Sites | None:
    """The points of ``--sites``, or the one of ``--site``."""
    if job["sites"] and job["site"]:
        raise InputError("Give either --sites or --site, not both.")
    if not job["sites"]:
        return site_at(*job["site"]) if job["site"] else None
    sites = read_sites(job["sites"], "--sites", job["sites_layer"], job["site_field"])
    if sites.lon.size > MAX_SITES:
        raise InputError(
            f"--sites holds {sites.lon.size:,} points; the limit is {MAX_SITES:,}. Select fewer, or make a map."
        )
    register_input(job, "sites")
    return sites


def site_at(lon: float, lat: float) -> Sites:
    """One site, named by its position."""
    return Sites(
        [f"{degrees(lat, 'N', 'S')} {degrees(lon, 'E', 'W')}"], np.array([(lon + 180.0) % 360 - 180]), np.array([lat])
    )


def place_or_busiest(job: Job, name: str, catalog: Catalog, radius_km: float) -> tuple[float, float]:
    """A parameter's point, or the middle of the events in the fullest circle."""
    if job[name] is None:
        tried = catalog[:: 1 + len(catalog) // 500]
        best = sum_in_circles(
            catalog.lon, catalog.lat, np.ones((len(catalog), 1)), tried.lon, tried.lat, radius_km
        ).argmax()
        near = distance_km(catalog.lon, catalog.lat, tried.lon[best], tried.lat[best]) <= radius_km
        job.choose(
            name, [round(own, 2) for own in centre_of(catalog.lon[near], catalog.lat[near])], "the busiest place"
        )
    return job[name][0], job[name][1]


def too_few_near(found: int, needed: int, option: str, catalog: Catalog) -> InputError:
    """The error for a place that is not among the events."""
    return InputError(
        f"{found} selected events lie round {option}; {needed} are needed. The events span "
        f"{Extent.around(catalog.lon, catalog.lat)}. Give its longitude first, or a larger size."
    )
