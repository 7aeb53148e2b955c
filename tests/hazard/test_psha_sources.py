"""Faults, interfaces, regimes and their outputs in ``psha``."""

import configparser
import json
from xml.etree import ElementTree

import geopandas as gpd
import numpy as np
import pytest
import shapely
from support import refusal, run, write_csv, write_layer, write_raster

from seisgeo import api
from seisgeo.catalog import Catalog

pytestmark = pytest.mark.filterwarnings("ignore::seisgeo.api.SeisgeoWarning")

APENNINES = (13.0, 42.5)
MOSCOW = (37.5, 55.5)
OFF_SENDAI = (142.0, 38.0)
HOSTILE = '=1+1 <b>"&\x07$x$'


def rate_round(folder, place, cell=0.25, yearly=0.05, half_side=2):
    """So many events of M ≥ 5 a year in a square degree."""
    count = round(2 * half_side / cell)
    values = np.full((count, count), yearly * cell**2)
    path = folder / f"rate{place[0]:g}_{cell}.tif"
    return write_raster(path, values, place[0] - half_side, place[1] + half_side, cell, mc=5, b_regional=1)


def round_(place):
    return (place[0] - 0.25, place[1] - 0.25, place[0] + 0.25, place[1] + 0.25)


def psha_at(folder, place, **options):
    rate = options.pop("rate", None) or rate_round(folder, place)
    return api.psha(rate=rate, extent=round_(place), site=place, **options)


def lines_through(place, **fields):
    lon, lat = place
    count = len(next(iter(fields.values())))
    lines = [shapely.LineString([(lon + 0.3 * n, lat - 0.5), (lon + 0.3 * n, lat + 0.5)]) for n in range(count)]
    return gpd.GeoDataFrame(fields, geometry=lines, crs=4326)


def site_of(result):
    return result.figures["sites"][0]


