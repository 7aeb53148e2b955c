"""The base map of the page's own map, as SVG."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np
import shapely

from seisgeo import basemap
from seisgeo.arrays import Floats
from seisgeo.basemap.towns import towns_to_label
from seisgeo.geometry import Extent
from seisgeo.geometry.plane import Traces
from seisgeo.geometry.sphere import turns_towards
from seisgeo.products.drawn_lines import DrawnLines
from seisgeo.reading.base_map import land_in, rivers_in
from seisgeo.translations.prose import spoken_language

_WIDTH = 4000  # In the units of the drawing, whose coordinates are whole numbers.
_SURROUNDINGS_SHARE = 0.07  # Of the map's longer side.
_LEAST_SQUEEZE = 0.1
_TOWNS = 45
_LINES = {
    "fault": f'stroke="{basemap.FAULT}" stroke-width="0.6" opacity="0.6"',
    "outline": f'stroke="{basemap.OUTLINE}" stroke-width="1.4"',
    "border": f'stroke="{basemap.BORDER}" stroke-width="1.2"',
}


@dataclass(frozen=True)
class View:
    """Longitude and latitude as x and y, true to shape at the middle."""

    box: Extent

    @classmethod
    def round(cls, mapped: Extent) -> "View":
        """A map and its surroundings."""
        margin = _SURROUNDINGS_SHARE * max(mapped.east - mapped.west, mapped.north - mapped.south)
        sideways = min(margin, (360 - mapped.east + mapped.west) / 2)
        south = max(mapped.south - margin, -90)
        return cls(
            Extent.between(mapped.west - sideways, south, mapped.east + sideways, min(mapped.north + margin, 90))
        )

    @property
    def size(self) -> tuple[int, int]:
        """The width and the height of the drawing."""
        box = self.box
        squeeze = max(math.cos(math.radians((box.south + box.north) / 2)), _LEAST_SQUEEZE)
        return _WIDTH, round(_WIDTH * (box.north - box.south) / (box.east - box.west) / squeeze)

    def shares(self, vertices: Floats) -> Floats:
        """Rows of longitude and latitude, as shares of the width and height from the upper left corner."""
        box = self.box
        lon, lat = vertices.T
        turn = turns_towards((box.west + box.east) / 2, lon.mean())
        across = (lon + turn - box.west) / (box.east - box.west)
        return np.column_stack([across, (box.north - lat) / (box.north - box.south)])

    def path(self, lines: Iterable[Floats]) -> str:
        """The attribute ``d`` of lines or rings. Each step is relative to the last, which is far shorter."""
        parts = []
        for vertices in lines:
            points = np.rint(self.shares(vertices) * self.size).astype(int)
            steps = np.diff(points, axis=0)
            steps = steps[steps.any(axis=1)]
            if steps.size:
                parts.append(f"M{points[0, 0]} {points[0, 1]}l{' '.join(map(str, steps.ravel().tolist()))}")
        return "".join(parts)

    def path_of_polygons(self, shape: shapely.Geometry) -> str:
        """To be filled by the rule even-odd."""
        return self.path(map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts(shape))))

    def place_of(self, box: Extent) -> str:
        """The attributes of a rectangle or an image that fills a box."""
        (left, top), (right, bottom) = self.shares(np.array([(box.west, box.north), (box.east, box.south)])) * self.size
        return f'x="{left:.2f}" y="{top:.2f}" width="{right - left:.2f}" height="{bottom - top:.2f}"'


def map_as_svg(view: View, mapped: Extent, traces: Sequence[DrawnLines]) -> str:
    """The script fills in the image of the values and the hatching, and switches the parts that have a class."""
    width, height = view.size
    frame = f"M0 0H{width}V{height}H0Z"
    land = view.path_of_polygons(land_in(view.box))
    rivers = view.path(map(shapely.get_coordinates, rivers_in(view.box)))
    corners = np.array(shapely.box(mapped.west, mapped.south, mapped.east, mapped.north).exterior.coords)
    lines = (
        f'<path class="line {kind}" {_LINES[kind]} d="{view.path(_as_lines(pieces))}"/>'
        for kind, pieces in traces
        if len(pieces)
    )
    return (
        f'<svg class="map" viewBox="0 0 {width} {height}" fill-rule="evenodd">'
        '<pattern id="hatch" width="36" height="36" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">'
        '<path d="M9 0V36" stroke="#303030" stroke-width="3"/>'
        '<path d="M13 0V36" stroke="#fff" stroke-width="3"/></pattern>'
        f'<path d="{frame}" fill="{basemap.WATER}"/><path d="{land}" fill="{basemap.LAND}"/>'
        f'<image class="values" {view.place_of(mapped)} preserveAspectRatio="none"/>'
        '<path class="hatching" fill="url(#hatch)" opacity="0.6"/>'
        f'<path class="fading" d="{frame}{land}" fill="{basemap.WATER}" opacity="{basemap.FADING}"/>'
        f'<path class="line river" stroke="{basemap.RIVER}" stroke-width="0.7" d="{rivers}"/>'
        f'<path class="line" stroke="{basemap.COAST}" stroke-width="0.8" d="{land}"/>'
        f'{"".join(lines)}<path d="{frame}{view.path([corners])}" fill="#fff" opacity="0.45"/></svg>'
    )


def towns_as_html(view: View, mapped: Extent) -> str:
    """From the largest down. The script hides those that collide."""
    labels = []
    for town in towns_to_label(mapped.west, mapped.south, mapped.east, mapped.north, _TOWNS):
        ((left, top),) = view.shares(np.array([(town.lon, town.lat)]))
        name = escape(town.name_in(spoken_language()))
        labels.append(f'<span class="town" style="left:{left:.2%};top:{top:.2%}">{name}</span>')
    return "".join(labels)


def _as_lines(traces: Traces) -> list[Floats]:
    """Pieces that continue each other, as one line each."""
    lon, lat = traces.lon, traces.lat
    starts_line = np.append(True, (lon[0, 1:] != lon[1, :-1]) | (lat[0, 1:] != lat[1, :-1]))
    lines = []
    for pieces in np.split(np.arange(starts_line.size), np.flatnonzero(starts_line)[1:]):
        along = np.unwrap(np.append(lon[0, pieces], lon[1, pieces[-1]]), period=360)
        lines.append(np.column_stack([along, np.append(lat[0, pieces], lat[1, pieces[-1]])]))
    return lines
