"""The IASPEI Seismic Format, in which the ISC serves its bulletin."""

import re

from seisgeo.reading.table import Rejection, Table
from seisgeo.reading.vocabulary import MAGNITUDE_KINDS, magnitude_kind

_ORIGIN_HEADER = re.compile(rb"(?m)^ *Date +Time +Err +RMS +Latitude +Longitude")
_EVENT = re.compile(r"(?i)event +(\S+) *(.*)")
_ORIGIN = re.compile(r"\d{4}/\d\d/\d\d ")
_MAGNITUDE = re.compile(r"(.{5})[ <>]([ \d-]\d\.\d)")
_KINDS = [kind for kind in MAGNITUDE_KINDS if kind != "K"]
_NAMES = [
    "time",
    "latitude",
    "longitude",
    "depth_km",
    "magnitude",
    "mag_type",
    "event_id",
    "event_type",
    "agency",
    "place",
]
# The second letter of an event type; the first says whether that is known or suspected.
_TYPES = {"e": "earthquake", "i": "induced", "r": "rock burst", "c": "collapse", "m": "mine explosion"}
_TYPES |= {"h": "chemical explosion", "x": "explosion", "n": "nuclear explosion", "s": "landslide"}


def is_isf(text: bytes) -> bool:
    """By the header of an origin block."""
    return _ORIGIN_HEADER.search(text[:65536]) is not None


def read_isf(name: str, text: bytes) -> Table:
    """Each event's prime origin, else its last.

    Its magnitude is of the first kind it has among Mw, Ms, mb, ML and Md, else of any type. Within a kind, one that
    belongs to that origin comes first.
    """
    blocks: dict[int, list[str]] = {}
    for number, line in enumerate(text.decode().split("\n"), 1):
        if "<" in line:
            line = re.sub(r"</?[a-zA-Z][^>]*>", "", line)
        if _EVENT.match(line) or (not blocks and _ORIGIN.match(line)):
            block = blocks[number] = []
        if blocks:
            block.append(line)
    rows = {number: row for number, block in blocks.items() if (row := _event(block))}
    rejections = [
        Rejection(name, number, "no origin", block[0]) for number, block in blocks.items() if number not in rows
    ]
    table = Table.of_rows(name, "ISF", [*_NAMES, *_KINDS], rows, rejections)
    if not re.search(rb"(?m)^STOP", text[-4096:]):
        table.warnings.append(f"{name} does not end with STOP, so it may be cut short.")
    return table


def _event(block: list[str]) -> list[str]:
    last = prime = section = ""
    magnitudes = []
    for line in block:
        if not line.strip() or line.startswith(("Magnitude", "Sta ")):
            section = line[:3]
        elif _ORIGIN.match(line):
            last = line
        elif "(#PRIME)" in line:
            prime = last
        elif section == "Mag" and (found := _MAGNITUDE.match(line)):
            magnitudes.append((found[1].strip(), found[2].strip(), line[30:].strip()))
    origin = prime or last
    if len(origin) < 54:
        return []
    magnitudes.sort(key=lambda own: own[2] != origin[128:].strip())
    by_kind = [next((own for own in magnitudes if magnitude_kind(own[0]) == kind), None) for kind in _KINDS]
    mag_type, magnitude, _ = next(filter(None, [*by_kind, *magnitudes]), ("", "", ""))
    title = _EVENT.match(block[0])
    event_id, place = title.groups() if title else ("", "")
    place_cells = (origin[36:44], origin[45:54], origin[71:76])
    about = (event_id, _TYPES.get(origin[116:117], ""), origin[118:127].strip(), place.strip())
    return [
        origin[:22].strip() + "Z",
        *place_cells,
        magnitude,
        mag_type,
        *about,
        *(own[1] if own else "" for own in by_kind),
    ]
