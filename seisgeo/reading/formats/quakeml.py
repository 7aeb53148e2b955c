"""QuakeML."""

import io
import re
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError, XMLParser, iterparse

from seisgeo.errors import InputError
from seisgeo.reading.formats.bulletins import BulletinEvent, as_row, column_names
from seisgeo.reading.table import Rejection, Table
from seisgeo.reading.vocabulary import magnitude_kind

_HEAD_BYTES = 65_536
_TAG_START = rb"<(?:[\w.-]+:)?"  # With or without the prefix of a namespace, such as "q:".
_ROOT_TAG = re.compile(_TAG_START + rb"(?:quakeml|eventParameters)[\s>]")
_EVENT_TAG = re.compile(_TAG_START + rb"event[\s>/]")


class _Event(NamedTuple):
    public_id: str
    row: list[str] | None  # None if it has no origin.
    is_doubtful: bool  # It has several origins or magnitudes, and prefers none of them.


def is_quakeml(text: bytes) -> bool:
    """Whether QuakeML's root element stands near the start."""
    return _ROOT_TAG.search(text[:_HEAD_BYTES]) is not None


def read_quakeml(name: str, text: bytes) -> Table:
    """Each event's preferred origin and magnitude, else its first. The caller has refused entity declarations."""
    events = _parse_events(name, text)
    lines = _lines_of_event_tags(text)
    each_has_a_line = len(set(lines)) == len(lines) == len(events)  # Else messages count events instead.
    numbers = lines if each_has_a_line else range(1, len(events) + 1)

    rows = {}
    rejections = []
    for number, event in zip(numbers, events, strict=True):
        if event.row:
            rows[number] = event.row
        else:
            rejections.append(Rejection(name, number, "no origin", event.public_id))
    table = Table.of_rows(name, "QuakeML", column_names("depth (m)"), rows, rejections)
    table.line_word = "line" if each_has_a_line else "event"
    if doubtful_count := sum(event.is_doubtful for event in events):
        table.warnings.append(
            f"{name}: events with no preferred origin or magnitude, whose first was taken: {doubtful_count:,}."
        )
    return table


def _parse_events(name: str, text: bytes) -> list[_Event]:
    events = []
    parser = XMLParser(encoding="utf-8")  # The text has been converted, whatever it declares.
    try:
        for _, element in iterparse(io.BytesIO(text.lstrip()), ["end"], parser=parser):
            element.tag = element.tag.rsplit("}", maxsplit=1)[-1]  # Drops the {namespace}.
            if element.tag == "event":
                events.append(_read_event(element))
                element.clear()  # Its picks may take much memory.
    except ParseError as error:
        raise InputError(f"{name} is unfinished or damaged XML ({error}). Download it again.") from None
    return events


def _lines_of_event_tags(text: bytes) -> list[int]:
    """The line on which each event starts, which the XML parser does not tell."""
    lines = []
    line = 1
    counted_until = 0
    for tag in _EVENT_TAG.finditer(text):
        line += text.count(b"\n", counted_until, tag.start())
        counted_until = tag.start()
        lines.append(line)
    return lines


def _read_event(element: Element) -> _Event:
    public_id = element.get("publicID", "")
    origin, is_origin_doubtful = _preferred(element, "origin", "preferredOriginID")
    if origin is None:
        return _Event(public_id, row=None, is_doubtful=False)
    magnitude, is_magnitude_doubtful = _preferred(element, "magnitude", "preferredMagnitudeID")
    first_of_kind: dict[str, str] = {}
    for candidate in (magnitude, *element.findall("magnitude")):
        first_of_kind.setdefault(magnitude_kind(_text(candidate, "type")), _text(candidate, "mag/value"))
    event = BulletinEvent(
        time=_text(origin, "time/value"),
        latitude=_text(origin, "latitude/value"),
        longitude=_text(origin, "longitude/value"),
        depth=_text(origin, "depth/value"),
        magnitude=_text(magnitude, "mag/value"),
        mag_type=_text(magnitude, "type"),
        event_id=public_id,
        event_type=_text(element, "type"),
        agency=_text(origin, "creationInfo/agencyID"),
        place=_text(element, "description/text"),
    )
    return _Event(public_id, as_row(event, first_of_kind), is_origin_doubtful or is_magnitude_doubtful)


def _preferred(event: Element, tag: str, preference_tag: str) -> tuple[Element | None, bool]:
    """The event's preferred child of that ``tag``, else its first; and whether the first was one of several."""
    candidates = event.findall(tag)
    if preferred_id := _text(event, preference_tag):
        for candidate in candidates:
            if candidate.get("publicID", "").strip() == preferred_id:
                return candidate, False
    first = candidates[0] if candidates else None
    return first, len(candidates) > 1


def _text(element: Element | None, path: str) -> str:
    """The trimmed text at a path within an element, or ''."""
    return "" if element is None else (element.findtext(path) or "").strip()
