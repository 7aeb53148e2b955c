"""``seisgeo homogenize``: magnitudes on one scale."""

from collections import Counter
from dataclasses import astuple, fields, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.plots.preparation import write_relation_plots
from seisgeo.preparation import BUILT_IN, Relation, convert, fit_relation
from seisgeo.preparation.relations import MIN_PAIRS
from seisgeo.reading.magnitude_types import magnitudes_by_type, parse_relation, type_name
from seisgeo.reading.vocabulary import MAGNITUDE_KINDS
from seisgeo.tools.events import Records, write_catalog
from seisgeo.tools.inputs import load_area, load_catalog, selection
from seisgeo.tools.job import Job
from seisgeo.writing.tables import write_table


def run(job: Job) -> None:
    """Read, convert and write."""
    target = type_name(job["target"])
    if target == "K":
        raise InputError("--target K is an energy class. Choose a type of magnitude, such as Mw.")
    given = [Relation(*parse_relation(own, target)) for own in (job["relations"] or "").split(";") if own.strip()]
    with job.step("read", "Reading the catalog", until=0.3):
        area = load_area(job)
        reading = load_catalog(job, strict=False, keep_fields=True)
    if not len(reading.catalog):
        raise InputError("Every row is a blast or the like, so there is nothing to convert.")

    with job.step("compute", "Converting magnitudes", until=0.4):
        records = _with_originals(job, Records(reading.catalog, reading.fields))
        magnitudes = magnitudes_by_type(records.catalog, records.fields, type_name(job["mag_type"] or "M"))
        relations = [Relation(target, 1, 0, origin="measured"), *_relations(job, given, magnitudes, target)]
        values, used, outside = convert(magnitudes, relations)
        if (wild := (values > 10) | (values < -5)).any():
            raise InputError(
                f"The relation {relations[used[wild][0]]} gives a magnitude of {values[wild][0]:.1f}. Check "
                "--relations."
            )
        counts = np.bincount(used + 1, minlength=len(relations) + 1)[1:]
        job.results.update(
            converted=int(counts[1:].sum()), extrapolated=int(outside.sum()), unconverted=int((used < 0).sum())
        )
        _report(job, records, relations, counts, used < 0, target)
        _check_built_in(job, relations, magnitudes, target)

        texts = ["measured", *(f"{own} ({own.origin})" for own in relations[1:]), "not converted"]
        labels = pa.array([*texts, *(f"{text}, extrapolated" for text in texts)]).take(
            used % len(texts) + outside * len(texts)
        )
        magnitude = np.where(used < 0, records.catalog.magnitude, np.where(used > 0, values.round(3), values))
        records = Records(replace(records.catalog, magnitude=magnitude), records.fields).adding(
            original_magnitude=records.catalog.magnitude,
            original_mag_type=records.fields["mag_type"],
            mag_type=pc.if_else(used < 0, records.fields["mag_type"], target),
            mag_relation=labels,
        )
        records = records[selection(job, records.catalog, area)]

    with job.step("write", "Writing the catalog", until=1):
        write_catalog(job, records)
        rows = [
            (*(None if cell in (np.inf, -np.inf) else cell for cell in astuple(own)), n)
            for own, n in zip(relations, counts, strict=True)
        ]
        write_table(job.folder / "relations.csv", [*(field.name for field in fields(Relation)), "events"], rows)
        if shown := [own for own, count in zip(relations[1:], counts[1:], strict=True) if count or own.pairs]:
            write_relation_plots(job.folder / "relations.png", shown, magnitudes, target)


def _with_originals(job: Job, records: Records) -> Records:
    """A catalog that was converted before, with its measured magnitudes back in place."""
    if not {"original_magnitude", "original_mag_type", "mag_relation"} <= set(records.fields.column_names):
        return records
    job.note("The catalog was converted before, so its original magnitudes are converted anew.")
    originals = np.array(records.fields["original_magnitude"].cast(pa.float64()).to_numpy())
    missing = np.isnan(originals)
    catalog = replace(records.catalog, magnitude=np.where(missing, records.catalog.magnitude, originals))
    types = pc.if_else(missing, records.fields["mag_type"], records.fields["original_mag_type"])
    return Records(catalog, records.fields).adding(mag_type=types)


def _relations(job: Job, given: list[Relation], magnitudes: dict[str, Floats], target: str) -> list[Relation]:
    """The user's, then one for each other type: the usual kinds in their order, then the rest."""
    for own in given:
        if own.source not in magnitudes:
            raise InputError(
                f"--relations names {own.source}, but the catalog's types are {', '.join(magnitudes)}. --mag-type "
                "names that of M."
            )
    relations = list(given)
    for name in dict.fromkeys([*MAGNITUDE_KINDS, *sorted(magnitudes)]):
        if name in magnitudes and name != target and all(own.source != name for own in given):
            built_in = [own for own in BUILT_IN if own.source == name and target == "Mw"]
            wanted = target in magnitudes and (job["fit"] == "all" or (job["fit"] == "missing" and not built_in))
            fitted = fit_relation(name, magnitudes[name], magnitudes[target]) if wanted else None
            relations += [fitted] if fitted else built_in
    if relations and job["fit"] != "none":  # A local type may meet only mb and Ms.
        converted = convert(magnitudes, [Relation(target, 1, 0), *relations])[0]
        for name in sorted(set(magnitudes) - {target, *(own.source for own in relations)}):
            if fitted := fit_relation(name, magnitudes[name], converted):
                relations.append(replace(fitted, origin="fitted to converted"))
    return relations


def _check_built_in(job: Job, relations: list[Relation], magnitudes: dict[str, Floats], target: str) -> None:
    """Warn where the catalog's own pairs contradict a global relation."""
    for name in dict.fromkeys(own.source for own in relations if own in BUILT_IN and target in magnitudes):
        misses = convert(magnitudes, [own for own in relations if own.source == name])[0] - magnitudes[target]
        if (misses := misses[~np.isnan(misses)]).size >= MIN_PAIRS and abs(bias := np.median(misses)) > 0.15:
            job.warn(
                f"The built-in relation for {name} is off by {bias:+.2f} at the median of the {misses.size:,} events "
                f"that also have {target}. --fit all fits one to them; see relations.png."
            )


def _report(
    job: Job, records: Records, relations: list[Relation], counts: np.ndarray, left: np.ndarray, target: str
) -> None:
    job.note(f"{counts[0]:,} events have a measured {target}.")
    for own, count in zip(relations[1:], counts[1:], strict=True):
        if count:
            basis = f"{own.origin}: {own.pairs:,} pairs, scatter {own.scatter:.2f}" if own.pairs else own.origin
            job.note(f"{count:,} events: {target} = {own} ({basis}).")
    if extrapolated := job.results["extrapolated"]:
        job.warn(
            f"Magnitudes outside the range of their relation, which was extrapolated: {extrapolated:,}. The field "
            "mag_relation marks them."
        )
    if left.any():
        types = Counter(records.fields["mag_type"].filter(left).to_pylist())
        listing = ", ".join(f"{label or 'untyped'} ({count:,})" for label, count in types.most_common(8))
        job.warn(
            f"{left.sum():,} magnitudes have no relation to {target} and were left as they are: {listing}. Give "
            "--relations, or --mag-type for untyped ones."
        )
