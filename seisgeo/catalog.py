"""An earthquake catalog in memory, and the choice of events from it."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers, Times
from seisgeo.errors import InputError

YEAR = np.timedelta64(31_557_600, "s")
# Wide enough for a magnitude that was once stored as float32, far below any reported precision.
MAGNITUDE_TOLERANCE = 1e-5


@dataclass(frozen=True)
class Catalog:
    """Events as parallel arrays: UTC times, WGS 84 degrees, and depths in km that are NaN where unknown."""

    time: Times
    lon: Floats
    lat: Floats
    magnitude: Floats
    depth_km: Floats

    def __post_init__(self) -> None:
        for field in fields(self):
            dtype = "datetime64[us]" if field.name == "time" else "float64"
            column = np.ascontiguousarray(getattr(self, field.name), dtype=dtype)
            object.__setattr__(self, field.name, column)
            if column.shape != self.time.shape or column.ndim != 1:
                raise InputError(f"A catalog's {field.name} needs one value for each of its {self.time.size} times.")
            if field.name != "depth_km" and not np.isfinite(column).all():
                raise InputError(f"A catalog's {field.name} has missing values. Leave those events out.")
        if (np.abs(self.lat) > 90).any():
            raise InputError("A catalog's latitudes must lie between -90 and 90. Are they swapped with longitudes?")

    def __len__(self) -> int:
        return self.time.size

    def __getitem__(self, events: Flags | Integers | slice) -> "Catalog":
        return Catalog(*(getattr(self, field.name)[events] for field in fields(self)))

    def matches(
        self,
        *,
        start: np.datetime64 | str | None = None,
        end: np.datetime64 | str | None = None,
        min_mag: float | None = None,
        max_depth_km: float | None = None,
    ) -> Flags:
        """Which events lie from ``start`` up to but not including ``end``. Events without a depth always stay."""
        keep = np.ones(len(self), dtype=bool)
        if start is not None:
            keep &= self.time >= np.datetime64(start)
        if end is not None:
            keep &= self.time < np.datetime64(end)
        if min_mag is not None:
            keep &= self.magnitude >= min_mag - MAGNITUDE_TOLERANCE
        if max_depth_km is not None:
            keep &= ~(self.depth_km > max_depth_km)
        return keep

    def select(
        self,
        *,
        start: np.datetime64 | str | None = None,
        end: np.datetime64 | str | None = None,
        min_mag: float | None = None,
        max_depth_km: float | None = None,
    ) -> "Catalog":
        """The events that ``matches`` names."""
        keep = self.matches(start=start, end=end, min_mag=min_mag, max_depth_km=max_depth_km)
        return self if keep.all() else self[np.flatnonzero(keep)]

    @classmethod
    def joined(cls, parts: Sequence["Catalog"]) -> "Catalog":
        """One catalog after another."""
        if len(parts) == 1:
            return parts[0]
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))


def day(time: np.datetime64) -> str:
    """A moment's date, such as 2011-03-11."""
    return str(time.astype("datetime64[D]"))


@dataclass(frozen=True)
class Period:
    """The time that rates are divided by."""

    start: np.datetime64
    end: np.datetime64

    @property
    def years(self) -> float:
        """The length in years of 365.25 days."""
        return float((self.end - self.start) / YEAR)

    @classmethod
    def between(cls, start: str, end: str) -> "Period":
        """From ISO dates."""
        return cls(np.datetime64(start, "us"), np.datetime64(end, "us"))

    @classmethod
    def of(cls, catalog: Catalog, start: str | None = None, end: str | None = None) -> "Period":
        """From ``start`` to ``end``; the catalog's first or last event stands in for a missing one."""
        return cls(
            catalog.time.min() if start is None else np.datetime64(start, "us"),
            catalog.time.max() if end is None else np.datetime64(end, "us"),
        )
