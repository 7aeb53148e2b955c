import pytest
from matplotlib import pyplot

from seisgeo import api


def pytest_itemcollected(item):
    """Small catalogs earn many warnings. The tests that care about them catch them."""
    item.add_marker(pytest.mark.filterwarnings("ignore::seisgeo.api.SeisgeoWarning"))


@pytest.fixture(autouse=True)
def figures_without_a_screen():
    pyplot.switch_backend("Agg")
    yield
    pyplot.close("all")


@pytest.fixture(scope="session")
def japan():
    """The bundled catalog from M 5 round northern Honshu."""
    return api.read_catalog(api.EXAMPLE_CATALOG, min_mag=5, max_depth=100, extent=(137, 33, 146, 42))


@pytest.fixture(scope="session")
def law(japan):
    return api.usle(japan, min_mag=5, window=4, cell=0.5, rotations=10)


@pytest.fixture(scope="session")
def rates(japan):
    return api.regime(japan, min_mag=5, end=2005, cell=0.5, method="adaptive")
