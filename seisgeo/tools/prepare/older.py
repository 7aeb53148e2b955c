"""Adding an older catalog to the main one."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from seisgeo.arrays import Flags
from seisgeo.catalog import Catalog, day
from seisgeo.log import Log
from seisgeo.preparation.history import SharedEvents, find_shared_events
from seisgeo.preparation.moment_magnitude import MOMENT
from seisgeo.products.events import Records
from seisgeo.reading.fields import join_fields
from seisgeo.tools.prepare.magnitudes import FROM_HISTORY, HAS_MW, RELATION, SOURCE

# Ours: two magnitudes of so large an event that differ so much are worth the user's look.
# The higher is the likelier, since what is measured quickly or at short periods falls short for the greatest events.
_LARGE = 7.5
_NOTABLE_DIFFERENCE = 0.45


def with_history(
    main: Records, history: Records, name: str, wanted: Flags, log: Log, *, taking_mw: bool
) -> tuple[Records, int]:
    """The main events with the ``wanted`` ones that only the history has, and how many wanted ones both have."""
    shared = find_shared_events(main.catalog, history.catalog)
    if shared.hours_later:
        log.warn(
            f"The times of {name} differ by {shared.hours_later:+g} hours from those of the same events before it. "
            "One catalog is probably in local time, which was allowed for in finding the events that both list."
        )
    if taking_mw:
        main = _with_mw_of_history(main, history, shared)
    _warn_of_disagreement(main.catalog, history.catalog, shared, wanted, name, log)
    is_new = wanted.copy()
    is_new[shared.history] = False
    added = history[is_new]
    duplicates = int(wanted[shared.history].sum())
    log.note(f"{name}: events added: {is_new.sum():,}; there already: {duplicates:,}.")

    catalog = Catalog.joined([main.catalog, added.catalog])
    fields = join_fields([main.fields, added.fields]) if is_new.any() else main.fields
    return Records(catalog, fields)[np.argsort(catalog.time, kind="stable")], duplicates


def _warn_of_disagreement(
    main: Catalog, history: Catalog, shared: SharedEvents, wanted: Flags, name: str, log: Log
) -> None:
    kept = main.magnitude[shared.main]
    others = history.magnitude[shared.history]
    differ = (np.maximum(kept, others) >= _LARGE) & (np.abs(kept - others) > _NOTABLE_DIFFERENCE)
    pairs = np.flatnonzero(differ & wanted[shared.history])
    events = sorted(f"{day(main.time[shared.main[pair]])} M {kept[pair]:.1f} ({others[pair]:.1f})" for pair in pairs)
    if events:
        log.warn(f"These large events keep their magnitude, though {name} gives that in brackets: {', '.join(events)}.")


def _with_mw_of_history(main: Records, history: Records, shared: SharedEvents) -> Records:
    """A main event takes the history's Mw if it has none, or if it is a great event and has a much lower one.

    Its time and place stay, as the better known.
    """
    main_has_mw = main.fields[HAS_MW].to_numpy()
    offered = history.catalog.magnitude[shared.history]
    falls_short = (offered >= _LARGE) & (offered - main.catalog.magnitude[shared.main] > _NOTABLE_DIFFERENCE)
    is_better = history.fields[HAS_MW].to_numpy()[shared.history] & (~main_has_mw[shared.main] | falls_short)
    takes_mw = np.zeros(len(main.catalog), bool)
    takes_mw[shared.main[is_better]] = True
    magnitudes = main.catalog.magnitude.copy()
    magnitudes[shared.main[is_better]] = offered[is_better]
    return Records(replace(main.catalog, magnitude=magnitudes), main.fields).adding(
        mag_type=pc.if_else(takes_mw, MOMENT, main.fields["mag_type"]),
        **{
            RELATION: pc.if_else(takes_mw, FROM_HISTORY.relation, main.fields[RELATION]),
            SOURCE: pc.if_else(takes_mw, FROM_HISTORY.source, main.fields[SOURCE]),
            HAS_MW: main_has_mw | takes_mw,
        },
    )
