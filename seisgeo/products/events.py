"""Catalogs with all their fields, and layers of them."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Flags, Integers, Times
from seisgeo.catalog import Catalog
from seisgeo.products.layers import Column, Layer, point_wkb
from seisgeo.products.styles import Style
from seisgeo.reading.fields import with_field

_ALWAYS_TEXT = ("mag_type", "event_id", "event_type", "source", "original_mag_type", "other_mag_type", "also_in")
# GDAL would take earlier years for two-digit ones, and has no later ones.
_FIRST_GDAL_DAY = np.datetime64("0100-01-01")
_END_OF_GDAL_DAYS = np.datetime64("10000-01-01")
# Text that a number would not give back: leading zeros, hexadecimal, or more digits than an integer holds.
_NOT_A_NUMBER = r"^0[\dxX]|^\d{19}"


@dataclass(frozen=True)
class Records:
    """A catalog, and a table with a row for each of its events."""

    catalog: Catalog
    fields: pa.Table

    def __getitem__(self, events: Flags | Integers) -> "Records":
        if events.dtype == bool and events.all():
            return self
        numbers = np.flatnonzero(events) if events.dtype == bool else events
        return Records(self.catalog[numbers], self.fields.take(numbers))

    def adding(self, **columns: Column) -> "Records":
        """With these fields, in place of any of the same names."""
        fields = self.fields
        for name, values in columns.items():
            fields = with_field(fields, name, values)
        return Records(self.catalog, fields)


@dataclass(frozen=True)
class EventLayer:
    """A layer of earthquakes. It becomes a ``Layer`` only when needed, since that doubles a large catalog's memory."""

    file: str
    records: Records
    style: Style

    def as_layer(self) -> Layer:
        """``time``, ``magnitude``, ``depth_km`` and the further fields. Text that is all numbers becomes numbers."""
        catalog = self.records.catalog
        # Times go to GDAL as text: from numbers it loses the milliseconds of years before 1970.
        time = to_milliseconds(catalog.time)
        fits_gdal = bool(((time >= _FIRST_GDAL_DAY) & (time < _END_OF_GDAL_DAYS)).all())
        if fits_gdal:
            stamps = pc.replace_substring(pa.array(time, pa.timestamp("ms", "UTC")).cast(pa.string()), " ", "T")
        else:
            stamps = pa.array(np.datetime_as_string(time, timezone="UTC"))
        fields = {"time": stamps, "magnitude": catalog.magnitude, "depth_km": catalog.depth_km}
        for name in self.records.fields.column_names:
            column = self.records.fields[name]
            fields[name] = column if name in _ALWAYS_TEXT else as_numbers_if_exact(column)
        points = point_wkb(catalog.lon, catalog.lat)
        return Layer(self.file, fields, points, "Point", self.style, time_fields=("time",) if fits_gdal else ())


def to_milliseconds(time: Times | np.datetime64) -> Times:
    """Times rounded to the precision that a GeoPackage holds."""
    return np.asarray(time + np.timedelta64(500, "us")).astype("datetime64[ms]")


def as_numbers_if_exact(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """Text as numbers, unless that would lose something, such as the zeros of 007."""
    if not pa.types.is_string(column.type):
        return column
    text = pc.utf8_trim_whitespace(column)
    text = pc.if_else(pc.equal(text, ""), None, text)
    for number_type in (pa.int64(), pa.float64()):
        try:
            pc.cast(text.slice(0, 100), number_type)  # Failing is slow, so fail on a few.
            numbers = pc.cast(text, number_type)
        except pa.ArrowInvalid:
            continue
        has_values = numbers.null_count < len(column)
        if has_values and not pc.any(pc.match_substring_regex(text, _NOT_A_NUMBER)).as_py():
            return numbers
    return column
