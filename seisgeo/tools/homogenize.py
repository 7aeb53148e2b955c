"""``seisgeo homogenize``: magnitudes on one scale."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.geometry.area import Area
from seisgeo.loading.catalogs import load_records
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import HomogenizeOptions
from seisgeo.plots.preparation import relation_diagnostics
from seisgeo.preparation import Relation
from seisgeo.preparation.one_scale import MEASURED, Conversion, built_in_biases, choose_relations, to_one_scale
from seisgeo.products.events import Records
from seisgeo.products.result import Figures, Plot, Result
from seisgeo.products.tables import Table
from seisgeo.reading.magnitude_types import magnitudes_by_type, parse_relation, type_name
from seisgeo.reading.vocabulary import MAGNITUDE_KINDS
from seisgeo.toolkit.events import catalog_figures, catalog_products
from seisgeo.toolkit.selection import selection, selection_figures

_FIELDS_OF_A_CONVERTED_CATALOG = {"original_magnitude", "original_mag_type", "mag_relation"}
_MAX_TYPES_LISTED = 8


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    records: Records
    area: Area
    target: str  # --target in our spelling.
    given: Sequence[Relation]  # Of --relations.


def load(options: HomogenizeOptions, loader: Loader) -> Inputs:
    """Read the user's relations, the region, and the catalog with all its fields."""
    target = type_name(options.target)
    if target == "K":
        raise InputError("--target K is an energy class. Choose a type of magnitude, such as Mw.")
    texts = (options.relations or "").split(";")
    given = [Relation(*parse_relation(text, target)) for text in texts if text.strip()]
    area = load_area(options, loader)
    records = load_records(options.catalog, options, loader, strict=False)
    if not len(records.catalog):
        raise InputError("No row is an earthquake, so there is nothing to convert. --all-types keeps blasts.")
    return Inputs(records, area, target, given)


def compute(inputs: Inputs, options: HomogenizeOptions, log: Log) -> Result:
    """Choose the relations and convert, and only then select the events."""
    log.stage("Converting magnitudes")
    target = inputs.target
    records = _with_original_magnitudes(inputs.records, log)
    magnitudes = magnitudes_by_type(records.catalog, records.fields, type_name(options.mag_type or "M"))
    _refuse_unknown_types(inputs.given, magnitudes)

    relations = choose_relations(
        magnitudes, target, given=inputs.given, fitting=options.fit, preferred_types=MAGNITUDE_KINDS
    )
    conversion = to_one_scale(magnitudes, relations, target)
    _refuse_impossible_magnitudes(conversion)
    _tell_of_relations(conversion, target, log)
    _warn_of_unconverted(conversion, records, target, log)
    _warn_of_biases(magnitudes, relations, target, log)

    records = _with_converted_magnitudes(records, conversion, target)
    selected = selection(options, records.catalog, inputs.area, log)
    records = records[selected]

    figures = _conversion_figures(conversion) | selection_figures(selected) | catalog_figures(records.catalog)
    products = [*catalog_products(options.tool, records, options.export), _relations_table(conversion)]
    if shown := [relation for relation, events in _converting_relations(conversion) if events or relation.pairs]:
        products.append(Plot("relations.png", partial(relation_diagnostics, shown, magnitudes, target)))
    return Result(figures, products, Choices(options, log))


def _with_original_magnitudes(records: Records, log: Log) -> Records:
    """A catalog that was converted before gets its measured magnitudes back."""
    fields = records.fields
    if not _FIELDS_OF_A_CONVERTED_CATALOG.issubset(fields.column_names):
        return records
    log.note("The catalog was converted before, so its original magnitudes are converted anew.")
    originals = np.array(fields["original_magnitude"].cast(pa.float64()).to_numpy())
    has_no_original = np.isnan(originals)
    catalog = replace(records.catalog, magnitude=np.where(has_no_original, records.catalog.magnitude, originals))
    types = pc.if_else(has_no_original, fields["mag_type"], fields["original_mag_type"])
    return Records(catalog, fields).adding(mag_type=types)


