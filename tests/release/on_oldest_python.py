"""One pass through the core, for what can differ between Pythons and the packages that they get.

``make test-python3.10`` names this file. The other tests cover it all on the usual Python, so pytest does not find it.
"""

import importlib
import pkgutil

import numpy as np
import pytest
from support import ROOT, raster, run

import seisgeo
from seisgeo import api
from seisgeo.declarations.zoning import SHEETS

EXAMPLE = ROOT / "seisgeo" / "example"
SETTINGS = f"""
catalog = '{EXAMPLE / "japan.csv.gz"}'
faults = '{EXAMPLE / "faults.geojson.gz"}'
start = 1990-01-01
min_mag = 5
extent = [139, 35, 143, 39]
cell = 0.5
"""


def test_every_module_imports():
    names = [module.name for module in pkgutil.walk_packages(seisgeo.__path__, "seisgeo.")]
    assert {"seisgeo.service", "seisgeo.tools.zoning.plan"} <= set(names)
    for name in names:
        if not name.endswith(".__main__"):  # Importing it would run the command.
            importlib.import_module(name)


def test_a_configuration_gives_a_whole_zoning(tmp_path):
    (tmp_path / "settings.toml").write_text(SETTINGS, "utf-8")
    out = tmp_path / "out"
    summary = run("zoning", "--config", tmp_path / "settings.toml", "--threads=1", out=out)

    assert summary["results"]["steps_left_out"] == 0
    assert (summary["results"]["start"], summary["results"]["cell"]) == ("1990-01-01", 0.5)
    assert (out / "report.html").is_file()
    for step, name in SHEETS:
        assert np.isfinite(raster(out / step / f"{name}.tif")).any(), name


@pytest.mark.filterwarnings("ignore::seisgeo.api.SeisgeoWarning")
def test_the_api_goes_from_a_frame_to_a_saved_map(tmp_path):
    events = api.read_catalog(api.EXAMPLE_CATALOG, min_mag=5, max_depth=100, extent=(137, 33, 146, 42))
    law = api.usle(events, min_mag=5, window=4, cell=0.5, rotations=10)
    saved = law.save(tmp_path / "out")

    assert 1 < np.nanmedian(law.maps["C"].values) < 2
    assert np.nanmedian(raster(saved / "C.tif")) == pytest.approx(np.nanmedian(law.maps["C"].values), rel=1e-5)
