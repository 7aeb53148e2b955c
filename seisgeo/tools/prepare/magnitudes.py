"""The magnitudes of a prepared catalog: converting them, and telling how."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Flags
from seisgeo.log import Log
from seisgeo.preparation.moment_magnitude import (
    FROM_OTHER_FIELD,
    MEASURED,
    MOMENT,
    SPREAD_ONLY,
    TAKEN_AS_MW,
    Rule,
    to_moment_magnitude,
)
from seisgeo.products.events import Records
from seisgeo.products.result import Figures
from seisgeo.products.tables import Table
from seisgeo.reading.magnitude_types import events_by_label, family_name, mw_in_other_fields

AS_GIVEN = Rule("as given", "no conversion")
FROM_HISTORY = Rule("the event's Mw in an older catalog", "the older catalog")

# Fields that serve the preparation, and are not written.
RELATION = "_relation"
SOURCE = "_relation_source"
HAS_MW = "_has_mw"  # Whether the magnitude is an Mw that the catalog itself states.

_UNTYPED = "untyped"
_MAX_TYPES_LISTED = 6


def events_by_family(labels: pa.ChunkedArray) -> dict[str, Flags]:
    """The events of each type of magnitude, whatever its spelling."""
    families: dict[str, Flags] = {}
    for label, members in events_by_label(labels).items():
        name = family_name(label)
        families[name] = families[name] | members if name in families else members
    return families


def as_given(records: Records) -> Records:
    """The records with their own magnitudes, and with the fields that ``in_mw`` adds."""
    events = len(records.catalog)
    has_mw = events_by_family(records.fields["mag_type"]).get(MOMENT, np.zeros(events, bool))
    return _with_originals(records).adding(
        **{RELATION: pa.repeat(AS_GIVEN.relation, events), SOURCE: pa.repeat(AS_GIVEN.source, events), HAS_MW: has_mw}
    )


def in_mw(records: Records, seed: int) -> Records:
    """The records with magnitudes in Mw. One that is merely taken as Mw keeps its type."""
    labels = records.fields["mag_type"]
    measured = mw_in_other_fields(records.fields)
    moment = to_moment_magnitude(records.catalog, events_by_family(labels), measured, seed=seed)
    fields = _with_originals(records).fields
    return Records(replace(records.catalog, magnitude=moment.values), fields).adding(
        mag_type=pc.if_else(moment.by(MEASURED, TAKEN_AS_MW), labels, MOMENT),
        **{
            RELATION: pa.array([rule.relation for rule in moment.rules]).take(moment.used),
            SOURCE: pa.array([rule.source for rule in moment.rules]).take(moment.used),
            HAS_MW: moment.by(MEASURED) | ~np.isnan(measured),
        },
    )


def _with_originals(records: Records) -> Records:
    return records.adding(original_magnitude=records.catalog.magnitude, original_mag_type=records.fields["mag_type"])


def without_working_fields(records: Records) -> Records:
    """The records as they are written."""
    return replace(records, fields=records.fields.drop_columns([RELATION, SOURCE, HAS_MW]))


def report_magnitudes(records: Records, log: Log) -> tuple[Table, Figures]:
    """Tell how the magnitudes were got, and give magnitudes.csv and the counts."""
    keys = ["original_mag_type", RELATION, SOURCE]
    groups = records.fields.select(keys).group_by(keys).aggregate([([], "count_all")])
    counts: Counter[tuple[str, str, str]] = Counter()
    for group in groups.to_pylist():
        label = group["original_mag_type"]
        counts[family_name(label) if label else _UNTYPED, group[RELATION], group[SOURCE]] += group["count_all"]
    in_order = sorted(counts.items(), key=lambda entry: (-entry[1], entry[0]))
    rows = [(name, events, relation, source) for (name, relation, source), events in in_order]

    converted = 0
    from_history = 0
    taken_as_mw = {}
    for name, events, relation, source in rows:
        if relation == TAKEN_AS_MW.relation:
            taken_as_mw[name] = events
        elif relation == SPREAD_ONLY.relation:
            converted += events
            log.note(f"Magnitudes of type {name} that were spread within their steps, and are taken as Mw: {events:,}.")
        elif relation == FROM_OTHER_FIELD.relation:
            converted += events
            log.note(f"Magnitudes of type {name} that gave way to an Mw in another field: {events:,}.")
        elif relation == FROM_HISTORY.relation:
            from_history += events
        elif relation not in (MEASURED.relation, AS_GIVEN.relation):
            converted += events
            log.note(f"Magnitudes of type {name} brought to Mw: {events:,}. Relation: {relation}, after {source}.")
    if from_history:
        log.note(f"Events that took their Mw from an older catalog: {from_history:,}.")
    if taken_as_mw:
        listing = ", ".join(f"{name} ({events:,})" for name, events in list(taken_as_mw.items())[:_MAX_TYPES_LISTED])
        log.note(f"Magnitudes with no known relation, which are taken as Mw: {listing}.")
    figures: Figures = {"converted": converted + from_history, "taken_as_mw": sum(taken_as_mw.values())}
    return Table("magnitudes.csv", ("type", "events", "relation", "source"), rows), figures
