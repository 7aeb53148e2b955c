"""Leaving out the events whose magnitudes cannot be true, and naming each."""

import numpy as np
import pyarrow.compute as pc

from seisgeo.errors import InputError
from seisgeo.geometry.area import Area
from seisgeo.log import Log
from seisgeo.options.declared import PrepareOptions
from seisgeo.preparation.false_magnitudes import Flaw, find_false_magnitudes
from seisgeo.products.events import Records
from seisgeo.tools.prepare.magnitudes import events_by_family

_QUICK_TYPES = "^(mwp|mwmwp)$"
_INVERTED_TYPES = "^mw[wcbr]$"

_WARNINGS = {
    Flaw.TOO_LARGE: "Left out as false, since no earthquake is so large: {}.",
    Flaw.BEYOND_TYPE: "Left out as false, since that type of magnitude cannot be so large: {}.",
    Flaw.IN_CODA: "Left out as false, since they seem to be measured on the waves of an earlier large event: {}.",
    Flaw.NO_AFTERSHOCKS: "Left out as false, since the aftershocks of so large an event are missing: {}.",
}


def without_false_magnitudes(records: Records, area: Area, options: PrepareOptions, log: Log) -> tuple[Records, int]:
    """The other records, and how many of the false ones lay in the area and the period."""
    catalog = records.catalog
    labels = records.fields["mag_type"]
    flaws = find_false_magnitudes(
        catalog,
        events_by_family(labels),
        is_quick=pc.match_substring_regex(labels, _QUICK_TYPES, ignore_case=True).to_numpy(),
        is_inverted=pc.match_substring_regex(labels, _INVERTED_TYPES, ignore_case=True).to_numpy(),
    )
    false = np.array(list(flaws), np.int64)
    if false.size == len(catalog):
        source = records.fields["source"][0].as_py()
        raise InputError(f"No magnitude of {source} can be true. Check its column of magnitudes.")
    in_period = catalog[false].matches(start=options.start, end=options.end)
    named = false[in_period & area.contains(catalog.lon[false], catalog.lat[false])]
    for flaw, warning in _WARNINGS.items():
        if events := [_in_words(records, event) for event in named if flaws[event] is flaw]:
            log.warn(warning.format(", ".join(events)))
    return records[~np.isin(np.arange(len(catalog)), false)], named.size


def _in_words(records: Records, event: int) -> str:
    """Such as ``MS 10.0 2025-05-20 15:08``."""
    label = records.fields["mag_type"][event].as_py() or "M"
    minute = str(records.catalog.time[event].astype("datetime64[m]")).replace("T", " ")
    return f"{label} {records.catalog.magnitude[event]:.1f} {minute}"
