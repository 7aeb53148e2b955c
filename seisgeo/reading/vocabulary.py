"""The words of catalogs in several languages, from ``vocabulary.json``."""

import json
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from importlib.resources import files

_WORDS = json.loads(files(__package__).joinpath("vocabulary.json").read_text(encoding="utf-8"))

MAGNITUDE_KINDS = tuple(_WORDS["magnitudes"])  # In order of preference.
ENERGY_CLASS = "K"  # The last of those kinds.

# Shorter words are too ambiguous to be taken for a name beside a unit, or for the start of a month.
_FEWEST_LETTERS = 3

# A name, and what follows its first bracket, slash or comma: "Depth (km)", "Depth/km" or "Глубина, км".
_NAME_AND_UNIT = re.compile(r"(?P<name>.+?)\s*[(\[/,](?P<unit>.*)", re.DOTALL)
# The gap in "Time UTC", "depth_m", "depth.km", "Lat°N" or "depthKm".
_GAP_BETWEEN_WORDS = re.compile(r"[\s_.°]+|(?<=[a-z])(?=[A-Z])")
# "UTC+3" or "GMT -03:30".
_ZONE = re.compile(r"(?:utc|gmt)\s*(?P<offset>[+-]\d{1,2}(?::?\d\d)?)", re.IGNORECASE)


def fold(text: str) -> str:
    """Text without case, accents, blanks and punctuation. Words are always compared in this form."""
    without_case = text.casefold().replace("ı", "i")  # Turkish has an i without a dot.
    decomposed = unicodedata.normalize("NFKD", without_case)  # Accents become characters, and ℃ becomes °C.
    return "".join(letter for letter in decomposed.casefold() if letter.isalnum())


def _folded_names(listed: str) -> list[str]:
    """The names in one string of the vocabulary, where commas part them."""
    return [fold(name) for name in listed.split(",")]


def _index_roles() -> dict[str, dict[str, int]]:
    """For each name, the roles that it suggests with their ranks. Each kind of magnitude counts as a role."""
    groups_by_role = _WORDS["columns"] | {kind: [names] for kind, names in _WORDS["magnitudes"].items()}
    roles_by_name: dict[str, dict[str, int]] = {}
    for role, groups in groups_by_role.items():
        for rank, group in enumerate(groups):
            for name in _folded_names(group):
                roles_by_name.setdefault(name, {}).setdefault(role, rank)
    return roles_by_name


_ROLES_BY_NAME = _index_roles()
_UNITS_BY_NAME = {name: unit for unit, names in _WORDS["units"].items() for name in _folded_names(names)}
_NAMES_OF_MONTHS = [_folded_names(names) for names in _WORDS["months"]]
_NOT_GIVEN = {"", *_folded_names(_WORDS["not_given"])}
_NOT_EARTHQUAKE_CODES = _folded_names(_WORDS["not_earthquakes"]["codes"])
_NOT_EARTHQUAKE_WORDS = _folded_names(_WORDS["not_earthquakes"]["words"])


@dataclass(frozen=True)
class Heading:
    """What a column's name says."""

    roles: dict[str, int]  # Each role that it may have, with its rank; 0 is the surest.
    unit: str = ""  # A key of the vocabulary's units, an offset such as +3, or a kind of magnitude.

    def surely_is(self, role: str) -> bool:
        """Whether the name is among the surest for a role, as "minute" is and "M" is not."""
        return self.roles.get(role) == 0

    def is_magnitude_of(self, kind: str) -> bool:
        """Whether the name is that kind of magnitude, as "Mw" and "Magnitude (Mw)" are for Mw."""
        return kind in self.roles or ("mag" in self.roles and self.unit == kind)


def unit_of(text: str) -> str:
    """The unit that a word names, as ``Heading.unit`` holds it, or ''."""
    if zone := _ZONE.search(text):
        return zone["offset"]
    return _UNITS_BY_NAME.get(fold(text)) or magnitude_kind(text)


@lru_cache(maxsize=4096)
def read_heading(name: str) -> Heading:
    """Recognise names such as ``Depth/km``, ``Глубина, км``, ``depth_m``, ``Time UTC`` and ``Magnitude (Mw)``."""
    text = unicodedata.normalize("NFKC", name).strip().lstrip("#%").strip()
    if roles := _roles_of(text):
        return Heading(roles)
    parts = _NAME_AND_UNIT.fullmatch(text)
    if parts and (roles := _roles_of(parts["name"])):
        return Heading(roles, unit_of(parts["unit"]))
    return _read_name_beside_unit(text)


def _roles_of(name: str) -> dict[str, int]:
    return _ROLES_BY_NAME.get(fold(name), {})


def _read_name_beside_unit(text: str) -> Heading:
    """A name with its unit as a separate word before or after it. The unit must be one that we know."""
    for gap in _GAP_BETWEEN_WORDS.finditer(text):
        before = text[: gap.start()]
        after = text[gap.end() :]
        for name, unit_word in ((before, after), (after, before)):
            roles = _roles_of(name)
            unit = unit_of(unit_word)
            unit_suits_name = unit not in MAGNITUDE_KINDS or "mag" in roles
            if unit and unit_suits_name and len(fold(name)) >= _FEWEST_LETTERS:
                return Heading(roles, unit)
    return Heading({})


def magnitude_kind(text: str) -> str:
    """``Mw`` for ``mww`` and the like, or '' for a type that is not one of ``MAGNITUDE_KINDS``."""
    return next((role for role in _roles_of(text) if role in MAGNITUDE_KINDS), "")


def month_of(word: str) -> int | None:
    """The number of a month from its name, or from three or more first letters that fit no other month."""
    start = fold(word)
    months = [
        month for month, names in enumerate(_NAMES_OF_MONTHS, start=1) if any(name.startswith(start) for name in names)
    ]
    return months[0] if len(start) >= _FEWEST_LETTERS and len(months) == 1 else None


def is_not_given(text: str) -> bool:
    """Whether a cell says that there is no value: empty, a dash, NaN, N/A and the like."""
    return fold(text) in _NOT_GIVEN


def is_not_earthquake(event_type: str) -> bool:
    """Whether a type is known to be something else. Unknown codes, and induced earthquakes, are earthquakes."""
    folded = fold(event_type)
    return folded in _NOT_EARTHQUAKE_CODES or any(word in folded for word in _NOT_EARTHQUAKE_WORDS)
