"""All the magnitudes that a catalog gives for each event, by type; and relations between types as users write them."""

import math
import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.reading.magnitudes import CONVERTED_CLASS_TYPE, LOWEST_MAGNITUDE, class_from_magnitude
from seisgeo.reading.numbers import MAGNITUDE_MARKS, read_numbers
from seisgeo.reading.table import Column, as_text
from seisgeo.reading.vocabulary import ENERGY_CLASS, MAGNITUDE_KINDS, fold, magnitude_kind, read_heading

# The single letters with which the SCEDC writes types, and our MK.
_ABBREVIATIONS = {"w": "Mw", "s": "Ms", "b": "mb", "l": "ML", "d": "Md", "mk": ENERGY_CLASS}

# Further spellings in the ISC and ComCat, in lower case and without signs. mbLg and mb(Pn) are regional, and not mb.
_FAMILIES = {
    "Mw": re.compile(r"mw.*"),
    "Ms": re.compile(r"ms(1|1mx|7|20|bb|v|vx|z)"),
    "mb": re.compile(r"mb(1|1mx|mx|tmp|v)|mpva"),
}

# Values from these upward are placeholders, such as 9.9 and 99.
_END_OF_MAGNITUDES = 9.9
_END_OF_CLASSES = 20

_NUMBER = r"(?:\d+\.?\d*|\.\d+)"  # 1, 1.5 or .5
_RELATION = re.compile(
    rf"""
    (?: (?P<target> \w+ ) \s* = \s* )?                      # Mw =
    (?: (?P<intercept_before> [-+]?{_NUMBER} ) \s* \+ \s* )?    # 0.5 +
    (?P<slope> {_NUMBER} )? \s* [*·×]? \s*                  # 0.9 *
    (?P<source> [^\W\d]\w* ) \s*                            # ML, the only part that is required
    (?P<intercept_after> [-+] \s* {_NUMBER} )?              # + 0.5
    (?: \s+ for \s+ (?P<low> -?\d+(?:\.\d+)? )              # for 3
        \s* (?: \.\. | – | - | to ) \s*                     # ..
        (?P<high> -?{_NUMBER} ) )?                          # 6
    """,
    re.VERBOSE,
)


def type_name(label: str, untyped: str = "M") -> str:
    """One name for all spellings of a type: ``Mw`` for ``mww``, ``Mj`` for ``MJ``, and ``untyped`` for none."""
    folded = fold(label)
    return magnitude_kind(label) or _ABBREVIATIONS.get(folded) or folded.capitalize() or untyped


def family_name(label: str) -> str:
    """As ``type_name``, but also for the variants that single agencies report, such as Ms7, mbtmp and Mw(mB)."""
    letters = re.sub(r"[\W_]", "", label.lower())
    return next((name for name, spellings in _FAMILIES.items() if spellings.fullmatch(letters)), type_name(label))


def events_by_label(labels: Column) -> dict[str, Flags]:
    """The events that bear each label of a type, as it is spelled."""
    encoded = pc.dictionary_encode(as_text(labels))
    label_numbers = encoded.indices.to_numpy()
    return {label: label_numbers == number for number, label in enumerate(encoded.dictionary.to_pylist())}


def magnitudes_by_type(catalog: Catalog, fields: pa.Table, untyped: str) -> dict[str, Floats]:
    """For each type, every event's magnitude of that type, or NaN. For K it is the energy class itself.

    Where an event has two of a type, the catalog's preferred magnitude wins, and then the field further left.
    """
    by_type: dict[str, Floats] = {}
    for name, values in _all_magnitudes(catalog, fields, untyped):
        if not np.isnan(values).all():
            earlier = by_type.get(name, values)
            by_type[name] = np.where(np.isnan(earlier), values, earlier)
    return by_type


def mw_in_other_fields(fields: pa.Table) -> Floats:
    """The Mw that each event has beside the catalog's preferred magnitude, or NaN."""
    found = np.full(len(fields), np.nan)
    for name, values in _further_magnitudes(fields, untyped="M"):
        if name == "Mw":
            found = np.where(np.isnan(found), values, found)
    return found


def _all_magnitudes(catalog: Catalog, fields: pa.Table, untyped: str) -> Iterator[tuple[str, Floats]]:
    """Types and their values, in order of preference. A type may come several times."""
    yield from _split_by_label(catalog.magnitude, fields["mag_type"], untyped)
    yield from _further_magnitudes(fields, untyped)


def _further_magnitudes(fields: pa.Table, untyped: str) -> Iterator[tuple[str, Floats]]:
    for name in fields.column_names:
        heading = read_heading(name)
        kind = next((kind for kind in MAGNITUDE_KINDS if heading.is_magnitude_of(kind)), None)
        if kind:
            yield kind, _plausible_values(fields[name], kind)
        elif "other_magnitude" in name:  # ``merge`` keeps another agency's magnitude so, with its type beside it.
            label_field = name.replace("other_magnitude", "other_mag_type")
            if label_field in fields.column_names:
                yield from _split_by_label(read_numbers(fields[name]).values, fields[label_field], untyped)


def _split_by_label(magnitudes: Floats, labels: Column, untyped: str) -> Iterator[tuple[str, Floats]]:
    for label, members in events_by_label(labels).items():
        values = np.where(members, magnitudes, np.nan)
        if label == CONVERTED_CLASS_TYPE:
            values = class_from_magnitude(values)
        yield type_name(label, untyped), values


def _plausible_values(cells: Column, kind: str) -> Floats:
    """A column of one kind of magnitude, with NaN for 0 and other placeholders."""
    values = read_numbers(cells, marks=MAGNITUDE_MARKS).values
    end = _END_OF_CLASSES if kind == ENERGY_CLASS else _END_OF_MAGNITUDES
    is_plausible = (values != 0) & (values > LOWEST_MAGNITUDE) & (values < end)
    return np.where(is_plausible, values, np.nan)


def parse_relation(text: str, target: str) -> tuple[str, float, float, float, float]:
    """The source type, slope, intercept, and lowest and highest source magnitude of ``Mw = 0.9*ML + 0.5 for 3..6``."""
    text = text.strip()
    malformed = InputError(f'--relations has {text!r}. Write each as "0.9*ML + 0.5", or "0.9*ML + 0.5 for 3..6".')
    match = _RELATION.fullmatch(text.replace("−", "-"))
    if not match:
        raise malformed
    slope = float(match["slope"] or 1)
    low = float(match["low"] or -math.inf)
    high = float(match["high"] or math.inf)
    if slope == 0 or low >= high:
        raise malformed
    if type_name(match["target"] or target) != target:
        raise InputError(f"--relations has {text!r}, which gives {match['target']}, but --target is {target}.")
    terms = (match["intercept_before"], match["intercept_after"])
    intercept = sum(float(term.replace(" ", "")) for term in terms if term)
    return type_name(match["source"]), slope, intercept, low, high