@pytest.fixture(scope="module")
def with_fault(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fault")
    faults = lines_through(APENNINES, name=[HOSTILE], slip_rate=[10.0])
    result = psha_at(folder, APENNINES, faults=faults, periods=[0.05, 0.6, 3], probability=0.02)
    result.save(folder / "out")
    return result, folder / "out"


def test_a_fast_fault_rules_the_hazard_on_it_and_is_named(with_fault, tmp_path):
    site = site_of(with_fault[0])
    assert site["pga_10in50"] > 2 * site_of(psha_at(tmp_path, APENNINES))["pga"]
    assert site["main_source"].startswith("=1+1 <b>")
    assert site["main_source_share"] > 0.9
    assert site["mean_magnitude"] > 6.5
    assert site["mean_distance_km"] < 10


def test_maps_are_ordered_by_fractile_and_by_probability(with_fault):
    maps = {name: shown.values for name, shown in with_fault[0].maps.items()}
    for name in ("pga", "sa_0.05", "sa_0.6", "sa_3.0"):
        assert (maps[f"{name}_low"] < maps[name]).all()
        assert (maps[name] < maps[f"{name}_high"]).all()
    for name in ("pga", "intensity"):
        assert (np.diff([maps[name + suffix] for suffix in ("_10in50", "_5in50", "", "_1in50")], axis=0) > 0).all()


def test_the_tables_of_a_site_agree_with_each_other(with_fault):
    result, _ = with_fault
    site = site_of(result)
    spectrum = result.tables["spectra"].query("probability == 0.02").set_index("period_s").sa_g
    assert (spectrum[0], spectrum[0.6]) == pytest.approx((site["pga"], site["sa_0.6"]))
    assert 0.1 <= spectrum.idxmax() <= 0.3
    assert spectrum.index[-1] == 4
    shares = result.tables["disaggregation"].groupby("period_s").share.sum()
    assert shares.to_dict() == pytest.approx(dict.fromkeys((0, 0.05, 0.6, 3), 1))
    curve = result.tables["curves"].query("yearly_rate > 0")
    rate = np.exp(np.interp(np.log(site["pga"]), np.log(curve.pga_g), np.log(curve.yearly_rate)))
    assert rate == pytest.approx(-np.log(0.98) / 50, rel=1e-3)


def test_the_job_names_files_that_are_there_and_a_faults_name_stays_text(with_fault):
    _, out = with_fault
    job = configparser.ConfigParser()
    job.read(out / "job.ini")
    settings = {name: value for section in job.sections() for name, value in job[section].items()}
    assert all((out / value).is_file() for name, value in settings.items() if name.endswith("_file"))
    assert list(json.loads(settings["intensity_measure_types_and_levels"])) == ["PGA", "SA(0.05)", "SA(0.6)", "SA(3.0)"]
    fault = ElementTree.parse(out / "source_model.xml").find(".//{*}simpleFaultSource")
    assert fault.get("name") == HOSTILE.replace("\x07", " ")
    assert ",=1+1" not in (out / "disaggregation.csv").read_text().replace(',"=', ",=")
    weights = [
        float(weight.text)
        for weight in ElementTree.parse(out / "ground_motion.xml").iterfind(".//{*}uncertaintyWeight")
    ]
    assert sum(weights) == pytest.approx(round(sum(weights)))


def test_the_layers_have_the_moment_of_the_figures(with_fault):
    result, _ = with_fault
    moments = result.figures["moment_rates"]
    (fault,) = result.layers["source_faults"].itertuples()
    assert fault.slip_moment_rate == pytest.approx(30e9 * 111.2e3 * 15e3 * 0.01, rel=0.01)
    assert fault.moment_rate == pytest.approx(moments["faults"])
    assert result.layers["source_areas"].moment_rate.sum() == pytest.approx(moments["seismicity"], rel=1e-4)
    assert moments["seismicity_as_smoothed"] - moments["seismicity"] == pytest.approx(
        fault.smoothed_moment_rate, rel=0.01
    )


def test_a_rerun_clears_away_the_maps_of_other_periods(tmp_path):
    options = ("--rate", rate_round(tmp_path, MOSCOW, half_side=0.25), "--nrml=no")
    run("psha", *options, "--periods=0.6", out=tmp_path / "out")
    run("psha", *options, "--periods=2", out=tmp_path / "out")
    assert {path.name.split("_")[1][:3] for path in (tmp_path / "out").glob("sa_*")} == {"2.0"}


def test_the_cell_and_the_extent_of_given_rates_hardly_move_the_map(tmp_path):
    rng = np.random.default_rng(0)
    coarse = rng.lognormal(-6, 1.5, (8, 8))
    faults = lines_through(APENNINES, slip_rate=[1.0, None])
    sites = gpd.GeoDataFrame(
        geometry=gpd.points_from_xy(rng.uniform(12.5, 13.5, 12), rng.uniform(42, 43, 12)), crs=4326
    )
    found = []
    for parts, extent in ((1, round_(APENNINES)), (5, (12, 41.5, 14, 43.5))):
        values = np.kron(coarse, np.ones((parts, parts))) / parts**2
        rate = write_raster(tmp_path / f"{parts}.tif", values, 12, 43.5, 0.25 / parts, mc=5, b_regional=1)
        result = api.psha(rate=rate, faults=faults, sites=sites, extent=extent, cell=0.5, periods=[1])
        found.append([site["pga"] for site in result.figures["sites"]])
    np.testing.assert_allclose(*found, rtol=0.03)


def test_the_magnitude_that_a_rate_counts_from_does_not_move_the_map(tmp_path):
    def pga(mc):
        rate = write_raster(tmp_path / f"{mc}.tif", np.full((4, 4), 10.0 ** (2 - mc)), 12, 43, 0.5, mc=mc)
        return api.psha(rate=rate, b_value=1, interfaces="none").figures["pga_max"]

    assert pga(5.5) == pytest.approx(pga(4), rel=0.01)


def test_the_map_of_regimes_chooses_the_models_and_zones_override_it(tmp_path):
    stable = psha_at(tmp_path, MOSCOW)
    assert list(stable.figures["models"]) == ["stable"]
    assert set(stable.layers["source_areas"].max_mag) == {7.0}
    zones = gpd.GeoDataFrame({"TRT": ["Active Shallow Crust"]}, geometry=[shapely.box(30, 50, 45, 60)], crs=4326)
    active = psha_at(tmp_path, MOSCOW, zones=zones, active_models="boore2014:0.7, zhao2006:0.3")
    assert active.figures["models"] == {"active": {"boore2014": 0.7, "zhao2006": 0.3}}
    assert set(active.layers["source_areas"].max_mag) == {7.6}


def test_a_named_model_and_depth_serve_all_the_crust(tmp_path):
    result = psha_at(tmp_path, OFF_SENDAI, model="akkar2014-hypo", depth=22, interfaces="none")
    areas = result.layers["source_areas"]
    assert (set(areas.models), set(areas.depth_km)) == ({"akkar2014-hypo"}, {22})


def test_a_trench_is_a_source_with_no_input_and_the_users_replaces_it(tmp_path):
    rate = rate_round(tmp_path, OFF_SENDAI, yearly=1e-4)
    bundled = psha_at(tmp_path, OFF_SENDAI, rate=rate)
    assert site_of(bundled)["main_source"] == "Japan Trench interface"
    assert site_of(bundled)["pga"] > 5 * site_of(psha_at(tmp_path, OFF_SENDAI, rate=rate, interfaces="none"))["pga"]

    line = shapely.LineString([(143, 36), (144.4, 40.5)])  # Drawn so that it would dip east, but for the slab.
    trenches = gpd.GeoDataFrame({"name": ["Mine"], "slip_rate": [80]}, geometry=[line], crs=4326)
    own = psha_at(tmp_path, OFF_SENDAI, rate=rate, trenches=trenches).layers["source_interfaces"].set_index("name")
    assert "Japan Trench interface" not in own.index
    assert own.geometry["Mine"].centroid.x < line.centroid.x


def test_faults_and_interfaces_cross_the_antimeridian(tmp_path):
    line = shapely.LineString([(179.6, -37), (-179.6, -36.5)])
    faults = gpd.GeoDataFrame({"slip_rate": [30.0], "rake": [0]}, geometry=[line], crs=4326)
    result = psha_at(tmp_path, (180, -36.75), faults=faults)
    assert site_of(result)["main_source"] == "fault 1"
    assert shapely.length(result.layers["source_faults"].geometry.array).sum() < 1.5
    assert shapely.area(result.layers["source_interfaces"].geometry.array).max() < 30


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"slip_rate": [1, 0, 0]}, "2 traces have a slip rate of 0"),
        ({"slip_rate": [1, -2]}, "1 traces have a negative slip rate"),
        ({"slip_rate": [1, 1, 900]}, "1 traces slip faster than any on Earth"),
        ({"slip_rate": [1, 1], "dip": [120, 45]}, "1 traces have a dip outside"),
        ({"slip_rate": [1, 1], "dip_dir": ["N", "E"]}, "1 traces have a direction of dip"),
        ({"slip_rate": [0.001, 0.002]}, "If they are in metres a year"),
        ({"speed": [1, 2]}, "if it is one of these: speed"),
        ({"slip_rate": [20], "slip_type": ["Subduction_Thrust"]}, "subduction interfaces are not used as faults"),
    ],
)
def test_what_cannot_be_used_of_the_faults_is_counted(fields, words, tmp_path):
    place = (45.0, 38.0)  # Far from any trench.
    rate = rate_round(tmp_path, place, yearly=0.1, half_side=1)
    result = api.psha(rate=rate, extent=round_(place), faults=lines_through(place, **fields), periods=[1])
    assert words in " ".join(result.warnings)


