"""The page's own map: a click on it gives the values, the curve and the spectrum there."""

import base64
import json
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pyarrow.csv
import shapely

from seisgeo import basemap
from seisgeo.arrays import Floats
from seisgeo.declarations.psha import CELL_TABLE
from seisgeo.declarations.zoning import MOST_CELLS_TO_CLICK
from seisgeo.document import Results
from seisgeo.document.blocks import Sheet
from seisgeo.document.shaking import asked_chance
from seisgeo.geometry import Grid
from seisgeo.products.drawn_lines import DrawnLines
from seisgeo.reading.layers import read_shapes
from seisgeo.reading.rasters import read_raster
from seisgeo.translations import translate
from seisgeo.translations.prose import say
from seisgeo.writing.page.drawing import View, map_as_svg, towns_as_html

Json = dict[str, Any]


def explorer_as_html(results: Results, sheets: Sequence[Sheet], traces: Sequence[DrawnLines]) -> str:
    """It is empty without a map of hazard, and one sentence if that has too many cells."""
    if not results.has("psha"):
        return ""
    grid = read_raster(str(sheets[0].picture.path), "--out").grid()
    cells = results.file(CELL_TABLE.file, "psha")
    if grid is None or cells is None:
        too_many = say("A map of over {cells:,} cells is too large to click on.", cells=MOST_CELLS_TO_CLICK)
        return f'<p class="note">{escape(too_many)}</p>'

    view = View.round(grid.extent)
    data = {
        "grid": {
            "west": grid.extent.west,
            "north": grid.extent.north,
            "cell": grid.cell,
            "columns": grid.columns,
            "rows": grid.rows,
        },
        "view": vars(view.box),
        "layers": [_layer(sheet, view) for sheet in sheets],
        **_curves_and_spectra(cells, grid),
        "words": _words(results),
    }
    invitation = say("Click on the map for its values, curve and spectrum.")
    as_json = json.dumps(data, allow_nan=False).replace("<", "\\u003c")
    return (
        f'<h3>{escape(say("The maps at any place"))}</h3><div id="explorer">{_controls(sheets, traces)}'
        f'<div class="panes"><div class="pane"><div class="frame">{map_as_svg(view, grid.extent, traces)}'
        f'{towns_as_html(view, grid.extent)}<span class="pin" hidden></span></div><div class="legend"></div></div>'
        f'<div class="pane answer" aria-live="polite">{escape(invitation)}</div></div>'
        f'<script type="application/json">{as_json}</script></div>'
    )


def _controls(sheets: Sequence[Sheet], traces: Sequence[DrawnLines]) -> str:
    options = "".join(f"<option>{escape(sheet.title)}</option>" for sheet in sheets)
    parts = {"town": say("Towns"), "river": say("Rivers")}
    lines = {"fault": say("Faults and trenches"), "border": say("Borders")}
    parts |= {kind: lines[kind] for kind, pieces in traces if kind in lines and len(pieces)}
    switches = "".join(
        f'<label><input type="checkbox" value="{part}" checked> {escape(name)}</label>' for part, name in parts.items()
    )
    return f'<p><select aria-label="{escape(say("Maps"))}">{options}</select> {switches}</p><p class="conditions"></p>'


def _layer(sheet: Sheet, view: View) -> Json:
    picture = sheet.picture
    doubtful = picture.path.with_name(f"{picture.output.name}_uncertain.gpkg")
    hatching = ""
    if doubtful.exists():
        shapes = read_shapes(str(doubtful), None, option="--layer", shape="Polygon", fields=False).shapes
        hatching = view.path_of_polygons(shapely.get_parts(shapes))
    return {
        "name": picture.name,
        "title": sheet.title,
        "conditions": sheet.conditions,
        "unit": "" if picture.unit == "dimensionless" else translate(picture.unit),
        "values": _packed(read_raster(str(picture.path), "--out").values),
        "hatching": hatching,
        "doubt": f"{say('Uncertain')}: {translate(picture.output.doubt)}",
        **_colours(picture.path.with_suffix(".qml"), translate(picture.unit)),
    }


def _colours(style: Path, unit: str) -> Json:
    """Those that QGIS gives the raster. A class's ``top`` is its greatest value, which the last has not."""
    shader = ElementTree.parse(style).find(".//colorrampshader")
    assert shader is not None
    stops = [
        {
            "top": None if item.attrib["value"] == "inf" else float(item.attrib["value"]),
            "colour": item.attrib["color"],
            "label": item.attrib["label"].removesuffix(f" {unit}"),
        }
        for item in shader.iter("item")
    ]
    return {"hasClasses": shader.attrib["colorRampType"] == "DISCRETE", "stops": stops}


def _curves_and_spectra(path: Path, grid: Grid) -> Json:
    """Each is a list of rasters: the PGA by return period, and the acceleration by period."""
    with path.open("rb") as file:  # Arrow cannot open a name that is not UTF-8.
        table = pyarrow.csv.read_csv(file)
    cells = grid.locate(*(table[name].to_numpy().astype(float) for name in ("longitude", "latitude")))

    def rasters(prefix: str) -> list[Json]:
        found = []
        for name in table.column_names:
            if name.startswith(prefix):
                values = np.full(grid.size, np.nan)
                values[cells] = table[name].to_numpy().astype(float)
                found.append({"at": float(name.removeprefix(prefix)), "values": _packed(values)})
        return found

    return {"curve": rasters("pga_"), "spectrum": rasters("sa_")}


def _packed(values: Floats) -> str:
    return base64.b64encode(values.astype("<f4").tobytes()).decode()


def _words(results: Results) -> Json:
    return {
        "north": say("{degrees}°N", degrees=""),
        "south": say("{degrees}°S", degrees=""),
        "east": say("{degrees}°E", degrees=""),
        "west": say("{degrees}°W", degrees=""),
        "cell": say("The cell at"),
        "outside": say("This place lies outside the maps."),
        "noEstimate": say("No estimate"),
        "landColour": basemap.LAND,
        "curve": say("Hazard curve"),
        "pga": say("PGA, g"),
        "returnPeriod": say("Exceeded once in so many years"),
        "spectrum": say("Spectrum, {chance}", chance=asked_chance(results)),
        "period": say("Period, s"),
        "acceleration": say("Acceleration, g"),
    }
