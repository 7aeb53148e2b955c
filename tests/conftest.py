import hashlib
import os
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parent.parent


def _checksum_of_kernels():
    sources = [path.read_bytes() for path in sorted(ROOT.glob("seisgeo/**/*.py"))]
    with_kernels = [source for source in sources if b"@kernel" in source]
    return hashlib.sha256(b"".join(with_kernels)).hexdigest()[:12]


# numba does not notice a change to a kernel that another one calls, so each state of the kernels gets a new cache.
# It reads the variable when it is imported, which is why the fixtures below import seisgeo only when they run.
os.environ["NUMBA_CACHE_DIR"] = str(ROOT / "build" / "numba" / _checksum_of_kernels())

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of real catalogs."""
    from support import require

    folder = Path(os.environ.get("SEISGEO_DATA", ROOT.parent / "shared" / "data"))
    require(folder.is_dir(), "the real catalogs are not here; SEISGEO_DATA names their folder")
    return folder


@pytest.fixture(scope="session")
def comcat(data):
    """The global catalog of the USGS, from M 3.5."""
    from seisgeo.reading import read_catalog

    return read_catalog(data / "global" / "comcat_M3.5_1800-2025.csv.gz").catalog


@pytest.fixture(scope="session")
def plane_csv(tmp_path_factory):
    """6,000 events spread evenly over 12° round 140°E 35°N in the 30 years from 2000, from M 4 with b = 1."""
    import numpy as np
    from support import write_csv

    from seisgeo.synthetic import known_catalog

    catalog = known_catalog("plane", 6000, np.random.default_rng(1), delta_m=0.1, centre=(140, 35))
    return write_csv(tmp_path_factory.mktemp("plane") / "plane.csv", catalog)
