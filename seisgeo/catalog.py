"""An earthquake catalog in memory, and the choice of events from it."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers, Times
from seisgeo.errors import InputError

YEAR = np.timedelta64(31_557_600, "s")  # The Julian year of 365.25 days.
# Wide enough for a magnitude that was once stored as float32, far below any reported precision.
MAGNITUDE_TOLERANCE = 1e-5
CRUST_BOTTOM_KM = 50.0  # Ours. The crust, and most of a subduction interface, lie above it.


@dataclass(frozen=True)
class Catalog:
    """Events as parallel arrays: UTC times, WGS 84 degrees, and depths in km that are NaN where unknown.

    Lists are taken too, and times may be ISO strings. Indexing with a mask, numbers or a slice gives another catalog.

    >>> catalog = Catalog(
    ...     time=["1995-01-16T20:46:52", "2011-03-11T05:46:24"],
    ...     lon=[135.0, 142.4],
    ...     lat=[34.6, 38.3],
    ...     magnitude=[6.9, 9.1],
    ...     depth_km=[22, 29],
    ... )
    >>> catalog.select(start="2000-01-01", min_mag=7).magnitude
    array([9.1])
    """

    time: Times
    lon: Floats
    lat: Floats
    magnitude: Floats
    depth_km: Floats

    def __post_init__(self) -> None:
        for field in fields(self):
            dtype = "datetime64[us]" if field.name == "time" else "float64"
            column = np.ascontiguousarray(getattr(self, field.name), dtype=dtype)
            object.__setattr__(self, field.name, column)  # The only way to set a field of a frozen class.
            if column.shape != self.time.shape or column.ndim != 1:
                raise InputError(f"A catalog's {field.name} needs one value for each of its {self.time.size} times.")
            if field.name != "depth_km" and not np.isfinite(column).all():
                raise InputError(f"A catalog's {field.name} has missing values. Leave those events out.")
        if (np.abs(self.lat) > 90).any():
            raise InputError("A catalog's latitudes must lie between -90 and 90. Are they swapped with longitudes?")

    def __len__(self) -> int:
        return self.time.size

    def __getitem__(self, events: Flags | Integers | slice) -> "Catalog":
        return Catalog(
            self.time[events], self.lon[events], self.lat[events], self.magnitude[events], self.depth_km[events]
        )

    def matches(
        self,
        *,
        start: np.datetime64 | str | None = None,
        end: np.datetime64 | str | None = None,
        min_mag: float | None = None,
        min_depth_km: float | None = None,
        max_depth_km: float | None = None,
    ) -> Flags:
        """Which events lie within all the limits that are given.

        ``end`` and ``min_depth_km`` are excluded, and the other limits are included. An event without a depth passes
        ``max_depth_km`` and fails ``min_depth_km``. So one depth splits a catalog in two, as one date does.
        """
        keep = np.ones(len(self), dtype=bool)
        if start is not None:
            keep &= self.time >= np.datetime64(start)
        if end is not None:
            keep &= self.time < np.datetime64(end)
        if min_mag is not None:
            keep &= self.magnitude >= min_mag - MAGNITUDE_TOLERANCE
        if min_depth_km is not None:
            keep &= self.depth_km > min_depth_km
        if max_depth_km is not None:
            keep &= ~(self.depth_km > max_depth_km)  # Unlike <=, this is true of NaN.
        return keep

    def select(
        self,
        *,
        start: np.datetime64 | str | None = None,
        end: np.datetime64 | str | None = None,
        min_mag: float | None = None,
        min_depth_km: float | None = None,
        max_depth_km: float | None = None,
    ) -> "Catalog":
        """The events within all the limits that are given, as in ``matches``."""
        keep = self.matches(start=start, end=end, min_mag=min_mag, min_depth_km=min_depth_km, max_depth_km=max_depth_km)
        return self if keep.all() else self[np.flatnonzero(keep)]

    @classmethod
    def joined(cls, parts: Sequence["Catalog"]) -> "Catalog":
        """The events of one catalog after those of another. They are not sorted by time."""
        if len(parts) == 1:
            return parts[0]
        return cls(
            time=np.concatenate([part.time for part in parts]),
            lon=np.concatenate([part.lon for part in parts]),
            lat=np.concatenate([part.lat for part in parts]),
            magnitude=np.concatenate([part.magnitude for part in parts]),
            depth_km=np.concatenate([part.depth_km for part in parts]),
        )


def day(time: np.datetime64) -> str:
    """A moment's date, such as 2011-03-11."""
    return str(time.astype("datetime64[D]"))


@dataclass(frozen=True)
class Period:
    """A span of observation. A count of events is divided by its length to give a rate."""

    start: np.datetime64
    end: np.datetime64

    @property
    def years(self) -> float:
        """The length in years of 365.25 days."""
        return float((self.end - self.start) / YEAR)

    @classmethod
    def between(cls, start: str, end: str) -> "Period":
        """From ISO dates or moments, such as 2011-03-11."""
        return cls(np.datetime64(start, "us"), np.datetime64(end, "us"))

    @classmethod
    def of(cls, catalog: Catalog, start: str | None = None, end: str | None = None) -> "Period":
        """From ``start`` to ``end``; the catalog's first or last event stands in for a missing one."""
        return cls(
            catalog.time.min() if start is None else np.datetime64(start, "us"),
            catalog.time.max() if end is None else np.datetime64(end, "us"),
        )
