"""``seisgeo prepare``: a catalog that is fit for a model of seismicity."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from seisgeo.errors import InputError
from seisgeo.geometry import Extent
from seisgeo.geometry.area import Area
from seisgeo.loading.catalogs import load_with_histories
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import PrepareOptions
from seisgeo.plots.prepared import magnitude_diagnostics
from seisgeo.preparation.history import REACH_KM
from seisgeo.preparation.thinning import lowest_magnitude_leaving
from seisgeo.products.checks import report_checks
from seisgeo.products.events import Records
from seisgeo.products.result import Plot, Product, Result
from seisgeo.reading.files import name_of
from seisgeo.recurrence.rounding import placeholder_zeros
from seisgeo.toolkit.events import catalog_figures, layer_by_magnitude
from seisgeo.toolkit.selection import selection, without_placeholders
from seisgeo.tools.prepare.blasts import look_for_blasts
from seisgeo.tools.prepare.false_magnitudes import without_false_magnitudes
from seisgeo.tools.prepare.magnitudes import as_given, in_mw, report_magnitudes, without_working_fields
from seisgeo.tools.prepare.older import with_history


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    main: Records
    histories: Sequence[tuple[str, Records]]  # With their names, in order of preference.
    area: Area


def load(options: PrepareOptions, loader: Loader) -> Inputs:
    """Read the region, and each catalog with all its fields."""
    area = load_area(options, loader)
    older = options.history or ()
    main, *histories = load_with_histories(options.catalog, older, options, loader)
    return Inputs(main, [(name_of(source), records) for source, records in zip(older, histories, strict=True)], area)


def compute(inputs: Inputs, options: PrepareOptions, log: Log) -> Result:
    """Convert the events round the area, add the older catalogs, and only then select."""
    log.stage("Converting magnitudes", until=0.3)
    main = _near(inputs.main, inputs.area.box)
    if not len(main.catalog):
        selection(options, inputs.main.catalog, inputs.area, log)  # Raises the error that names the option.
    records, false_in_main = _on_one_scale(main, inputs.area, options, log, historical=False)

    log.stage("Adding older catalogs", until=0.5)
    records, duplicates, false_in_histories = _with_histories(records, inputs, options, log)
    false_magnitudes = false_in_main + false_in_histories

    log.stage("Looking for blasts")
    selected = selection(options, records.catalog, inputs.area, log)
    blasts = look_for_blasts(records, selected, inputs.area, options)
    removed = blasts.found & (options.blasts == "remove")
    if not (selected & ~removed).any():
        raise InputError("Every selected event seems to be a blast. --blasts keep keeps them.")
    records = _at_most(records[selected & ~removed], options.max_events, log)

    table, magnitude_figures = report_magnitudes(records, log)
    historical = records.fields["historical"].to_numpy()
    originals = records.fields["original_magnitude"].to_numpy()
    events_read = len(inputs.main.catalog) + sum(len(history.catalog) for _, history in inputs.histories)
    figures = {
        **magnitude_figures,
        "historical": int(historical.sum()),
        "duplicates": duplicates,
        "false_magnitudes": false_magnitudes,
        "blasts": int(blasts.found.sum()),
        **report_checks([blasts.check], log),
        "not_selected": events_read - duplicates - false_magnitudes - int(removed.sum()) - len(records.catalog),
        **catalog_figures(records.catalog),
    }
    products: list[Product] = [
        layer_by_magnitude("catalog.gpkg", without_working_fields(records)),
        table,
        Plot("magnitudes.png", partial(magnitude_diagnostics, records.catalog, originals, historical)),
        *blasts.products,
    ]
    return Result(figures, products, Choices(options, log))


def _near(records: Records, box: Extent | None) -> Records:
    """The events in the box, and those whose other records or aftershocks may lie in it."""
    if box is None:
        return records
    return records[box.widened(REACH_KM).contains(records.catalog.lon, records.catalog.lat)]


def _on_one_scale(
    records: Records, area: Area, options: PrepareOptions, log: Log, *, historical: bool
) -> tuple[Records, int]:
    """One catalog's events that have a true magnitude, in Mw if that is wanted; and how many had a false one."""
    if len(without_placeholders(records.catalog, options.min_mag, log)) < len(records.catalog):
        records = records[~placeholder_zeros(records.catalog.magnitude)]
    records, false_magnitudes = without_false_magnitudes(records, area, options, log)
    records = in_mw(records, options.seed) if options.magnitudes == "mw" else as_given(records)
    return records.adding(historical=np.full(len(records.catalog), historical)), false_magnitudes


def _with_histories(records: Records, inputs: Inputs, options: PrepareOptions, log: Log) -> tuple[Records, int, int]:
    """The records with each older catalog in turn, and the numbers of its duplicates and false magnitudes.

    If no area is given, a worldwide history must not widen a regional catalog, so the main events' box is taken.
    """
    area = inputs.area
    if inputs.histories and area.box is None:
        area = Area(extent=Extent.around(records.catalog.lon, records.catalog.lat))
    duplicates = 0
    false_magnitudes = 0
    for name, history in inputs.histories:
        if not area.contains(history.catalog.lon, history.catalog.lat).any():
            covered = Extent.around(history.catalog.lon, history.catalog.lat)
            log.warn(f"{name} adds nothing: its events lie at {covered}, and none in the area ({area.box}).")
            continue
        history, false_here = _on_one_scale(_near(history, area.box), area, options, log, historical=True)
        false_magnitudes += false_here
        wanted = area.contains(history.catalog.lon, history.catalog.lat)
        records, shared = with_history(records, history, name, wanted, log, taking_mw=options.magnitudes == "mw")
        duplicates += shared
    return records, duplicates, false_magnitudes


def _at_most(records: Records, most: int | None, log: Log) -> Records:
    """The largest events, cut at a multiple of 0.1."""
    events = len(records.catalog)
    if most is None or events <= most:
        return records
    lowest = lowest_magnitude_leaving(records.catalog.magnitude, most)
    kept = records.catalog.matches(min_mag=lowest)
    if not kept.any():
        raise InputError(f"--max-events {most} leaves no event: more than that share the largest magnitude. Raise it.")
    log.note(f"To stay within {most:,} events, those below M {lowest:g} were left out: {events - kept.sum():,}.")
    return records[kept]
