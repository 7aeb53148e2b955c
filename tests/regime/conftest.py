import numpy as np
import pytest
from support import run, write_raster


@pytest.fixture(scope="session")
def two_zones(tmp_path_factory):
    """A folder with rate.tif, b.tif, and 1,000 years of events from them in catalog.gpkg.

    West of the antimeridian a cell has a rate of 0.04 and b = 0.8; east of it, 0.01 and b = 1.2.
    """
    folder = tmp_path_factory.mktemp("zones")
    is_west = np.tile(np.arange(48) < 24, (24, 1))
    write_raster(folder / "rate.tif", np.where(is_west, 0.04, 0.01), west=174, north=3, cell=0.25, mc=4)
    write_raster(folder / "b.tif", np.where(is_west, 0.8, 1.2), west=174, north=3, cell=0.25)
    run("simulate", "--rate", folder / "rate.tif", "--b-map", folder / "b.tif", "--years", 1000, out=folder)
    return folder
