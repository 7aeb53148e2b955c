"""The words of catalogs in several languages, from ``vocabulary.json``."""

import json
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from importlib.resources import files

_WORDS = json.loads(files(__package__).joinpath("vocabulary.json").read_text(encoding="utf-8"))


def fold(text: str) -> str:
    """Text without case, accents, blanks and punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ı", "i"))
    return "".join(letter for letter in letters.casefold() if letter.isalnum())


def _names(group: str) -> list[str]:
    return [fold(name) for name in group.split(",")]


def _index_roles() -> dict[str, dict[str, int]]:
    roles: dict[str, dict[str, int]] = {}
    groups = {**_WORDS["columns"], **{kind: [names] for kind, names in _WORDS["magnitudes"].items()}}
    for role, ranked in groups.items():
        for rank, group in enumerate(ranked):
            for name in _names(group):
                roles.setdefault(name, {}).setdefault(role, rank)
    return roles


_ROLES = _index_roles()
_UNITS = {name: unit for unit, group in _WORDS["units"].items() for name in _names(group)}
_MONTHS = [_names(group) for group in _WORDS["months"]]
_NOT_GIVEN = {"", *_names(_WORDS["not_given"])}
_OTHER_CODES, _OTHER_WORDS = (_names(_WORDS["not_earthquakes"][part]) for part in ("codes", "words"))
MAGNITUDE_KINDS = tuple(_WORDS["magnitudes"])  # In order of preference.

_BRACKETED = re.compile(r"(.+?)\s*[(\[/,](.*)", re.DOTALL)
_ZONE = re.compile(r"(?:utc|gmt)\s*([+-]\d{1,2}(?::?\d\d)?)", re.IGNORECASE)


@dataclass(frozen=True)
class Heading:
    """What a column's name says."""

    roles: dict[str, int]  # Each role that it may have, with its rank; 0 is the surest.
    unit: str = ""  # A key of the vocabulary's units, an offset such as +3, or a kind of magnitude.


def unit_of(text: str) -> str:
    """The unit that a word names, or ''."""
    zone = _ZONE.search(text)
    return zone[1] if zone else _UNITS.get(fold(text)) or magnitude_kind(text)


@lru_cache(maxsize=4096)
def read_heading(name: str) -> Heading:
    """Recognise names such as ``Depth/km``, ``Глубина, км``, ``depth_m``, ``Time UTC`` and ``Magnitude (Mw)``."""
    text = unicodedata.normalize("NFKC", name).strip().lstrip("#%").strip()
    if fold(text) in _ROLES:
        return Heading(_ROLES[fold(text)])
    bracketed = _BRACKETED.fullmatch(text)
    if bracketed and fold(bracketed[1]) in _ROLES:
        return Heading(_ROLES[fold(bracketed[1])], unit_of(bracketed[2]))
    # The unit is then a separate word before or after the name, and must be one that we know.
    for gap in re.finditer(r"[\s_.°]+|(?<=[a-z])(?=[A-Z])", text):
        head, tail = text[: gap.start()], text[gap.end() :]
        for stem, word in ((head, tail), (tail, head)):
            roles, unit = _ROLES.get(fold(stem), {}), unit_of(word)
            if unit and len(fold(stem)) > 2 and (unit not in MAGNITUDE_KINDS or "mag" in roles):
                return Heading(roles, unit)
    return Heading({})


def magnitude_kind(text: str) -> str:
    """``Mw`` for ``mww`` and the like, or '' for a type that is not one of ``MAGNITUDE_KINDS``."""
    return next((role for role in _ROLES.get(fold(text), {}) if role in MAGNITUDE_KINDS), "")


def month_of(word: str) -> int | None:
    """The number of a month from its name or its first three or more letters."""
    start = fold(word)
    found = [month for month, names in enumerate(_MONTHS, 1) if any(name.startswith(start) for name in names)]
    return found[0] if len(start) >= 3 and len(found) == 1 else None


def is_not_given(text: str) -> bool:
    """Whether a cell says that there is no value: empty, a dash, NaN, N/A and the like."""
    return fold(text) in _NOT_GIVEN


def is_not_earthquake(event_type: str) -> bool:
    """Whether a type is known to be something else. Unknown codes, and induced earthquakes, are earthquakes."""
    folded = fold(event_type)
    return folded in _OTHER_CODES or any(word in folded for word in _OTHER_WORDS)
