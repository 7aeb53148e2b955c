"""QuakeML."""

import io
import re
from xml.etree.ElementTree import Element, ParseError, XMLParser, iterparse

from seisgeo.errors import InputError
from seisgeo.reading.table import Rejection, Table
from seisgeo.reading.vocabulary import MAGNITUDE_KINDS, magnitude_kind

_KINDS = [kind for kind in MAGNITUDE_KINDS if kind != "K"]
_NAMES = [
    "time",
    "latitude",
    "longitude",
    "depth (m)",
    "magnitude",
    "mag_type",
    "event_id",
    "event_type",
    "agency",
    "place",
]
_EVENT_TAG = re.compile(rb"<(?:[\w.-]+:)?event[\s>/]")


def is_quakeml(text: bytes) -> bool:
    """By its root element."""
    return re.search(rb"<(?:[\w.-]+:)?(?:quakeml|eventParameters)[\s>]", text[:65536]) is not None


def read_quakeml(name: str, text: bytes) -> Table:
    """Each event's preferred origin and magnitude, else its first. The caller has refused entity declarations."""
    events, doubtful = [], 0
    try:
        for _, element in iterparse(io.BytesIO(text.lstrip()), ["end"], parser=XMLParser(encoding="utf-8")):
            element.tag = element.tag.rpartition("}")[2]
            if element.tag == "event":
                row, sure = _event(element)
                events.append((element.get("publicID", ""), row))
                doubtful += not sure
                element.clear()
    except ParseError as error:
        raise InputError(f"{name} is unfinished or damaged XML ({error}). Download it again.") from None

    numbers, line, at = [], 1, 0
    for tag in _EVENT_TAG.finditer(text):
        line, at = line + text.count(b"\n", at, tag.start()), tag.start()
        numbers.append(line)
    by_line = len(set(numbers)) == len(numbers) == len(events)
    numbered = list(zip(numbers if by_line else range(1, len(events) + 1), events, strict=True))
    rejections = [Rejection(name, number, "no origin", own) for number, (own, row) in numbered if not row]
    table = Table.of_rows(name, "QuakeML", [*_NAMES, *_KINDS], {k: row for k, (_, row) in numbered if row}, rejections)
    table.line_word = "line" if by_line else "event"
    if doubtful:
        table.warnings.append(
            f"{name}: events with no preferred origin or magnitude, whose first was taken: {doubtful:,}."
        )
    return table


def _preferred(event: Element, tag: str) -> tuple[Element | None, bool]:
    own, wanted = event.findall(tag), _text(event, f"preferred{tag.capitalize()}ID")
    named = next((element for element in own if element.get("publicID", "").strip() == wanted != ""), None)
    return (named, True) if named is not None else (own[0] if own else None, len(own) < 2)


def _text(element: Element | None, path: str) -> str:
    return "" if element is None else (element.findtext(path) or "").strip()


def _event(event: Element) -> tuple[list[str], bool]:
    (origin, sure_origin), (magnitude, sure_magnitude) = _preferred(event, "origin"), _preferred(event, "magnitude")
    if origin is None:
        return [], True
    by_kind: dict[str, str] = {}
    for own in (magnitude, *event.findall("magnitude")):
        by_kind.setdefault(magnitude_kind(_text(own, "type")), _text(own, "mag/value"))
    row = [_text(origin, f"{part}/value") for part in ("time", "latitude", "longitude", "depth")]
    row += [_text(magnitude, "mag/value"), _text(magnitude, "type"), event.get("publicID", ""), _text(event, "type")]
    row += [_text(origin, "creationInfo/agencyID"), _text(event, "description/text")]
    return [*row, *(by_kind.get(kind, "") for kind in _KINDS)], sure_origin and sure_magnitude
