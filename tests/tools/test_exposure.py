"""``exposure`` against counts that can be made by hand, or by cutting shapes one zone at a time."""

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely
from support import refusal, run, write_layer, write_raster

from seisgeo import api
from seisgeo.basemap.towns import towns_within
from seisgeo.products.maps import PACIFIC_CRS

EQUAL_AREA = "+proj=cea +R=6371000"


@pytest.fixture
def stripes(tmp_path):
    """Zones VI, VII and VIII in stripes of 1° from 10°E, and a stripe without a value, from 44°N to 46°N."""
    values = np.tile(np.repeat([6.4, 6.5, 8.49, np.nan], 2), (4, 1))
    return write_raster(tmp_path / "stripes.tif", values, 10, 46, 0.5)


def exposed(**options):
    table = api.exposure(**options).tables["exposure"]
    assert table.share.sum() == pytest.approx(1, abs=1e-5)
    return dict(zip(table.label, table.exposed, strict=True))


def test_the_towns_are_counted_in_their_zones(stripes):
    towns = list(towns_within(10, 44, 13, 46))
    found = exposed(map=stripes)
    for label, west in (("VI", 10), ("VII", 11), ("VIII", 12)):
        assert found[label] == sum(town.population for town in towns if west <= town.lon < west + 1 and town.lat < 46)
    assert found["VII"] > 1_000_000  # Bologna and Padua.


def test_points_are_summed_and_none_is_lost(stripes, tmp_path):
    file = tmp_path / "plants.csv"
    file.write_text("lon;lat;value\n10,2;45;1 200\n11,5;45;2,5\n11,6;45;\n13,5;45;7\n50;0;100\n")
    result = api.exposure(map=stripes, assets=file, assets_field="value")
    table = result.tables["exposure"]
    assert dict(zip(table.label, table.exposed, strict=True)) == {"VIII": 0, "VII": 2.5, "VI": 1200, "no zone": 107}
    assert (result.figures["total"], result.figures["from_vii"]) == (1309.5, 2.5)
    assert "1 of the 5 assets have no amount" in " ".join(result.warnings)
    assert "lies in no zone" in " ".join(result.warnings)


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32632"])
def test_polygons_are_shared_by_area_and_lines_by_length(stripes, crs):
    rng = np.random.default_rng(0)
    corners = rng.uniform((9.5, 43.5), (14.5, 46.5), (40, 3, 2))
    stripes_of = {"VI": 10, "VII": 11, "VIII": 12}
    zones = {label: shapely.segmentize(shapely.box(west, 44, west + 1, 46), 0.01) for label, west in stripes_of.items()}
    for shapes, measured_in, size in (
        (shapely.polygons(corners), EQUAL_AREA, "area"),
        (shapely.linestrings(corners), "EPSG:32632", "length"),
    ):
        dense = gpd.GeoSeries(shapely.segmentize(shapes, 0.01), crs=4326)
        assets = gpd.GeoDataFrame({"value": rng.uniform(1, 9, 40)}, geometry=dense).to_crs(crs)
        found = exposed(map=stripes, assets=assets, assets_field="value")
        for label, zone in zones.items():
            inside, whole = (getattr(part.to_crs(measured_in), size) for part in (dense.intersection(zone), dense))
            assert found[label] == pytest.approx((assets.value * inside / whole).sum(), rel=0.005)
        assert sum(found.values()) == pytest.approx(assets.value.sum())


def test_a_polygon_across_the_antimeridian_is_one_polygon(tmp_path):
    side = 6378137 * np.pi / 180
    intensity = write_raster(tmp_path / "fiji.tif", np.array([[6.0, 8.0]]), -side, -16 * side, side, PACIFIC_CRS)
    corners = [(179.25, -16.8), (-179.75, -16.8), (-179.75, -16.2), (179.25, -16.2)]
    found = exposed(map=intensity, assets=gpd.GeoSeries([shapely.Polygon(corners)], crs=4326))
    assert found == pytest.approx({"VIII": 0.25, "VI": 0.75})
    lines = shapely.linestrings([corners[:2], [(-1, -16.5), (1, -16.5)]])  # The second is opposite to the map.
    found = exposed(map=intensity, assets=gpd.GeoSeries(lines, crs=4326))
    assert found == pytest.approx({"VIII": 0.25, "VI": 0.75, "no zone": 1})


