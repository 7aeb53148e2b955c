"""A completeness table as users write it."""

import re

import numpy as np

from seisgeo.errors import InputError
from seisgeo.recurrence.periods import Level

_ENTRY = re.compile(r"\s*(?P<year>-?\d{1,6})\s*:\s*(?P<magnitude>-?\d+\.?\d*)\s*")  # Such as 1900:6.5.
_LOWEST_MAGNITUDE = -5
_HIGHEST_MAGNITUDE = 10
_EPOCH_YEAR = 1970  # NumPy counts years from it.


def parse_completeness(text: str, flag: str = "--completeness") -> list[Level]:
    """The levels of a text such as ``1900:6.5,1964:5``, from the lowest magnitude up."""
    refusal = InputError(f"{flag} needs a year for each magnitude, such as 1900:6.5,1964:5; it has {text!r}.")
    starts: dict[float, np.datetime64] = {}
    for entry in re.split("[,;]", text):
        match = _ENTRY.fullmatch(entry)
        if not match:
            raise refusal
        magnitude = float(match["magnitude"])
        if magnitude in starts or not _LOWEST_MAGNITUDE <= magnitude <= _HIGHEST_MAGNITUDE:
            raise refusal
        starts[magnitude] = np.datetime64(int(match["year"]) - _EPOCH_YEAR, "Y").astype("datetime64[us]")
    levels = sorted(starts.items())
    if levels[-1][1] > levels[0][1]:
        raise InputError(
            f"{flag} has the largest magnitudes complete later than the smallest. "
            "Give the earlier years to the larger ones, such as 1900:6.5,1964:5."
        )
    return levels