def test_bad_sources_and_sets_are_refused(tmp_path, capsys):
    def refused(*options):
        return refusal(
            capsys, "psha", "--rate", rate_round(tmp_path, MOSCOW, half_side=0.25), *options, out=tmp_path / "o"
        )

    line = shapely.LineString([(37, 55), (38, 56)])
    fast = write_layer(tmp_path / "fast.gpkg", [line], slip_rate=[2000.0])
    assert "Check the field of the slip rate and its unit" in refused("--faults", fast)
    assert "has a rate of convergence" in refused("--trenches", write_layer(tmp_path / "bare.gpkg", [line], n=[1]))
    assert "holds points" in refused("--faults", write_layer(tmp_path / "points.gpkg", [line.centroid], n=[1]))
    assert "sum to 1.1" in refused("--slab-models=zhao2006-slab:0.6,parker2020-slab:0.5")
    assert "Leave one out" in refused("--model=boore2014", "--active-models=zhao2006")
    assert "--periods is 10" in refused("--periods=10")
    slab = write_raster(tmp_path / "slab.tif", np.full((3, 3), -30.0), 37, 56, 0.5)
    assert "lies under no trench" in refused("--slab", slab)


@pytest.fixture(scope="module")
def rates_of_a_cut_catalog(tmp_path_factory):
    """A century of even seismicity that stops at 45°E, with a margin beyond that."""
    rng = np.random.default_rng(1)
    time = np.datetime64("1920", "us") + np.sort(rng.uniform(0, 100 * 365.25 * 86400e6, 1500)).astype("timedelta64[us]")
    magnitude = np.minimum(4.5 + rng.exponential(0.434, 1500), 7.2)
    events = Catalog(time, rng.uniform(39, 45, 1500), rng.uniform(35, 41, 1500), magnitude, np.full(1500, 10.0))
    catalog = write_csv(tmp_path_factory.mktemp("cut") / "catalog.csv", events)
    options = {"min_mag": 4.5, "start": 1920, "end": 2020, "cell": 0.5, "margin": 300, "method": "adaptive"}
    return api.regime(catalog, extent=(41, 37, 45, 39), **options).maps["lambda_layer1"]


