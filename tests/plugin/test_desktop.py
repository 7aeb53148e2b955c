import numpy as np
from support import raster, run

from seisgeo.reading import read_catalog
from seisgeo.translations import translate


def test_every_kind_of_layer_gives_the_command_lines_map(qgis, plane_csv, tmp_path):
    report = qgis.desktop("layer_kinds", tmp_path, table=plane_csv)
    expected = run("usle", plane_csv, "--min-mag=4", "--window=4", "--cell=1", "--rotations=8", out=tmp_path / "cli")
    for kind in ("delimited", "memory", "stored"):
        assert report[kind]["events"] == 6000, report[kind]
        np.testing.assert_allclose(raster(tmp_path / kind / "A.tif"), raster(tmp_path / "cli" / "A.tif"), atol=1e-4)
    assert report["memory"]["start"] == expected["results"]["start"]  # Though QGIS ran on Rome's time.
    magnitudes = read_catalog(plane_csv).catalog.magnitude
    assert report["selected"]["events"] == (magnitudes >= 4.15).sum()
    assert report["filtered"]["events"] == (magnitudes >= 4.25).sum()
    assert report["region"]["nodes"] == 12  # Of 4 × 4 cells, a circle of radius 2 misses the corners' centres.
    assert report["extent"]["nodes"] == 3 * 2
    assert "no selected feature" in report["nothing selected"]
    assert "no coordinate system (CRS). Give it with CRS" in report["no crs"]


def test_the_dialog_loads_styled_maps_and_cancels(qgis, plane_csv, tmp_path, record_property):
    report = qgis.desktop("dialog", tmp_path, table=plane_csv)
    assert set(report["loaded"].values()) == {"singlebandpseudocolor"}
    assert "A: activity at M 5 in a 1° square (lg events/year)" in report["loaded"]
    assert "mag" in report["pickers"]
    assert (tmp_path / "out" / "summary.json").read_text("utf-8") == report["summary"]
    record_property("seconds to cancel", report["seconds to cancel"])


def test_the_first_minutes_in_russian(qgis, tmp_path):
    report = qgis.desktop("first_minutes", tmp_path, language="ru")
    assert (report["prompt"], report["opened"]) == (translate("Set up seisgeo", "ru"), "seisgeo:setup")
    assert "районирование" in report["title"]
    assert len(report["visible"]) == 1
    assert "MSK-64" in report["visible"][0]
    assert 'language = "ru"' in report["settings"]
    assert 'catalog = ["inputs/' in report["settings"]
    assert (report["printed"], report["layers"]) == (True, 15)
