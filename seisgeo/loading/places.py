"""Loading the region, the zones and the sites."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from seisgeo.errors import InputError
from seisgeo.geometry import Extent, Grid
from seisgeo.geometry.area import Area
from seisgeo.geometry.sphere import degrees_in_words
from seisgeo.loading.loader import Loader
from seisgeo.options import Source
from seisgeo.reading.regions import Zones, read_region, read_zones
from seisgeo.reading.sites import Sites, read_sites

MAX_SITES = 10_000


@dataclass(frozen=True, match_args=False)
class AreaOptions(Protocol):
    """The options of any tool that takes a region."""

    region: Source | None
    region_layer: str | None
    extent: tuple[float, float, float, float] | None


@dataclass(frozen=True, match_args=False)
class ZoneOptions(Protocol):
    """The options of any tool that takes zones."""

    zones: Source | None
    zones_layer: str | None
    zone_field: str | None


@dataclass(frozen=True, match_args=False)
class SiteOptions(Protocol):
    """The options of any tool that takes sites."""

    sites: Source | None
    sites_layer: str | None
    site_field: str | None
    site: tuple[float, float] | None


def load_area(options: AreaOptions, loader: Loader, *, cell: float | None = None) -> Area:
    """The region and the extent. Load it first: if ``cell`` makes too large a grid of it, that is refused at once."""
    extent = Extent.between(*options.extent) if options.extent else None
    region = None
    if source := options.region:
        layer = options.region_layer
        region, warnings = loader.once(("region", source, layer), lambda: read_region(source, layer))
        loader.register("region", source)
        loader.log.warn(*warnings)
    area = Area(region, extent)
    box = area.box  # Refuses a region that is off the Earth.
    if cell and box:
        Grid.over(box, cell)
    return area


def load_zones(options: ZoneOptions, loader: Loader) -> Zones | None:
    """The polygons of ``--zones``, if it was given."""
    if not options.zones:
        return None
    zones, warnings = read_zones(options.zones, options.zones_layer, options.zone_field)
    loader.register("zones", options.zones)
    loader.log.warn(*warnings)
    return zones


def load_sites(options: SiteOptions, loader: Loader) -> Sites | None:
    """The points of ``--sites``, or the one of ``--site``."""
    if options.sites and options.site:
        raise InputError("Give either --sites or --site, not both.")
    if not options.sites:
        return site_at(*options.site) if options.site else None
    sites = read_sites(options.sites, "--sites", options.sites_layer, options.site_field)
    if sites.lon.size > MAX_SITES:
        raise InputError(
            f"--sites holds {sites.lon.size:,} points; the limit is {MAX_SITES:,}. Select fewer, or make a map."
        )
    loader.register("sites", options.sites)
    return sites


def site_at(lon: float, lat: float) -> Sites:
    """One site, named by its position."""
    name = f"{degrees_in_words(lat, 'N', 'S')} {degrees_in_words(lon, 'E', 'W')}"
    return Sites([name], np.array([(lon + 180.0) % 360 - 180]), np.array([lat]))