def test_the_end_of_the_catalog_is_warned_of_and_hatched_only_near_it(rates_of_a_cut_catalog, tmp_path):
    inside, at_end = (api.psha(rate=rates_of_a_cut_catalog, extent=(41, 37, east, 39)) for east in (43, 45))
    assert "catalog ends" not in " ".join(inside.warnings)
    assert "The catalog ends within 100 km of 25% of the cells and sites" in " ".join(at_end.warnings)
    at_end.save(tmp_path / "out")
    assert gpd.read_file(tmp_path / "out" / "pga_uncertain.gpkg").total_bounds[0] == 44


@pytest.mark.parametrize(("slip_mm", "failed"), [(0.5, 0), (90, 1)])
def test_slip_rates_that_the_catalog_refutes_fail_their_check(rates_of_a_cut_catalog, slip_mm, failed):
    faults = lines_through((42, 38), slip_rate=[slip_mm] * 3)
    result = api.psha(rate=rates_of_a_cut_catalog, extent=(41, 37, 43, 39), faults=faults, periods=[1])
    assert result.figures["checks_failed"] == failed


def test_pga_does_not_depend_on_how_a_fault_is_drawn(tmp_path):
    lon, lat = APENNINES

    def pga_of(lines, name="a"):
        faults = gpd.GeoDataFrame({"name": name, "slip_rate": 5.0, "geometry": lines}, crs=4326)
        return site_of(psha_at(tmp_path, APENNINES, faults=faults))["pga"]

    def line(east, south=-0.5, north=0.5):
        return shapely.LineString([(lon + 0.1 + east, lat + south), (lon + 0.1 + east, lat + north)])

    pieces = [line(0, south, south + 0.097) for south in np.arange(-0.5, 0.45, 0.1)]
    strands = shapely.MultiLineString([line(east) for east in (-0.004, 0, 0.004)])
    found = [pga_of(pieces), pga_of(pieces, name=None), pga_of([strands])]
    assert found == pytest.approx([pga_of([line(0)])] * 3, rel=0.02)


def test_a_site_beyond_the_map_of_the_rate_gets_no_value(rates_of_a_cut_catalog):
    sites = gpd.GeoDataFrame({"name": ["within", "beyond"]}, geometry=shapely.points([42, 42], [38, 42.6]), crs=4326)
    result = api.psha(rate=rates_of_a_cut_catalog, extent=(41, 37, 42, 38), sites=sites, periods=[1])
    assert [site["pga"] is None for site in result.figures["sites"]] == [False, True]
    assert any("beyond the map of the rate, such as beyond" in warning for warning in result.warnings)


def test_the_direction_of_a_compilations_line_says_nothing_of_its_dip(tmp_path):
    faults = lines_through((13.1, 42.5), slip_rate=[5.0], dip=[40], catalog_name=["SHARE"])
    turned = faults.set_geometry(faults.reverse())
    one_way, other_way = (site_of(psha_at(tmp_path, APENNINES, faults=lines))["pga"] for lines in (faults, turned))
    assert one_way == pytest.approx(other_way, rel=0.001)


def test_sites_take_their_own_vs30_and_one_out_of_reach_is_named(tmp_path):
    lon, lat = APENNINES
    sites = gpd.GeoDataFrame(
        {"name": ["soft", "blank", "swapped"], "Vs30": [250, None, 250]},
        geometry=shapely.points([lon, lon, lat], [lat, lat, lon]),
        crs=4326,
    )
    options = {"rate": rate_round(tmp_path, APENNINES), "extent": round_(APENNINES), "interfaces": "none"}
    result = api.psha(sites=sites, **options)
    soft, blank, _ = result.figures["sites"]
    assert soft["sa_1.0"] == pytest.approx(site_of(api.psha(site=APENNINES, vs30=250, **options))["sa_1.0"])
    assert blank["vs30"] == 760
    assert any("such as swapped" in warning for warning in result.warnings)
    with pytest.raises(api.InputError, match=r"soft has the Vs30 0\.25"):
        api.psha(sites=sites.assign(Vs30=0.25), **options)


def test_a_layer_given_twice_is_warned_of(tmp_path):
    tags = {"mc": 5, "b_regional": 1, "depth_km": 100, "max_mag": 7.5}
    deep = write_raster(tmp_path / "deep.tif", np.full((4, 4), 0.01), 12, 43.5, 0.5, **tags)
    assert "repeats a layer" in " ".join(psha_at(tmp_path, APENNINES, deep_rate=[deep, deep]).warnings)
    assert "repeats a layer" not in " ".join(psha_at(tmp_path, APENNINES, deep_rate=[deep]).warnings)


def test_the_hellenic_arc_has_its_measured_coupling_unless_another_is_given(tmp_path):
    for given, expected in ((None, 0.1), (0.3, 0.3)):
        interfaces = psha_at(tmp_path, (24.0, 35.5), coupling=given).layers["source_interfaces"].set_index("name")
        assert interfaces.coupling["Hellenic Arc interface"] == pytest.approx(expected)
