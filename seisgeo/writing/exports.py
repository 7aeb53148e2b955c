"""Catalogs in the formats of other programs. ``fields`` is the table of a catalog's further fields."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog
from seisgeo.products.events import to_milliseconds
from seisgeo.products.layers import Column

_HMTK_COLUMNS = (
    "eventID",
    "Agency",
    "year",
    "month",
    "day",
    "hour",
    "minute",
    "second",
    "timeError",
    "longitude",
    "latitude",
    "SemiMajor90",
    "SemiMinor90",
    "ErrorStrike",
    "depth",
    "depthError",
    "magnitude",
    "sigmaMagnitude",
    "magnitudeType",
)
_ZMAP_COLUMNS = ("longitude", "latitude", "year", "month", "day", "magnitude", "depth", "hour", "minute", "second")
_CSEP_OBSERVED = -1  # In place of the number of a simulated catalog.

_EPOCH_YEAR = 1970  # NumPy counts years from it.
_YEAR_DECIMALS = 12  # Finer than a millisecond.
_MILLISECONDS_PER_MINUTE = 60_000


def write_hmtk(path: Path, catalog: Catalog, fields: pa.Table) -> None:
    """For OpenQuake's Hazard Modeller's Toolkit. An unknown depth, and the errors, are left empty."""
    known = {
        **_plain_columns(catalog),
        "eventID": _event_ids(fields),
        "Agency": _safe_text(fields["source"]),
        "magnitudeType": _safe_text(fields["mag_type"]),
        "depth": pa.array(catalog.depth_km, from_pandas=True),
    }
    empty = pa.nulls(len(catalog), pa.string())
    _write(path, {name: known.get(name, empty) for name in _HMTK_COLUMNS})


def write_csep(path: Path, catalog: Catalog, fields: pa.Table) -> None:
    """For pyCSEP. An unknown depth is nan."""
    columns = {
        "lon": catalog.lon,
        "lat": catalog.lat,
        "M": catalog.magnitude,
        "time_string": np.datetime_as_string(catalog.time, "us"),
        "depth": catalog.depth_km,
        "catalog_id": np.full(len(catalog), _CSEP_OBSERVED),
        "event_id": _event_ids(fields),
    }
    _write(path, columns)


def write_zmap(path: Path, catalog: Catalog, fields: pa.Table) -> None:
    """ZMAP's ten columns, with a decimal year and no header. An unknown depth is nan."""
    known = {**_plain_columns(catalog), "year": _decimal_years(catalog)}
    _write(path, {name: known[name] for name in _ZMAP_COLUMNS}, separator="\t", header=False)


def _plain_columns(catalog: Catalog) -> dict[str, Column]:
    """The catalog's numbers, with its times split into the parts of the calendar and the clock."""
    time = to_milliseconds(catalog.time)
    year = time.astype("datetime64[Y]")
    month = time.astype("datetime64[M]")
    day = time.astype("datetime64[D]")
    minutes_of_day, milliseconds = np.divmod((time - day).astype(np.int64), _MILLISECONDS_PER_MINUTE)
    return {
        "longitude": catalog.lon,
        "latitude": catalog.lat,
        "depth": catalog.depth_km,
        "magnitude": catalog.magnitude,
        "year": year.astype(np.int64) + _EPOCH_YEAR,
        "month": (month - year).astype(np.int64) + 1,
        "day": (day - month).astype(np.int64) + 1,
        "hour": minutes_of_day // 60,
        "minute": minutes_of_day % 60,
        "second": milliseconds / 1000,
    }


def _decimal_years(catalog: Catalog) -> Floats:
    """Each event's year plus the share of that calendar year which had passed."""
    time = to_milliseconds(catalog.time)
    year = time.astype("datetime64[Y]")
    year_start = year.astype(time.dtype)
    year_end = (year + np.timedelta64(1, "Y")).astype(time.dtype)
    share_passed = (time - year_start) / (year_end - year_start)
    return np.round(year.astype(np.int64) + _EPOCH_YEAR + share_passed, _YEAR_DECIMALS)


def _event_ids(fields: pa.Table) -> pa.ChunkedArray:
    """Each event's id, or else the number of its row."""
    ids = _safe_text(fields["event_id"])
    row_numbers = pa.array(np.arange(len(ids)) + 1).cast(pa.string())
    return pc.if_else(pc.equal(ids, ""), row_numbers, ids)


def _safe_text(text: pa.ChunkedArray) -> pa.ChunkedArray:
    """Text that needs no quotes, and that no spreadsheet takes for a formula."""
    unquoted = pc.replace_substring_regex(text.fill_null(""), r'[,"\r\n]', "_")
    return pc.replace_substring_regex(unquoted, r"^(\s*[=+@-])", r"'\1")


def _write(path: Path, columns: Mapping[str, Column], separator: str = ",", header: bool = True) -> None:
    options = pyarrow.csv.WriteOptions(include_header=False, delimiter=separator, quoting_style="none")
    with path.open("wb") as file:
        if header:  # pyarrow would put the names in quotes.
            file.write((separator.join(columns) + "\n").encode())
        pyarrow.csv.write_csv(pa.table(dict(columns)), file, options)
