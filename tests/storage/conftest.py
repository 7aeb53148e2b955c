import numpy as np
import pytest
from support import write_csv

from seisgeo.synthetic import known_catalog


@pytest.fixture(scope="session")
def few_events(tmp_path_factory):
    """90 events round 20°E 40°N: the least on which a zoning makes maps, and so the quickest."""
    catalog = known_catalog("plane", 90, np.random.default_rng(1), centre=(20, 40))
    return write_csv(tmp_path_factory.mktemp("few") / "few.csv", catalog)
