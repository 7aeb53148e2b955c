"""The bundled base map shows the places that are there, and its labels keep apart."""

from itertools import combinations

import numpy as np
import pytest
import shapely

from seisgeo.basemap.towns import towns_within
from seisgeo.declarations.psha import PSHA
from seisgeo.geometry import Extent
from seisgeo.geometry.area import Area
from seisgeo.geometry.nodes import all_nodes
from seisgeo.plots.previews import preview
from seisgeo.products.contours import contours_layer
from seisgeo.products.maps import Map
from seisgeo.products.scale import ACCELERATION, INTENSITY, USUAL_B, Scale
from seisgeo.reading.base_map import is_on_land, land_in
from seisgeo.translations import speaking


def cone(sides, cell=0.25):
    """PGA that falls from 0.7 g by 0.1 g for each degree from the map's middle."""
    box = Extent.between(*sides)
    nodes = all_nodes(Area(extent=box), cell)
    east = (nodes.lon - (box.west + box.east) / 2 + 180) % 360 - 180
    values = np.maximum(0.7 - 0.1 * np.hypot(east, nodes.lat - (box.south + box.north) / 2), 0.001)
    return Map.on_nodes(PSHA.output("pga"), nodes, values, ACCELERATION, "")


@pytest.mark.parametrize(
    ("sides", "land", "water"),
    [
        ((100, 50, 112, 57), (104.3, 52.3), (108.2, 53.4)),  # Irkutsk and Baikal.
        ((176, -19, -178, -15), (178.0, -17.8), (-179.5, -18.5)),  # Fiji.
        ((170, 62, -170, 70), (-175.0, 66.3), (-177.0, 63.0)),  # Chukotka, east of the antimeridian.
        ((-180, -90, 180, 90), (20.0, 10.0), (-30.0, 30.0)),
    ],
)
def test_land_is_told_from_seas_and_lakes(sides, land, water):
    assert is_on_land(Extent.between(*sides), *np.transpose([land, water])).tolist() == [True, False]


def test_the_land_of_any_box_is_valid_and_the_antimeridian_is_no_shore():
    for west, south, side in np.random.default_rng(0).uniform((-180, -70, 0.5), (180, 50, 30), (15, 3)):
        assert land_in(Extent.between(west, south, west + side, south + side)).is_valid
    assert land_in(Extent.between(170, 62, -170, 70)).contains(shapely.LineString([(179, 67.5), (181, 67.5)]))


@pytest.mark.parametrize(
    ("sides", "language", "names"),
    [
        ((95, 51, 120, 65), "ru", {"Иркутск", "Братск"}),
        ((6, 36, 19, 48), "en", {"Rome", "Milan", "Palermo"}),
        ((165, -48, -175, -33), "en", {"Auckland", "Christchurch"}),
    ],
)
def test_towns_and_contours_are_labelled_without_collisions(sides, language, names):
    with speaking(language):
        figure = preview(cone(sides))
        figure.canvas.draw()
    labels = figure.axes[0].texts
    assert names | {"0.3"} <= {label.get_text() for label in labels}
    boxes = [label.get_window_extent().padded(-1) for label in labels]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_a_contour_lies_where_the_map_has_its_level():
    layer = contours_layer([cone((0, -8, 16, 8), cell=0.1)])
    levels = dict(zip(layer.fields["level"], shapely.from_wkb(layer.wkb), strict=True))
    for level in (0.1, 0.4):
        radii = np.hypot(*(shapely.get_coordinates(levels[level]) - (8, 0)).T)
        assert radii == pytest.approx((0.7 - level) / 0.1, abs=0.005)


def test_a_flat_map_takes_a_small_part_of_its_ramp_and_a_legend_has_round_values():
    scale = Scale.fitting(np.linspace(0.80, 0.94, 100), "plasma_r", spanning=USUAL_B)
    assert scale.norm(0.94) - scale.norm(0.80) < 0.2
    assert [value for value, _ in scale.round_stops()] == [0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.4]


@pytest.mark.parametrize("scale", [ACCELERATION, INTENSITY])
def test_classes_darken_and_the_weak_ones_are_not_blue(scale):
    rgb = scale.colours(np.arange(len(scale.classes)))[:, :3]
    assert (np.diff(rgb @ (0.3, 0.59, 0.11)) < 0).all()
    assert (rgb[:8, 2] <= rgb[:8, 0]).all()


def test_no_district_is_a_town_beside_its_city():
    names = {town.name for town in towns_within(-74.3, 40.5, -73.6, 41)}
    assert "New York City" in names
    assert not names & {"Brooklyn", "Queens", "Manhattan"}
