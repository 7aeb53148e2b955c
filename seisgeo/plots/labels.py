"""Labels on a map that keep clear of each other. Places are in pixels, and sizes of text in points."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.patheffects import withStroke
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Bbox

from seisgeo import basemap
from seisgeo.arrays import Floats
from seisgeo.basemap.towns import towns_to_label
from seisgeo.geometry import Extent
from seisgeo.plots.figures import literal
from seisgeo.translations.prose import spoken_language

_POINTS_PER_INCH = 72
_CLEARANCE_POINTS = 1.5
_HALO_POINTS = 2

_TOWN_POINTS = 7.5
_DOT_POINTS = 3
_GAP_FROM_DOT_POINTS = 3.5
_TOWNS_PER_SQUARE_INCH = 0.7

_CONTOUR_POINTS = 6.5
_SHORTEST_LABELLED_POINTS = 70
_LABELS_OF_ONE_LEVEL = 2
_PLACES_TRIED = (0.5, 0.3, 0.7, 0.15, 0.85)  # As shares of a contour's length.


class Room:
    """The part of some axes that labels have not yet taken."""

    def __init__(self, axes: Axes, taken: Sequence[Bbox] = ()) -> None:
        self.axes = axes
        self.taken = list(taken)
        self.pixels_per_point = axes.figure.dpi / _POINTS_PER_INCH

    def box_round(self, centre: Floats, width_points: float, height_points: float) -> Bbox:
        """With a clearance."""
        half = (np.array([width_points, height_points]) / 2 + _CLEARANCE_POINTS) * self.pixels_per_point
        return Bbox([centre - half, centre + half])

    def is_free(self, box: Bbox) -> bool:
        """Whether a box lies within the axes, and on no label."""
        frame = self.axes.bbox
        is_inside = frame.contains(box.x0, box.y0) and frame.contains(box.x1, box.y1)
        return is_inside and not box.count_overlaps(self.taken)


def label_towns(room: Room, box: Extent) -> list[Artist]:
    """Dots with names, the larger towns first. One whose name finds no room is left out."""
    axes = room.axes
    square_inches = axes.bbox.width * axes.bbox.height / axes.figure.dpi**2
    names: list[Artist] = []
    dots = []
    for town in towns_to_label(box.west, box.south, box.east, box.north, round(_TOWNS_PER_SQUARE_INCH * square_inches)):
        place = (box.west + (town.lon - box.west) % 360, town.lat)
        name = town.name_in(spoken_language())
        if (centre := _place_beside(room, axes.transData.transform(place), _width(name, _TOWN_POINTS))) is not None:
            names.append(_add_text(axes, centre, name, _TOWN_POINTS, basemap.LABEL))
            dots.append(place)
    lon, lat = np.reshape(dots, (-1, 2)).T
    markers = axes.plot(lon, lat, "o", markersize=_DOT_POINTS, color="white", markeredgecolor=basemap.LABEL, zorder=5)
    return [*markers, *names]


def label_contours(room: Room, contours: Sequence[tuple[float, Floats]]) -> list[Artist]:
    """The longest lines of each level get its value."""
    axes = room.axes
    measured = []
    for level, vertices in contours:
        pixels = axes.transData.transform(vertices)
        along = np.append(0, np.cumsum(np.hypot(*np.diff(pixels, axis=0).T)))
        if along[-1] >= _SHORTEST_LABELLED_POINTS * room.pixels_per_point:
            measured.append((level, pixels, along))

    labels: list[Artist] = []
    labelled: list[float] = []
    for level, pixels, along in sorted(measured, key=lambda line: -line[2][-1]):
        if labelled.count(level) == _LABELS_OF_ONE_LEVEL:
            continue
        text = f"{level:g}"
        for share in _PLACES_TRIED:
            centre = np.array([np.interp(share * along[-1], along, coordinate) for coordinate in pixels.T])
            box = room.box_round(centre, _width(text, _CONTOUR_POINTS), _CONTOUR_POINTS)
            if room.is_free(box):
                room.taken.append(box)
                labels.append(_add_text(axes, centre, text, _CONTOUR_POINTS, basemap.CONTOUR))
                labelled.append(level)
                break
    return labels


def _place_beside(room: Room, dot: Floats, width_points: float) -> Floats | None:
    """Take the room for a dot and for its name: to its right, to its left, above or below."""
    dot_box = room.box_round(dot, _DOT_POINTS, _DOT_POINTS)
    if not room.is_free(dot_box):
        return None
    sideways = _GAP_FROM_DOT_POINTS + width_points / 2
    upward = _GAP_FROM_DOT_POINTS + _TOWN_POINTS / 2
    for offset in ((sideways, 0), (-sideways, 0), (0, upward), (0, -upward)):
        centre = dot + np.multiply(offset, room.pixels_per_point)
        box = room.box_round(centre, width_points, _TOWN_POINTS)
        if room.is_free(box):
            room.taken += [dot_box, box]
            return centre
    return None


@lru_cache(maxsize=256)
def _width(text: str, points: float) -> float:
    width, _, _ = text_to_path.get_text_width_height_descent(text, FontProperties(size=points), ismath=False)
    return width


def _add_text(axes: Axes, centre: Floats, text: str, points: float, colour: str) -> Artist:
    x, y = axes.transData.inverted().transform(centre)
    halo = withStroke(linewidth=_HALO_POINTS, foreground="white", alpha=0.85)
    return axes.text(
        x,
        y,
        literal(text),
        fontsize=points,
        color=colour,
        ha="center",
        va="center_baseline",
        path_effects=[halo],
        zorder=5,
    )
