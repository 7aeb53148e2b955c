"""A map against what happened: its misses, and its error diagram."""

from functools import partial

import numpy as np

from seisgeo.arrays import Integers
from seisgeo.errors import InputError
from seisgeo.geometry.field import Field
from seisgeo.hazard.defaults import alert_level
from seisgeo.hazard.verification import ErrorDiagram, Outcomes, alert_shares, error_diagram
from seisgeo.loading.hazard_maps import HazardMap
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.plots.hazard import check_of_map
from seisgeo.products.layers import Layer, point_wkb
from seisgeo.products.palette import ACCENT, INK, MUTED
from seisgeo.products.result import Figures, Plot, Product
from seisgeo.products.styles import Categories
from seisgeo.products.tables import Table
from seisgeo.tools.check_hazard.evidence import Evidence

_OUTCOME_STYLE = Categories("marker", "outcome", {"within the map": INK, "no value": MUTED, "missed": ACCENT})


def outcomes_of(evidence: Evidence, hazard_map: Field, log: Log) -> Outcomes:
    """The evidence beside the map."""
    outcomes = Outcomes(evidence.values, hazard_map.at(evidence.lon, evidence.lat))
    _tell_of_unmapped(outcomes, "observations" if evidence.kind == "observed" else "events", hazard_map, log)
    return outcomes


def count_misses(
    checked: HazardMap, cells: Integers, evidence: Evidence, outcomes: Outcomes, alert: float | None, choices: Choices
) -> tuple[Figures, list[Product]]:
    """The figures and files of the outcomes. Shares of the area are shares of these ``cells``."""
    if alert is None:
        alert = choices.choose("alert", alert_level(evidence.values), "the median of the tested values")

    values = checked.field.values.ravel()[cells]
    areas = checked.field.areas(cells)
    at_targets = outcomes.at_targets() if evidence.all_are_targets else outcomes.at_targets(least_observed=alert)
    diagram = error_diagram(values, areas, at_targets) if at_targets.size else None

    figures: Figures = {
        "value_kind": evidence.kind,
        "events": evidence.values.size,
        "unmapped": int((~outcomes.on_map).sum()),
        "misses": int(outcomes.missed.sum()),
        "miss_share": outcomes.miss_share,
        "largest_miss": outcomes.largest_miss,
        "mean_miss": outcomes.mean_miss,
        "mean_margin": outcomes.mean_margin,
        "alert_share": alert_shares(values, areas, np.array([alert]))[0],
        "area_skill": diagram.area_skill if diagram else None,
    }
    products: list[Product] = [
        *_outcome_products(evidence, outcomes),
        Plot("check.png", partial(check_of_map, outcomes, diagram, checked.quantity, evidence.kind)),
    ]
    if diagram:
        products.append(_diagram_table(diagram))
    return figures, products


def _tell_of_unmapped(outcomes: Outcomes, noun: str, hazard_map: Field, log: Log) -> None:
    unmapped = ~outcomes.on_map
    if unmapped.all():
        raise InputError(
            f"None of the {unmapped.size:,} {noun} lies on a cell of --map that has a value ({hazard_map.extent})."
        )
    if unmapped.any():
        log.warn(
            f"{unmapped.sum():,} of {unmapped.size:,} {noun} lie where the map has no value. "
            "They are not counted as misses."
        )


def _outcome_products(evidence: Evidence, outcomes: Outcomes) -> tuple[Layer, Table]:
    """A layer of all places, and a table of the misses."""
    fields = {
        **evidence.fields,
        "observed": outcomes.observed,  # The released name of "value".
        "mapped": outcomes.mapped,
        "excess": outcomes.excess,
        "outcome": np.select([outcomes.missed, outcomes.on_map], ["missed", "within the map"], default="no value"),
        "value": outcomes.observed,
        "value_kind": np.full(evidence.values.size, evidence.kind),
    }
    layer = Layer("outcomes.gpkg", fields, point_wkb(evidence.lon, evidence.lat), "Point", _OUTCOME_STYLE)
    misses = outcomes.misses_by_size()
    columns = {"longitude": evidence.lon, "latitude": evidence.lat, **fields}
    return layer, Table.of_columns("misses.csv", {name: column[misses].tolist() for name, column in columns.items()})


def _diagram_table(diagram: ErrorDiagram) -> Table:
    finite = np.isfinite(diagram.levels)
    columns = {
        "level": diagram.levels[finite],
        "alert_share": diagram.alert_share[finite],
        "missed_share": diagram.missed_share[finite],
    }
    return Table.of_columns("error_diagram.csv", columns)