def _with_converted_magnitudes(records: Records, conversion: Conversion, target: str) -> Records:
    """The records on the new scale, with fields that keep the old magnitude and name the relation."""
    originals = records.catalog.magnitude
    original_types = records.fields["mag_type"]
    catalog = replace(records.catalog, magnitude=np.where(conversion.unconverted, originals, conversion.magnitudes))
    return Records(catalog, records.fields).adding(
        original_magnitude=originals,
        original_mag_type=original_types,
        mag_type=pc.if_else(conversion.unconverted, original_types, target),
        mag_relation=_relation_labels(conversion),
    )


def _relation_labels(conversion: Conversion) -> pa.Array:
    """For each event, how its magnitude was got."""
    labels = [f"{relation} ({relation.origin})" for relation in conversion.relations]
    labels[MEASURED] = "measured"
    used = pa.array(conversion.used, mask=conversion.unconverted)
    within_range = pa.array(labels).take(used)
    extrapolated = pa.array([f"{label}, extrapolated" for label in labels]).take(used)
    return pc.if_else(conversion.extrapolated, extrapolated, within_range).fill_null("not converted")


def _converting_relations(conversion: Conversion) -> list[tuple[Relation, int]]:
    """Each relation but that of the measured magnitudes, with the number of events that it converted."""
    counted = list(zip(conversion.relations, conversion.counts.tolist(), strict=True))
    del counted[MEASURED]
    return counted


def _refuse_unknown_types(given: Sequence[Relation], magnitudes: Mapping[str, Floats]) -> None:
    for relation in given:
        if relation.source not in magnitudes:
            raise InputError(
                f"--relations names {relation.source}, but the catalog's types are {', '.join(magnitudes)}. "
                "Magnitudes without a type are called M, unless --mag-type names their type."
            )


def _refuse_impossible_magnitudes(conversion: Conversion) -> None:
    if conversion.impossible.any():
        event = conversion.impossible.argmax()
        relation = conversion.relations[conversion.used[event]]
        raise InputError(
            f"The relation {relation} gives a magnitude of {conversion.magnitudes[event]:.1f}. Check --relations."
        )


def _tell_of_relations(conversion: Conversion, target: str, log: Log) -> None:
    log.note(f"{conversion.counts[MEASURED]:,} events have a measured {target}.")
    for relation, events in _converting_relations(conversion):
        if events:
            basis = relation.origin
            if relation.pairs:
                basis += f": {relation.pairs:,} pairs, scatter {relation.scatter:.2f}"
            log.note(f"{events:,} events: {target} = {relation} ({basis}).")
    if extrapolated := conversion.extrapolated.sum():
        log.warn(
            f"Magnitudes outside the range of their relation, which was extrapolated: {extrapolated:,}. "
            "The field mag_relation marks them."
        )


def _warn_of_unconverted(conversion: Conversion, records: Records, target: str, log: Log) -> None:
    unconverted = conversion.unconverted
    if not unconverted.any():
        return
    types = Counter(records.fields["mag_type"].filter(unconverted).to_pylist())
    listing = ", ".join(f"{name or 'untyped'} ({events:,})" for name, events in types.most_common(_MAX_TYPES_LISTED))
    log.warn(
        f"{unconverted.sum():,} magnitudes have no relation to {target} and were left as they are: {listing}. "
        "Give --relations, or --mag-type for untyped ones."
    )


def _warn_of_biases(magnitudes: Mapping[str, Floats], relations: Sequence[Relation], target: str, log: Log) -> None:
    for bias in built_in_biases(magnitudes, relations, target):
        log.warn(
            f"The built-in relation for {bias.source} is off by {bias.median:+.2f} "
            f"at the median of the {bias.events:,} events that also have {target}. "
            "--fit all fits one to them; see relations.png."
        )


def _conversion_figures(conversion: Conversion) -> Figures:
    return {
        "converted": sum(events for _, events in _converting_relations(conversion)),
        "extrapolated": int(conversion.extrapolated.sum()),
        "unconverted": int(conversion.unconverted.sum()),
    }


def _relations_table(conversion: Conversion) -> Table:
    """A row for each relation. The open end of a range is an empty cell."""
    rows = []
    for relation, events in zip(conversion.relations, conversion.counts, strict=True):
        row = asdict(relation)
        row["low"] = relation.low if math.isfinite(relation.low) else None
        row["high"] = relation.high if math.isfinite(relation.high) else None
        row["events"] = events
        rows.append(row)
    return Table("relations.csv", list(rows[0]), [list(row.values()) for row in rows])
