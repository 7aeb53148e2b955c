"""Tables of sites and observations, as spreadsheets save them."""

import pytest

from seisgeo.errors import InputError
from seisgeo.reading.sites import read_sites


def test_rows_of_bare_separators_are_no_points(tmp_path):
    (tmp_path / "towns.csv").write_text("name,lon,lat\nVan,43.38,38.5\n,,\nIzmir,27.14,38.42\n,,\n")
    sites = read_sites(str(tmp_path / "towns.csv"), "--sites")
    assert sites.names == ["Van", "Izmir"]
    assert sites.lon.tolist() == [43.38, 27.14]


def test_a_named_point_without_a_position_is_refused_by_its_line(tmp_path):
    (tmp_path / "towns.csv").write_text("name,lon,lat\nVan,43.38,38.5\n,,\nIzmir,,\n")
    with pytest.raises(InputError, match="line 4"):
        read_sites(str(tmp_path / "towns.csv"), "--sites")
