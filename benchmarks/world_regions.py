"""Regions of every tectonic kind, and their extracts from the two worldwide catalogs."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pandas as pd

from benchmarks.measure import COMCAT, DATA

CATALOGS = {"ComCat": COMCAT, "ISC": DATA / "global" / "isc_M3.5_1904-2026.csv.gz"}
_COLUMNS = ["event_id", "time", "latitude", "longitude", "depth", "mag", "mag_type"]


@dataclass(frozen=True)
class Region:
    """A box, by its west, south, east and north sides."""

    name: str
    kind: str
    extent: tuple[float, float, float, float]


REGIONS = (
    Region("Japan", "arc", (128, 30, 146, 46)),
    Region("Sumatra", "arc", (92, -7, 106, 7)),
    Region("Chile", "arc", (-77, -46, -66, -17)),
    Region("New Zealand", "arc", (165, -48, -179, -34)),
    Region("Alaska", "arc", (-165, 53, -138, 66)),
    Region("Mexico", "arc", (-107, 13, -91, 22)),
    Region("Philippines", "arc", (118, 4, 128, 20)),
    Region("Kamchatka", "arc", (153, 49, 167, 58)),
    Region("Aegean", "arc", (19, 33, 30, 42)),
    Region("Lesser Antilles", "arc", (-66, 9, -58, 20)),
    Region("Cascadia", "arc", (-128, 40, -119, 51)),
    Region("Turkey", "collision", (26, 35, 45, 43)),
    Region("Iran", "collision", (44, 25, 63, 40)),
    Region("Italy", "collision", (6, 36, 19, 47)),
    Region("Himalaya", "collision", (76, 25, 96, 33)),
    Region("Tien Shan", "collision", (70, 39, 86, 46)),
    Region("Taiwan", "collision", (119, 21, 123, 26)),
    Region("Maghreb", "collision", (-8, 32, 11, 38)),
    Region("Sichuan", "collision", (98, 22, 107, 35)),
    Region("California", "transform", (-125, 31, -114, 42)),
    Region("Levant", "transform", (32, 27, 38, 37)),
    Region("Baikal", "rift", (96, 48, 122, 60)),
    Region("East Africa", "rift", (26, -16, 40, 5)),
    Region("Afar", "rift", (36, 6, 46, 18)),
    Region("Iceland", "rift", (-26, 62, -12, 68)),
    Region("Hawaii", "hot spot", (-161, 18, -154, 23)),
    Region("Australia", "stable", (112, -44, 154, -11)),
    Region("Fennoscandia", "stable", (4, 55, 35, 71)),
    Region("Eastern USA", "stable", (-100, 30, -66, 50)),
    Region("India", "stable", (68, 8, 88, 25)),
    Region("Western Europe", "stable", (-6, 44, 10, 56)),
    Region("Vrancea", "deep nest", (22, 43, 30, 48)),
    Region("Hindu Kush", "deep nest", (67, 33, 75, 39)),
    Region("Colombia", "deep nest", (-79, 0, -70, 11)),
)


@cache
def _whole(catalog: str) -> pd.DataFrame:
    return pd.read_csv(CATALOGS[catalog], usecols=_COLUMNS, dtype={"event_id": str})[_COLUMNS]


def extract(catalog: str, extent: tuple[float, float, float, float], before: int | None = None) -> pd.DataFrame:
    """The rows of ``ComCat`` or ``ISC`` in a box, as a user would download them; with ``before``, up to that year."""
    rows = _whole(catalog)
    west, south, east, north = extent
    inside = ((rows.longitude - west) % 360 <= (east - west) % 360) & rows.latitude.between(south, north)
    rows = rows[inside]
    return rows if before is None else rows[rows.time < str(before)]


def write_extracts(folder: Path) -> Iterator[Path]:
    """A CSV for each region and catalog, such as ComCat-New_Zealand.csv."""
    folder.mkdir(parents=True, exist_ok=True)
    for catalog in CATALOGS:
        for region in REGIONS:
            path = folder / f"{catalog}-{region.name.replace(' ', '_')}.csv"
            extract(catalog, region.extent).to_csv(path, index=False)
            yield path
