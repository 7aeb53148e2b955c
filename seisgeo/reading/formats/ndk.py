"""The Global CMT Project's NDK: five lines an event."""

import math
import re
from itertools import pairwise

from seisgeo.reading.table import Rejection, Table

_HYPOCENTRE = re.compile(
    r"^.{0,5}?(\d{4}/\d\d/\d\d) +(\d\d:\d\d:[\d.]+) +(-?[\d.]+) *(-?[\d.]+) *(-?\d+\.\d) *(\d\.\d) *(\d\.\d) *(.*)"
)
_DECIMAL = re.compile(r"-?\d*\.\d+")
_NAMES = (
    "time,latitude,longitude,depth_km,magnitude,mag_type,mb,Ms,event_id,place,centroid_delay_s,centroid_latitude,"
    "centroid_longitude,centroid_depth_km,moment_Nm,strike1,dip1,rake1,strike2,dip2,rake2"
)


def is_ndk(text: bytes) -> bool:
    """By the third line of a record."""
    return re.search(rb"(?m)^CENTROID: ", text[:4096]) is not None


def read_ndk(name: str, text: bytes) -> Table:
    """The hypocentre, with Mw from the scalar moment. The centroid and the nodal planes are further columns."""
    lines = [
        (k, line)
        for k, line in enumerate(text.decode().replace("\u00a0", " ").split("\n"), 1)
        if line.strip() and line[0] != "#"
    ]
    starts = sorted({0, *(k for k, (_, line) in enumerate(lines) if re.search(r"\d{4}/\d\d/\d\d", line[:16]))})
    rows, rejections = {}, []
    for first, stop in pairwise([*starts, len(lines)]):
        number, record = lines[first][0], [line for _, line in lines[first:stop]]
        try:
            rows[number] = _event(record)
        except (ValueError, IndexError, OverflowError):
            rejections.append(Rejection(name, number, "incomplete or garbled record", record[0]))
    return Table.of_rows(name, "NDK", _NAMES.split(","), rows, rejections)


def _event(record: list[str]) -> list[str]:
    first, names, centroid, tensor, axes = record
    hypocentre, planes = _HYPOCENTRE.match(first), axes[56:].split()
    if not hypocentre or len(planes) != 6 or not centroid.startswith("CENTROID:"):
        raise ValueError(first)
    date, clock, lat, lon, depth, mb, ms, place = hypocentre.groups()
    delay, _, *position = _DECIMAL.findall(centroid[9:58])
    dyne_cm = float(axes[49:56]) * 10.0 ** int(tensor[:2])
    mw = f"{(math.log10(dyne_cm) - 16.1) / 1.5:.2f}"
    more = [delay, position[0], position[2], position[4], f"{dyne_cm * 1e-7:.4g}", *planes]
    return [f"{date} {clock}Z", lat, lon, depth, mw, "Mwc", mb, ms, names.split()[0], place.strip(), *more]
