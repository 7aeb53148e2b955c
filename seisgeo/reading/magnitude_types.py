"""All the magnitudes that a catalog gives for each event, by type; and relations between types as users write them."""

import math
import re
from typing import Any

import numpy as np
import pyarrow.compute as pc

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.reading.numbers import MAGNITUDE_MARKS, read_numbers
from seisgeo.reading.table import as_text
from seisgeo.reading.vocabulary import MAGNITUDE_KINDS, fold, magnitude_kind, read_heading

_LETTERS = {"w": "Mw", "s": "Ms", "b": "mb", "l": "ML", "d": "Md", "mk": "K"}  # As the SCEDC writes types, and ours.
_NUMBER = r"(?:\d+\.?\d*|\.\d+)"
_RELATION = re.compile(
    rf"(?:(?P<target>\w+)\s*=\s*)?(?:(?P<first>[-+]?{_NUMBER})\s*\+\s*)?(?P<slope>{_NUMBER})?\s*[*·×]?\s*(?P<source>[^\W\d]\w*)"
    rf"\s*(?P<last>[-+]\s*{_NUMBER})?(?:\s+for\s+(?P<low>-?\d+(?:\.\d+)?)\s*(?:\.\.|–|-|to)\s*(?P<high>-?{_NUMBER}))?"
)


def type_name(label: str, untyped: str = "M") -> str:
    """One name for all spellings of a type: ``Mw`` for ``mww``, ``Mj`` for ``MJ``."""
    return magnitude_kind(label) or _LETTERS.get(fold(label)) or fold(label).capitalize() or untyped


def magnitudes_by_type(catalog: Catalog, fields: Any, untyped: str) -> dict[str, Floats]:
    """NaN where an event has none of a type. The catalog's own magnitude comes first; K is the class itself."""
    found: dict[str, Floats] = {}

    def add(name: str, values: Floats) -> None:
        if not np.isnan(values).all():
            known = found.setdefault(name, values)
            found[name] = np.where(np.isnan(known), values, known)

    def add_labelled(values: Floats, labels: Any) -> None:
        encoded = pc.dictionary_encode(as_text(labels))
        for number, label in enumerate(encoded.dictionary.to_pylist()):
            own = np.where(encoded.indices.to_numpy() == number, values, np.nan)
            add(type_name(label, untyped), own * 1.8 + 4 if label == "MK" else own)

    add_labelled(catalog.magnitude, fields["mag_type"])
    for name in fields.column_names:
        heading, labels = read_heading(name), name.replace("other_magnitude", "other_mag_type")
        kind = next(
            (
                own
                for own in MAGNITUDE_KINDS
                if own in heading.roles or ("mag" in heading.roles and own == heading.unit)
            ),
            "",
        )
        if kind:
            values = read_numbers(fields[name], marks=MAGNITUDE_MARKS).values
            add(kind, np.where((values != 0) & (values > -5) & (values < (20 if kind == "K" else 9.9)), values, np.nan))
        elif labels != name and labels in fields.column_names:
            add_labelled(read_numbers(fields[name]).values, fields[labels])
    return found


def parse_relation(text: str, target: str) -> tuple[str, float, float, float, float]:
    """The source type, slope, intercept and range of a relation such as ``Mw = 0.9*ML + 0.5 for 3..6``."""
    match = _RELATION.fullmatch(text.replace("−", "-").strip())
    if not match or float(match["slope"] or 1) == 0 or float(match["low"] or 0) >= float(match["high"] or 1):
        raise InputError(f'--relations has {text.strip()!r}. Write each as "0.9*ML + 0.5", or "0.9*ML + 0.5 for 3..6".')
    if type_name(match["target"] or target) != target:
        raise InputError(f"--relations has {text.strip()!r}, which gives {match['target']}, but --target is {target}.")
    intercept = sum(float(match[part].replace(" ", "")) for part in ("first", "last") if match[part])
    limits = float(match["low"] or -math.inf), float(match["high"] or math.inf)
    return type_name(match["source"]), float(match["slope"] or 1), intercept, *limits
