"""The IASPEI Seismic Format, in which the ISC serves its bulletin.

An event is a title line, then a line for each agency's origin, then a block of magnitudes, and perhaps one of phases.
"""

import re
from typing import NamedTuple

from seisgeo.reading.formats.bulletins import KINDS, BulletinEvent, as_row, column_names
from seisgeo.reading.table import Rejection, Table
from seisgeo.reading.vocabulary import magnitude_kind

_HEAD_BYTES = 65_536
_TAIL_BYTES = 4096
_ORIGIN_HEADER = re.compile(rb"^ *Date +Time +Err +RMS +Latitude +Longitude", re.MULTILINE)
_STOP_LINE = re.compile(rb"^STOP", re.MULTILINE)
_HTML_TAG = re.compile(r"</?[a-zA-Z][^>]*>")

_TITLE_LINE = re.compile(r"event +(?P<event_id>\S+) *(?P<place>.*)", re.IGNORECASE)  # Event 840268 Western Caucasus
_ORIGIN_LINE = re.compile(r"\d{4}/\d\d/\d\d ")  # It starts with a date.
_PRIME_COMMENT = "(#PRIME)"  # It follows the origin that the bulletin prefers.
_MAGNITUDE_HEADER = "Magnitude"
_PHASE_HEADER = "Sta "

# The characters of an origin line, counted from 0.
_DATE_AND_TIME = slice(0, 22)
_LATITUDE = slice(36, 44)
_LONGITUDE = slice(45, 54)
_DEPTH_KM = slice(71, 76)
_EVENT_TYPE = slice(116, 117)  # The second of two letters. The first says whether the type is known or suspected.
_AGENCY = slice(118, 127)
_ORIGIN_ID = slice(128, None)

_MAGNITUDE_LINE = re.compile(
    r"(?P<type>.{5})"  # Five characters for the type,
    r"[ <>]"  # one that marks an upper or lower bound,
    r"(?P<value>[ \d-]\d\.\d)"  # and four for the value.
)
_ORIGIN_ID_OF_MAGNITUDE = slice(30, None)

_EVENT_TYPES = {
    "e": "earthquake",
    "i": "induced",
    "r": "rock burst",
    "c": "collapse",
    "m": "mine explosion",
    "h": "chemical explosion",
    "x": "explosion",
    "n": "nuclear explosion",
    "s": "landslide",
}


class _Magnitude(NamedTuple):
    type: str
    value: str
    origin_id: str


_NO_MAGNITUDE = _Magnitude("", "", "")


def is_isf(text: bytes) -> bool:
    """Whether the header of an origin block stands near the start."""
    return _ORIGIN_HEADER.search(text[:_HEAD_BYTES]) is not None


def read_isf(name: str, text: bytes) -> Table:
    """Each event's prime origin, else its last.

    Its magnitude is of the first kind it has among Mw, Ms, mb, ML and Md, else of any type. Within a kind, one that
    belongs to that origin comes first.
    """
    rows = {}
    rejections = []
    for number, lines in _split_into_events(text).items():
        if row := _read_event(lines):
            rows[number] = row
        else:
            rejections.append(Rejection(name, number, "no origin", lines[0]))
    table = Table.of_rows(name, "ISF", column_names("depth_km"), rows, rejections)
    if not _STOP_LINE.search(text[-_TAIL_BYTES:]):
        table.warnings.append(f"{name} does not end with STOP, so it may be cut short.")
    return table


def _split_into_events(text: bytes) -> dict[int, list[str]]:
    """The lines of each event, by the number of its first line. The first event may lack its title."""
    events: dict[int, list[str]] = {}
    current: list[str] = []  # Until the first event, it collects lines that are thrown away.
    for number, line in enumerate(text.decode().split("\n"), start=1):
        if "<" in line:
            line = _HTML_TAG.sub("", line)
        if _TITLE_LINE.match(line) or (not events and _ORIGIN_LINE.match(line)):
            current = []
            events[number] = current
        current.append(line)
    return events


def _read_event(lines: list[str]) -> list[str] | None:
    """An event's row, or None if it has no origin with an epicentre."""
    origin, magnitudes = _origin_and_magnitudes(lines)
    if len(origin) < _LONGITUDE.stop:
        return None
    origin_id = origin[_ORIGIN_ID].strip()
    magnitudes.sort(key=lambda magnitude: magnitude.origin_id != origin_id)  # Those of this origin come first.
    first_of_kind: dict[str, _Magnitude] = {}
    for magnitude in magnitudes:
        first_of_kind.setdefault(magnitude_kind(magnitude.type), magnitude)
    of_known_kinds = [first_of_kind[kind] for kind in KINDS if kind in first_of_kind]
    preferred = (of_known_kinds or magnitudes or [_NO_MAGNITUDE])[0]

    title = _TITLE_LINE.match(lines[0])
    event = BulletinEvent(
        time=origin[_DATE_AND_TIME].strip() + "Z",
        latitude=origin[_LATITUDE],
        longitude=origin[_LONGITUDE],
        depth=origin[_DEPTH_KM],
        magnitude=preferred.value,
        mag_type=preferred.type,
        event_id=title["event_id"] if title else "",
        event_type=_EVENT_TYPES.get(origin[_EVENT_TYPE], ""),
        agency=origin[_AGENCY].strip(),
        place=title["place"].strip() if title else "",
    )
    return as_row(event, {kind: magnitude.value for kind, magnitude in first_of_kind.items()})


def _origin_and_magnitudes(lines: list[str]) -> tuple[str, list[_Magnitude]]:
    """The line of the prime origin, else of the last, else ''; and all the event's magnitudes."""
    last_origin = ""
    prime_origin = ""
    magnitudes = []
    in_magnitude_block = False
    for line in lines:
        if not line.strip() or line.startswith((_MAGNITUDE_HEADER, _PHASE_HEADER)):
            in_magnitude_block = line.startswith(_MAGNITUDE_HEADER)
        elif _ORIGIN_LINE.match(line):
            last_origin = line
        elif _PRIME_COMMENT in line:
            prime_origin = last_origin
        elif in_magnitude_block and (match := _MAGNITUDE_LINE.match(line)):
            origin_id = line[_ORIGIN_ID_OF_MAGNITUDE].strip()
            magnitudes.append(_Magnitude(match["type"].strip(), match["value"].strip(), origin_id))
    return prime_origin or last_origin, magnitudes
