"""Tools that work round one place."""

from typing import Literal

from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.geometry import Extent
from seisgeo.geometry.busiest import busiest_place
from seisgeo.options.choices import Choices


def choose_place(
    name: Literal["site", "centre"], catalog: Catalog, radius_km: float, choices: Choices
) -> tuple[float, float]:
    """The longitude and latitude for a point that the user left open."""
    lon, lat = busiest_place(catalog, radius_km)
    return choices.choose(name, (round(lon, 2), round(lat, 2)), "the busiest place")


def too_few_near(found: int, needed: int, flag: str, catalog: Catalog) -> InputError:
    """The error for a place that is not among the events."""
    return InputError(
        f"{found} selected events lie round {flag}; {needed} are needed. "
        f"The events span {Extent.around(catalog.lon, catalog.lat)}. Give its longitude first, or a larger size."
    )
