"""Previews that reuse their frame and colour bar equal those drawn from nothing."""

import io
from functools import partial

import numpy as np
import pytest
import shapely
from matplotlib.image import imread

from seisgeo.declarations.scaling import USLE
from seisgeo.geometry import Extent
from seisgeo.geometry.area import Area
from seisgeo.geometry.nodes import all_nodes
from seisgeo.geometry.plane import Traces
from seisgeo.plots.figures import render_png
from seisgeo.plots.previews import preview, preview_png
from seisgeo.products.drawn_lines import DrawnLines
from seisgeo.products.maps import Map
from seisgeo.products.scale import INTENSITY, Scale
from seisgeo.translations import speaking


def pixels(png):
    return imread(io.BytesIO(png))


@pytest.mark.parametrize("sides", [(6, 36, 19, 48), (170, -48, -175, -34)], ids=["Italy", "across the antimeridian"])
def test_nothing_of_one_map_shows_on_the_next(sides):
    nodes = all_nodes(Area(extent=Extent.between(*sides)), cell=1)
    values = np.random.default_rng(0).uniform(1, 9, nodes.cells.size)
    with_gaps = np.where(values > 6, np.nan, values)
    fault = [DrawnLines("fault", Traces.of(np.array([shapely.LineString([sides[:2], (sides[0] + 5, sides[3])])])))]
    ramp = Scale("inferno_r", 1, 9)
    for name, shown_values, scale, traces, language in [
        ("A", values, ramp, fault, "en"),
        ("B", with_gaps, INTENSITY, [], "en"),
        ("A", with_gaps, ramp, [], "en"),
        ("A", values, ramp, fault, "ru"),
        ("events", values, Scale("viridis_r", 0.001, 10, logarithmic=True), fault, "en"),
    ]:
        shown = Map.on_nodes(USLE.output(name), nodes, shown_values, scale, "A note.", doubtful=values < 3)
        with speaking(language):
            reused = pixels(preview_png(shown, traces))
            from_nothing = pixels(render_png(partial(preview, shown, traces)))
        assert (np.abs(reused - from_nothing) > 0.05).mean() < 1e-4  # The overlay is blended with other roundings.
