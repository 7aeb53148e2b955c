"""The Global CMT Project's NDK.

An event has five lines: the hypocentre, the name of the solution, the centroid, the moment tensor, and the principal
axes with the scalar moment and the nodal planes.
"""

import math
import re
from itertools import pairwise

from seisgeo.reading.files import START_BYTES
from seisgeo.reading.table import Rejection, Table

_NODAL_PLANE_NAMES = ("strike1", "dip1", "rake1", "strike2", "dip2", "rake2")
_NAMES = [
    "time",
    "latitude",
    "longitude",
    "depth_km",
    "magnitude",
    "mag_type",
    "mb",
    "Ms",
    "event_id",
    "place",
    "centroid_delay_s",
    "centroid_latitude",
    "centroid_longitude",
    "centroid_depth_km",
    "moment_Nm",
    *_NODAL_PLANE_NAMES,
]

_CENTROID_LINE = re.compile(rb"^CENTROID: ", re.MULTILINE)
_DATE = re.compile(r"\d{4}/\d\d/\d\d")
_DECIMAL_NUMBER = re.compile(r"-?\d*\.\d+")
# The first line. Its numbers may touch, so blanks between them are optional.
_HYPOCENTRE = re.compile(
    r"^.{0,5}?"  # The catalog that it is from, such as PDEW.
    r"(?P<date>\d{4}/\d\d/\d\d) +(?P<clock>\d\d:\d\d:[\d.]+) +"
    r"(?P<latitude>-?[\d.]+) *(?P<longitude>-?[\d.]+) *(?P<depth>-?\d+\.\d) *"
    r"(?P<mb>\d\.\d) *(?P<Ms>\d\.\d) *"
    r"(?P<place>.*)"
)

# The characters of a line, counted from 0.
_CATALOG_AND_DATE = slice(0, 16)  # Line 1.
_CENTROID_NUMBERS = slice(9, 58)  # Line 3: the delay, latitude, longitude and depth, each followed by its error.
_EXPONENT = slice(0, 2)  # Line 4: all moments are in units of 10 to this power, in dyne·cm.
_SCALAR_MOMENT = slice(49, 56)  # Line 5.
_NODAL_PLANES = slice(56, None)  # Line 5.

# Kanamori (1977): log₁₀ M₀ = 1.5 Mw + 16.1, with M₀ in dyne·cm.
_LOG_MOMENT_PER_MAGNITUDE = 1.5
_LOG_MOMENT_AT_MAGNITUDE_0 = 16.1
_NEWTON_METRES_PER_DYNE_CM = 1e-7


def is_ndk(text: bytes) -> bool:
    """Whether the third line of a record stands near the start."""
    return _CENTROID_LINE.search(text[:START_BYTES]) is not None


def read_ndk(name: str, text: bytes) -> Table:
    """The hypocentre, with Mw from the scalar moment. The centroid and the nodal planes are further columns."""
    rows = {}
    rejections = []
    for number, record in _split_into_records(text).items():
        try:
            rows[number] = _read_record(record)
        except (ValueError, IndexError, OverflowError):
            rejections.append(Rejection(name, number, "incomplete or garbled record", record[0]))
    return Table.of_rows(name, "NDK", list(_NAMES), rows, rejections)


def _split_into_records(text: bytes) -> dict[int, list[str]]:
    """The lines of each record, by the number of its first line.

    A record starts at each date, and not at every fifth line, so that a missing line spoils only one record.
    """
    all_lines = text.decode().replace("\u00a0", " ").split("\n")
    numbers = [number for number, line in enumerate(all_lines, start=1) if line.strip() and not line.startswith("#")]
    lines = [all_lines[number - 1] for number in numbers]
    starts = [position for position, line in enumerate(lines) if position == 0 or _DATE.search(line[_CATALOG_AND_DATE])]
    return {numbers[first]: lines[first:stop] for first, stop in pairwise([*starts, len(lines)])}


def _read_record(record: list[str]) -> list[str]:
    """An event's cells, in the order of ``_NAMES``. A garbled record raises one of Python's errors."""
    hypocentre_line, name_line, centroid_line, tensor_line, axes_line = record
    hypocentre = _HYPOCENTRE.match(hypocentre_line)
    nodal_planes = axes_line[_NODAL_PLANES].split()
    if not hypocentre or len(nodal_planes) != len(_NODAL_PLANE_NAMES) or not centroid_line.startswith("CENTROID:"):
        raise ValueError(hypocentre_line)
    centroid_and_errors = _DECIMAL_NUMBER.findall(centroid_line[_CENTROID_NUMBERS])
    delay, centroid_lat, centroid_lon, centroid_depth, *_ = centroid_and_errors[::2]
    moment_dyne_cm = float(axes_line[_SCALAR_MOMENT]) * 10.0 ** int(tensor_line[_EXPONENT])
    return [
        f"{hypocentre['date']} {hypocentre['clock']}Z",
        hypocentre["latitude"],
        hypocentre["longitude"],
        hypocentre["depth"],
        f"{_moment_magnitude(moment_dyne_cm):.2f}",
        "Mwc",
        hypocentre["mb"],
        hypocentre["Ms"],
        name_line.split()[0],
        hypocentre["place"].strip(),
        delay,
        centroid_lat,
        centroid_lon,
        centroid_depth,
        f"{moment_dyne_cm * _NEWTON_METRES_PER_DYNE_CM:.4g}",
        *nodal_planes,
    ]


def _moment_magnitude(moment_dyne_cm: float) -> float:
    return (math.log10(moment_dyne_cm) - _LOG_MOMENT_AT_MAGNITUDE_0) / _LOG_MOMENT_PER_MAGNITUDE
