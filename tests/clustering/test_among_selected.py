import numpy as np
import pytest

from seisgeo.catalog import Catalog
from seisgeo.clustering.among_selected import main_shocks_among


@pytest.mark.parametrize(("method", "kept"), [("knopoff-kagan", [5.1, 5.3]), ("gardner-knopoff", [5.3])])
def test_an_event_that_is_not_selected_still_claims_its_neighbours(method, kept):
    # A foreshock, an M 7 that is 11 km away and not selected, its aftershock, and an event of ten years later.
    catalog = Catalog(
        time=np.array(["2000-01-01", "2000-01-05", "2000-01-09", "2010-01-01"], "datetime64[us]"),
        lon=np.array([0, 0.1, 0, 0]),
        lat=np.zeros(4),
        magnitude=np.array([5.1, 7, 5.2, 5.3]),
        depth_km=np.zeros(4),
    )
    assert main_shocks_among(catalog, catalog.lon == 0, method).magnitude.tolist() == kept
