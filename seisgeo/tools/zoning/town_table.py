"""The table of a zoning's towns, read from its maps."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.declarations.psha import PSHA, spectral_outputs
from seisgeo.declarations.zoning import TOWNS_TABLE, TOWNS_WORKBOOK
from seisgeo.geometry.area import Area
from seisgeo.hazard.defaults import ZONING_PERCENTS
from seisgeo.loading.places import MAX_SITES
from seisgeo.log import Log
from seisgeo.options.declared import ZoningOptions
from seisgeo.products.result import Export, Product
from seisgeo.products.tables import Table
from seisgeo.reading.sites import Sites
from seisgeo.running.steps import Steps
from seisgeo.scaling.area import area_factor
from seisgeo.toolkit.towns import as_sites, towns_in
from seisgeo.tools.zoning.frame import Frame
from seisgeo.tools.zoning.inputs import Inputs
from seisgeo.translations import speaking, translate
from seisgeo.translations.prose import say
from seisgeo.writing.workbooks import WorkbookColumn, write_workbook

_REGION_OVER_TOWN = 10  # The review's sides of 400 and 40 km.


class _Column(NamedTuple):
    name: str  # In the CSV.
    title: str  # In the workbook.
    values: Floats
    number_format: str


def town_tables(steps: Steps, inputs: Inputs, frame: Frame, options: ZoningOptions, log: Log) -> list[Product]:
    """Of the user's sites, or else of the bundled towns on the map. There is none without a map of hazard."""
    if steps.failed("psha"):
        return []
    sites = inputs.sites or _bundled_towns(Area(inputs.area.region, frame.box), frame, log)
    if not sites.names:
        return []
    names = {"town": sites.names}
    numbers = []
    with speaking(options.language):
        if not inputs.sites:
            assert sites.fields
            names["name_ru"] = sites.fields["name_ru"].to_pylist()
            numbers.append(_Column("population", say("Population"), sites.fields["population"].to_numpy(), "0"))
        numbers += [
            _Column("longitude", say("Longitude"), sites.lon, "0.000"),
            _Column("latitude", say("Latitude"), sites.lat, "0.000"),
            *_shaking(steps, sites),
            *_scaling_law(steps, sites),
        ]
        shown_names = names.get(f"name_{options.language}", sites.names)
        in_workbook = [WorkbookColumn(say("Town"), shown_names)]
        in_workbook += [WorkbookColumn(at.title, at.values.tolist(), at.number_format) for at in numbers]
        write = partial(_write, say("Towns"), in_workbook)
    table = Table.of_columns(TOWNS_TABLE.file, names | {column.name: column.values.tolist() for column in numbers})
    return [table, Export(TOWNS_WORKBOOK.file, write)]


def _write(sheet_name: str, columns: list[WorkbookColumn], path: Path) -> None:
    write_workbook(path, sheet_name, columns)


def _bundled_towns(area: Area, frame: Frame, log: Log) -> Sites:
    towns = towns_in(area, frame.box)
    if len(towns) > MAX_SITES:
        log.note(f"The table of towns has the largest {MAX_SITES:,} of {len(towns):,}.")
    return as_sites(towns[:MAX_SITES])


def _shaking(steps: Steps, sites: Sites) -> Iterator[_Column]:
    """The three standard probabilities, and then the maps of the one that was asked for."""
    outputs = [PSHA.output(f"{name}_{percent}in50") for name in ("intensity", "pga") for percent in ZONING_PERCENTS]
    of_asked = [PSHA.output(name) for name in ("intensity", "pga", "pga_low", "pga_high")]
    of_asked += [spectral_outputs(period)[0] for period in steps.parameter("psha", "periods")]
    chance = say(
        "{percent:g}% in {years:g} years",
        percent=100 * steps.parameter("psha", "probability"),
        years=steps.parameter("psha", "years"),
    )
    for output in (*outputs, *of_asked):
        title = translate(output.label) + (f", {chance}" if output in of_asked else "")
        values = steps.raster("psha", output.name).at(sites.lon, sites.lat)
        yield _Column(
            output.name, f"{title} ({translate(output.unit)})", values, "0.000" if output.unit == "g" else "0.0"
        )


def _scaling_law(steps: Steps, sites: Sites) -> Iterator[_Column]:
    if steps.failed("usle"):
        return
    c, c_error = (steps.raster("usle", name).at(sites.lon, sites.lat) for name in ("C", "C_error"))
    factor, factor_error = area_factor(np.minimum(c, 2), c_error, _REGION_OVER_TOWN)
    yield _Column("c", "C", c, "0.00")
    yield _Column("area_factor", say("Underestimation by area"), factor, "0.0")
    yield _Column("area_factor_error", say("Its standard error"), factor_error, "0.0")