def test_a_coarse_population_is_spread_and_a_density_is_multiplied_by_area(stripes, tmp_path):
    one_cell = write_raster(tmp_path / "people.tif", np.array([[1000.0]]), 10, 46, 2)
    assert exposed(map=stripes, population=one_cell) == pytest.approx({"VI": 500, "VII": 500, "VIII": 0})
    km2 = abs(pyproj.Geod(a=6371e3, b=6371e3).geometry_area_perimeter(shapely.box(10, 44, 11, 46))[0]) / 1e6
    by_density = exposed(map=stripes, population=one_cell, population_unit="per-km2")
    assert by_density["VI"] == pytest.approx(1000 * km2, rel=0.002)


def test_a_region_leaves_the_rest_in_no_zone_and_the_file_names_each_map(stripes, tmp_path):
    region = write_layer(tmp_path / "region.gpkg", [shapely.box(10, 44, 11.5, 46)], name=["a"])
    people = write_raster(tmp_path / "people.tif", np.ones((20, 40)), 10, 46, 0.1)
    rarer = write_raster(tmp_path / "rarer.tif", np.full((2, 4), 9.0), 10, 46, 1, probability=0.01, years=50)
    run("exposure", "--map", stripes, rarer, "--population", people, "--region", region, out=tmp_path / "out")
    table = pd.read_csv(tmp_path / "out" / "exposure.csv").set_index(["map", "label"])
    assert table.exposed["stripes.tif"].to_dict() == {"VIII": 0, "VII": 100, "VI": 200, "no zone": 500}
    assert table.loc["rarer.tif", "IX"][["probability", "exposed"]].tolist() == [0.01, 300]


def test_bad_inputs_are_refused(stripes, tmp_path, capsys):
    def refused(*arguments, intensity=stripes):
        return refusal(capsys, "exposure", "--map", intensity, *arguments, out=tmp_path / "out")

    def with_values(*values):
        file = tmp_path / "assets.csv"
        file.write_text("lon,lat,value\n" + "".join(f'11,45,"{value}"\n' for value in values))
        return "--assets", file, "--assets-field", "value"

    pga = write_raster(tmp_path / "pga.tif", np.full((2, 2), 0.2), 10, 46, 1)
    negative = write_raster(tmp_path / "people.tif", np.array([[5.0, -9999]]), 10, 46, 1)
    assert "is no map of intensity" in refused(intensity=pga)
    assert "Check its nodata" in refused("--population", negative)
    for fill in (65535, 3.4e38):
        filled = write_raster(tmp_path / "filled.tif", np.array([[5.0, fill, fill]]), 10, 46, 1)
        assert "a usual mark of no data" in refused("--population", filled)
    (tmp_path / "utm.csv").write_text("x,y\n500000,5000000\n")
    assert "must be a layer that has its system" in refused("--assets", tmp_path / "utm.csv")
    assert "not both" in refused("--population", pga, *with_values(1))
    assert "'many', which is no amount" in refused(*with_values(1, "many"))
    assert "'-3', which is no amount" in refused(*with_values(-3))
    assert "1,125, which may be thousands" in refused(*with_values("1,125", 7))
    assert "It has: value" in refused(*with_values(1)[:3], "cost")


@pytest.mark.parametrize(("cells", "total"), [(["1,200,000", "12,500"], 1_212_500), (["1.200,5", "12.500"], 13_700.5)])
def test_a_mark_of_thousands_is_told_from_the_other_cells(stripes, cells, total):
    assets = pd.DataFrame({"lon": 11.5, "lat": 45.0, "value": cells})
    assert exposed(map=stripes, assets=assets, assets_field="value")["VII"] == total
