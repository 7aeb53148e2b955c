"""Catalogs in the formats of other programs."""

from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from seisgeo.catalog import Catalog
from seisgeo.products.events import to_milliseconds

_HMTK = (
    "eventID,Agency,year,month,day,hour,minute,second,timeError,longitude,latitude,SemiMajor90,SemiMinor90,ErrorStrike,"
    "depth,depthError,magnitude,sigmaMagnitude,magnitudeType"
)


def write_hmtk(path: Path, catalog: Catalog, fields: Any) -> None:
    """For OpenQuake's Hazard Modeller's Toolkit. Errors that we do not know are left empty."""
    known = _columns(catalog) | {"eventID": _ids(fields), "Agency": _bare(fields["source"])}
    known |= {"magnitudeType": _bare(fields["mag_type"]), "depth": pa.array(catalog.depth_km, from_pandas=True)}
    _write(path, {name: known.get(name, pa.nulls(len(catalog), pa.string())) for name in _HMTK.split(",")})


def write_csep(path: Path, catalog: Catalog, fields: Any) -> None:
    """For pyCSEP. An unknown depth is nan."""
    times = np.datetime_as_string(catalog.time, "us")
    columns = {"lon": catalog.lon, "lat": catalog.lat, "M": catalog.magnitude, "time_string": times}
    _write(
        path, columns | {"depth": catalog.depth_km, "catalog_id": np.full(len(catalog), -1), "event_id": _ids(fields)}
    )


def write_zmap(path: Path, catalog: Catalog, fields: Any) -> None:
    """Ten columns, with a decimal year. An unknown depth is nan."""
    known = _columns(catalog)
    time = to_milliseconds(catalog.time)
    start, end = ((time.astype("datetime64[Y]") + np.timedelta64(k, "Y")).astype(time.dtype) for k in (0, 1))
    known["year"] = np.round(known["year"] + (time - start) / (end - start), 12)
    order = ("longitude", "latitude", "year", "month", "day", "magnitude", "depth", "hour", "minute", "second")
    _write(path, {name: known[name] for name in order}, separator="\t", header=False)


def _columns(catalog: Catalog) -> dict[str, Any]:
    time = to_milliseconds(catalog.time)
    year, month, day = (time.astype(f"datetime64[{unit}]") for unit in "YMD")
    minutes, milliseconds = np.divmod((time - day).astype(np.int64), 60_000)
    return {
        "longitude": catalog.lon,
        "latitude": catalog.lat,
        "depth": catalog.depth_km,
        "magnitude": catalog.magnitude,
        "year": year.astype(np.int64) + 1970,
        "month": (month - year).astype(np.int64) + 1,
        "day": (day - month).astype(np.int64) + 1,
        "hour": minutes // 60,
        "minute": minutes % 60,
        "second": milliseconds / 1000,
    }


def _ids(fields: Any) -> Any:
    ids = _bare(fields["event_id"])
    return pc.if_else(pc.equal(ids, ""), pa.array(np.arange(len(ids)) + 1).cast(pa.string()), ids)


def _bare(text: Any) -> Any:
    """Text that needs no quotes, and that no spreadsheet takes for a formula."""
    plain = pc.replace_substring_regex(text.fill_null(""), r'[,"\r\n]', "_")
    return pc.replace_substring_regex(plain, r"^(\s*[=+@-])", r"'\1")


def _write(path: Path, columns: dict[str, Any], separator: str = ",", header: bool = True) -> None:
    options = pyarrow.csv.WriteOptions(include_header=False, delimiter=separator, quoting_style="none")
    with path.open("wb") as file:
        file.write((separator.join(columns) + "\n").encode() if header else b"")
        pyarrow.csv.write_csv(pa.table(columns), file, options)
