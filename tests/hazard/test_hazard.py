import csv
import json
import math
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import rasterio
import shapely
from hypothesis import given
from hypothesis import strategies as st
from support import layer_fields, raster, refusal, run, value_at, write_csv, write_layer, write_raster

from benchmarks.hazard import SITES, motions, scenarios, sources
from seisgeo.geometry.sphere import distance_km
from seisgeo.hazard import MODELS, Setting, hazard_curves, intensity_from_pga, pga_from_intensity, strongest_shaking
from seisgeo.hazard.verification import error_diagram
from seisgeo.synthetic import known_catalog

# From OpenQuake 3.26: python -m benchmarks.hazard tests/hazard/hazardlib.json
HAZARDLIB = json.loads((Path(__file__).parent / "hazardlib.json").read_text())


@pytest.mark.parametrize("name", MODELS)
def test_a_model_and_its_curves_equal_hazardlibs(name):
    cases = {key: values[:60] for key, values in scenarios(2000).items()}
    np.testing.assert_allclose(motions(name, cases).ravel(), HAZARDLIB[name]["motion"], atol=0.002)
    curves = hazard_curves(
        *sources(4), Setting(name, 60 if "slab" in name else 12), *SITES, np.full(3, 400.0), max_km=500
    )
    np.testing.assert_allclose(curves[:, 12:52:4].ravel(), HAZARDLIB[name]["curves"], rtol=0.02, atol=5e-7)


def test_intensity_from_pga_worked_by_hand():
    pga = np.array([10, 100]) / 980.665
    assert intensity_from_pga(pga) == pytest.approx([3.33, 5.8])
    assert pga_from_intensity(np.array([3.33, 5.8])) == pytest.approx(pga)


@given(st.sampled_from(list(MODELS)), st.integers(0, 999))
def test_the_strongest_shaking_equals_brute_force_and_never_falls(name, seed):
    rng, setting = np.random.default_rng(seed), Setting(name, 15)
    (lon, site_lon), (lat, site_lat), magnitude = (
        rng.uniform(179, 181, (2, 12)),
        rng.uniform(60, 62, (2, 12)),
        rng.uniform(4, 9, 12),
    )

    def shaking(own):
        found = strongest_shaking(
            lambda m, km: setting.log_pga(m, km, 760), lon, lat, own, site_lon, site_lat, cell=0, max_km=400
        )
        return setting.log_pga(found.magnitude, found.km, 760)

    km = distance_km(site_lon[:, None], site_lat[:, None], lon, lat)
    plain = setting.log_pga(np.minimum(magnitude, np.arange(4, 9.1, 0.05)[:, None, None]), km, 760).max(axis=(0, 2))
    np.testing.assert_allclose(shaking(magnitude), plain, atol=0.01)
    assert (shaking(magnitude + 0.3) >= shaking(magnitude) - 0.002).all()


@pytest.fixture(scope="module")
def plane(tmp_path_factory):
    """Hazard across the antimeridian from 30,000 events over 144 square degrees in 30 years, from M 4 with b = 1."""
    folder = tmp_path_factory.mktemp("hazard")
    write_csv(folder / "a.csv", known_catalog("plane", 30_000, np.random.default_rng(1), centre=(180, 0)))
    run(
        "hazard",
        folder / "a.csv",
        "--extent=178,-2,-178,2",
        "--cell=0.5",
        "--window=4",
        "--max-mag=9.5",
        out=folder / "out",
    )
    return folder


def test_mmax_on_a_plane_equals_its_closed_form(plane):
    for percent in (10, 5, 1):
        expected = 4 + math.log10(30_000 / 30 / 144 * 0.25 * 50 / -math.log(1 - percent / 100))
        assert np.nanmedian(raster(plane / "out" / f"mmax_{percent}in50.tif")) == pytest.approx(expected, abs=0.1)
    magnitude = value_at(plane / "out" / "mmax.tif", -179.7, 0.2)
    assert value_at(plane / "out" / "intensity.tif", -179.7, 0.2) == pytest.approx(1.5 * magnitude - 3.5 + 3, abs=1e-3)
    for name in ("mmax", "pga", "intensity"):
        assert (np.diff([raster(plane / "out" / f"{name}_{own}in50.tif") for own in (10, 5, 1)], axis=0) >= -1e-4).all()
    assert sum(layer_fields(plane / "out" / "intensity_zones.gpkg")["area_km2"]) == pytest.approx(
        16 * 111.195**2, rel=1e-3
    )
    with rasterio.open(plane / "out" / "pga.tif") as file:
        assert "not to the shaking" in file.tags()["meaning"]


def test_a_usle_folder_gives_the_same_and_zones_and_soil_change_it(plane, tmp_path):
    run("usle", plane / "a.csv", "--cell=0.5", "--window=4", out=tmp_path / "usle")
    options = (plane / "a.csv", "--usle", tmp_path / "usle", "--extent=178,-2,-178,2", "--max-mag=9.5")
    run("hazard", *options, out=tmp_path)
    np.testing.assert_allclose(raster(tmp_path / "pga.tif"), raster(plane / "out" / "pga.tif"), rtol=1e-4)

    zones = write_layer(tmp_path / "z.gpkg", [shapely.box(170, -9, 180, 9)], max_mag=[6.0], model=["Boore 2014"])
    soil = write_raster(tmp_path / "v.tif", np.array([[760, 760, 760, np.nan]]), 178, 0.5, 1)
    assert "no PGA" in " ".join(run("hazard", *options, "--zones", zones, "--vs30-map", soil, out=tmp_path)["warnings"])
    assert value_at(tmp_path / "mmax.tif", 178.2, 0.2) == 6
    assert value_at(tmp_path / "pga.tif", 178.2, 0.2) == pytest.approx(
        np.exp(MODELS["boore2014"].motion(6, 0, 760, 10, "")[0]), rel=0.001
    )
    assert np.isnan(value_at(tmp_path / "pga.tif", -178.2, 0.2))


