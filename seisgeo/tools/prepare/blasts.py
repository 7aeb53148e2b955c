"""The check for blasts, and its products."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from seisgeo.arrays import Flags
from seisgeo.geometry.area import Area
from seisgeo.options.declared import PrepareOptions
from seisgeo.plots.prepared import blast_diagnostics
from seisgeo.preparation.blasts import MIN_EVENTS, find_blasts
from seisgeo.preparation.shots import find_shots
from seisgeo.products.checks import Check
from seisgeo.products.events import Records
from seisgeo.products.result import Plot, Product
from seisgeo.toolkit.events import layer_by_magnitude
from seisgeo.tools.prepare.magnitudes import without_working_fields

_NAME = "Blasts"


@dataclass(frozen=True)
class Finding:
    """The probable blasts among the selected events."""

    found: Flags
    check: Check
    products: Sequence[Product]


def look_for_blasts(records: Records, selected: Flags, area: Area, options: PrepareOptions) -> Finding:
    """Test all events of the area and the period, since smaller ones than those selected show a quarry best."""
    catalog = records.catalog
    examined = catalog.matches(start=options.start, end=options.end) & area.contains(catalog.lon, catalog.lat)
    as_given = replace(catalog, magnitude=records.fields["original_magnitude"].to_numpy())
    is_shot = np.zeros(len(catalog), bool)
    is_shot[examined] = find_shots(as_given[examined])

    by_hour = find_blasts(catalog[examined & ~is_shot], seed=options.seed)
    is_excess = np.zeros(len(catalog), bool)
    is_excess[examined & ~is_shot] = by_hour.excess

    found = (is_shot | is_excess) & selected
    if not found.any():
        return Finding(found, _check_without_blasts(int(by_hour.tested.sum())), ())
    check = _check_of_blasts(int((is_excess & selected).sum()), int((is_shot & selected).sum()), options)
    blasts = without_working_fields(records[found]).adding(found_by=np.where(is_shot[found], "minute", "hour"))
    products: list[Product] = [
        layer_by_magnitude("blasts.gpkg", blasts),
        Plot("blasts.png", partial(blast_diagnostics, catalog[selected], found[selected])),
    ]
    return Finding(found, check, products)


def _check_without_blasts(tested: int) -> Check:
    if tested < MIN_EVENTS:
        return Check(_NAME, None, "Too few small shallow events have a time of day to test for blasts.")
    return Check(_NAME, True, "The times of the selected events show no blasts.")


def _check_of_blasts(by_hour: int, shots: int, options: PrepareOptions) -> Check:
    sentences = []
    if by_hour:
        sentences.append(f"Some places have too many events at certain hours, as from blasts: {by_hour:,} in all.")
    if shots:
        sentences.append(f"Some places have events on the full minute, as from nuclear tests: {shots:,} in all.")
    is_removed = options.blasts == "remove"
    if is_removed:
        sentences.append("They were removed; see blasts.gpkg.")
    else:
        sentences.append("They were kept, and make rates and b wrong there; --blasts remove leaves them out.")
    return Check(_NAME, is_removed, " ".join(sentences))