def test_sources_beyond_the_map_count(tmp_path):
    source = write_csv(tmp_path / "a.csv", known_catalog("plane", 3000, np.random.default_rng(2), side=2))
    run("hazard", source, "--extent=1.5,0,3,0.5", "--cell=0.5", out=tmp_path)
    assert (np.diff(raster(tmp_path / "pga.tif")) < 0).all()
    assert raster(tmp_path / "source_distance.tif")[0, 0] > 25


def test_psha_of_one_source_worked_by_hand(tmp_path):
    """Nearly all events have M 6, and the rate asked is half of theirs: the map is the median motion."""
    values = np.zeros((1, 9))
    values[0, 0] = 2 * -math.log(0.9) / 50
    rate = write_raster(tmp_path / "r.tif", values, 0, 0.1, 0.1, mc=5.95)
    run("psha", "--rate", rate, "--b-value=1", "--max-mag=6.05", "--site=0.25,0.05", out=tmp_path)
    median = np.exp(Setting().log_pga(np.array(6.0), np.arange(9) * 11.1195, 760))
    np.testing.assert_allclose(raster(tmp_path / "pga.tif")[0], median, rtol=0.005)
    assert layer_fields(tmp_path / "sites.gpkg")["pga"][0] == pytest.approx(median[2], rel=0.005)
    assert (np.diff([raster(tmp_path / f"pga_{own}in50.tif") for own in (10, 5, 1)], axis=0) > 0).all()
    listed = ElementTree.parse(tmp_path / "source_model.xml").find(".//{*}occurRates").text
    assert float(listed) == pytest.approx(values.sum(), rel=1e-5)

    before = raster(tmp_path / "pga.tif")
    run(
        "psha",
        "--rate",
        write_raster(rate, 2 * values, 0, 0.1, 0.1, mc=5.95),
        "--b-value=1",
        "--max-mag=6.05",
        out=tmp_path,
    )
    assert (raster(tmp_path / "pga.tif") > before).all()


def test_psha_refuses_what_it_cannot_trust(tmp_path, capsys):
    ones = np.ones((3, 3))
    rate = ("--rate", write_raster(tmp_path / "r.tif", ones / 100, 0, 1, 0.1, mc=4), "--b-value=1")
    cases = {
        "Give that Mc with --mc": ("--rate", write_raster(tmp_path / "n.tif", ones, 0, 1, 0.1), "--b-value=1"),
        "has b = 0": (*rate, "--b-map", write_raster(tmp_path / "b.tif", 0 * ones, 0, 1, 0.1)),
        "Check its unit": (*rate, "--vs30-map", write_raster(tmp_path / "v.tif", ones * 0.76, 0, 1, 0.1)),
        "The field model of zone 1": (
            *rate,
            "--zones",
            write_layer(tmp_path / "z.gpkg", [shapely.box(0, 0, 1, 1)], model=["x"]),
        ),
        "No source lies within reach": (*rate, "--extent=50,0,51,1"),
        "--probability is 10": (*rate, "--probability=10"),
    }
    for words, arguments in cases.items():
        assert words in refusal(capsys, "psha", *arguments, out=tmp_path)
    assert "outside its range" in " ".join(run("psha", *rate, "--max-mag=9", out=tmp_path)["warnings"])


def test_the_error_diagram_of_a_perfect_and_of_a_flat_map():
    assert error_diagram(np.arange(10.0), np.ones(10), np.full(5, 9.0))[3] == pytest.approx(0.95)
    assert error_diagram(np.ones(10), np.ones(10), np.ones(5))[3] == pytest.approx(0.5)


def test_check_hazard_counts_misses_and_converts_units(tmp_path):
    magnitudes = write_raster(tmp_path / "m.tif", np.array([[6, 7, np.nan]]), 0, 1, 1, unit="magnitude")
    rows = [
        "time,lat,lon,mag",
        *(f"200{k}-01-01,0.5,{lon},{m}" for k, (lon, m) in enumerate([(0.5, 6.4), (1.5, 6.4), (2.5, 6), (9, 8)])),
    ]
    (tmp_path / "a.csv").write_text("\n".join(rows))
    results = run("check-hazard", tmp_path / "a.csv", "--map", magnitudes, out=tmp_path)["results"]
    assert [results[key] for key in ("events", "unmapped", "misses", "largest_miss", "alert_share")] == pytest.approx(
        [3, 1, 1, 0.4, 0.5]
    )

    pga = write_raster(tmp_path / "g.tif", np.array([[0.1, 0.3]]), 0, 1, 1, unit="g")
    other = write_raster(tmp_path / "o.tif", np.full((4, 6), 196.133), -1e4, 1.5e5, 5e4, "EPSG:3857")
    (tmp_path / "o.csv").write_text("name,lon,lat,intensity\n=a,0.5,0.5,7\nb,1.5,0.5,7\n")
    run(
        "check-hazard",
        "--map",
        pga,
        "--other",
        other,
        "--other-unit=cm/s2",
        "--observations",
        tmp_path / "o.csv",
        out=tmp_path,
    )
    np.testing.assert_allclose(raster(tmp_path / "difference.tif"), [[-0.1, 0.1]], atol=1e-6)
    assert [row["site"] for row in csv.DictReader((tmp_path / "misses.csv").open())] == ["'=a"]
