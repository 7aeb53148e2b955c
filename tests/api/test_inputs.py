"""Frames, shapes and values in the forms that a notebook has them."""

import datetime
import zoneinfo

import geopandas as gpd
import numpy as np
import obspy
import pandas as pd
import pyarrow as pa
import pyproj
import pytest
import shapely
from geopandas.testing import assert_geodataframe_equal

from seisgeo import api

TIMES = ["1923-09-01T02:58:35.123", "1969-12-31T23:59:59.999", "2011-03-11T05:46:24.120"]
LONS = [139.298, 140.5, 142.373]
LATS = [35.413, 36.0, 38.297]
MAGNITUDES = [8.1, 4.1, 9.1]


def table(**changes):
    columns = {"time": pd.to_datetime(TIMES), "lon": LONS, "lat": LATS, "depth": [15, 30, 29], "mag": MAGNITUDES}
    return pd.DataFrame(columns | changes)


def points(crs="EPSG:4326"):
    frame = gpd.GeoDataFrame(table().drop(columns=["lon", "lat"]), geometry=gpd.points_from_xy(LONS, LATS), crs=4326)
    return frame.to_crs(crs)


def in_parts():
    times = pd.to_datetime(TIMES)
    parts = {"Год": times.year, "MM": times.month, "DD": times.day, "hh": times.hour, "mm": times.minute}
    rest = {"ss": times.second + times.microsecond / 1e6, "Долгота": LONS, "Широта": LATS, "Mw": MAGNITUDES}
    return pd.DataFrame(parts | rest | {"Depth (m)": [15_000, 30_000, 29_000]})


def with_clock(convert):
    times = pd.to_datetime(TIMES)
    return table(time=convert(times), date=times.normalize())


def zoned_times():
    return pd.to_datetime(TIMES, utc=True)


FRAMES = {
    "naive times": table,
    "times in a zone": lambda: table(time=zoned_times().tz_convert("Asia/Tokyo")),
    "times in several zones": lambda: table(
        time=[time.tz_convert(f"Etc/GMT-{hours}") for hours, time in enumerate(zoned_times(), 1)]
    ),
    "times as text": lambda: table(time=TIMES),
    "times of mixed types": lambda: table(
        time=[TIMES[0], np.datetime64(TIMES[1]), datetime.datetime.fromisoformat(TIMES[2])]
    ),
    "ObsPy's times": lambda: table(time=[obspy.UTCDateTime(time) for time in TIMES]),
    "dates and clock times": lambda: with_clock(lambda times: times.time),
    "dates and durations": lambda: with_clock(lambda times: times - times.normalize()),
    "parts under other names": in_parts,
    "a named index of times": lambda: table().set_index("time"),
    "an unnamed index of times": lambda: table().set_index("time").rename_axis(None),
    "an index of dates": lambda: with_clock(lambda times: times.time).set_index("date").rename_axis(None),
    "an index that is a column too": lambda: table().set_index("time", drop=False),
    "an index of two levels": lambda: table().set_index(["time", "mag"]),
    "categories": lambda: table().astype("category"),
    "nullable types": lambda: table().convert_dtypes(),
    "pyarrow's types": lambda: pa.Table.from_pandas(table()).to_pandas(types_mapper=pd.ArrowDtype),
    "objects": lambda: table().astype(object),
    "numbers among text": lambda: table(mag=[8.1, "4,1", np.float64(9.1)]),
    "single precision": lambda: table().astype({"mag": "float32", "lon": "float32", "lat": "float32"}),
    "names of two levels": lambda: table().set_axis(
        pd.MultiIndex.from_tuples([("origin", "time"), ("lon", ""), ("lat", ""), ("depth", "km"), ("mag", "")]), axis=1
    ),
    "a repeated column": lambda: pd.concat([table(), table()[["mag"]]], axis=1),
    "odd further columns": lambda: table(tags=[["a"], {"b": 1}, None], huge=[10**30, 1, 2], z_=[1j, 2j, 3j]),
    "filtered and shuffled rows": lambda: pd.concat([table(mag=0.5), table()]).query("mag > 1").iloc[::-1],
    "points": points,
    "projected points": lambda: points("EPSG:32654"),
    "points in a system without a code": lambda: points("+proj=laea +lon_0=140 +lat_0=36"),
    "points in a plain frame": lambda: pd.DataFrame(points("EPSG:3857")),
    "several geometries": lambda: points().rename_geometry("place").assign(geometry=points("EPSG:3857").buffer(9)),
    "no geometry but columns": lambda: gpd.GeoDataFrame(table()),
    "missing geometries and columns": lambda: gpd.GeoDataFrame(table(), geometry=[None] * 3),
    "a list": lambda: [table().iloc[:1], points("EPSG:32654").iloc[1:]],
}


def assert_is_the_catalog(events):
    assert list(events.time) == list(zoned_times())
    assert list(events.magnitude) == MAGNITUDES
    assert list(events.depth_km) == [15, 30, 29]
    np.testing.assert_allclose(events.get_coordinates(), np.transpose([LONS, LATS]), rtol=0, atol=1e-8)


@pytest.mark.parametrize("form", FRAMES)
def test_a_frame_is_understood_and_left_unchanged(form):
    frame = FRAMES[form]()
    result = api.catalog(frame)
    assert result.warnings == []
    assert_is_the_catalog(result.layers["catalog"])
    assert repr(frame) == repr(FRAMES[form]())


def test_columns_that_are_numbered_can_be_named():
    frame = table().set_axis(range(5), axis=1)
    assert_is_the_catalog(
        api.read_catalog(frame, time_column=0, lon_column=1, lat_column=2, depth_column=3, mag_column=4)
    )


def test_a_time_zone_applies_to_naive_times():
    local = table(time=pd.to_datetime(TIMES) + pd.Timedelta(hours=9))
    assert_is_the_catalog(api.read_catalog(local, time_zone=zoneinfo.ZoneInfo("Etc/GMT-9")))


def test_frames_and_paths_are_read_as_one_catalog(tmp_path):
    table().iloc[2:].to_csv(tmp_path / "late.csv", index=False)
    events = api.read_catalog([table().iloc[:2], tmp_path / "late.csv"])
    assert_is_the_catalog(events)
    assert list(events.source) == ["catalog[0]", "catalog[0]", "late.csv"]


def test_a_frame_gives_what_its_file_gives_with_bad_rows_too(tmp_path):
    frame = pd.concat([table(type="earthquake"), table(type=["quarry blast", "", None], mag=[2, None, 3], code="007")])
    frame.to_csv(tmp_path / "catalog", index=False)
    of_frame = api.catalog(frame)
    of_file = api.catalog(tmp_path / "catalog")
    assert_geodataframe_equal(of_frame.layers["catalog"], of_file.layers["catalog"])
    assert list(of_frame.tables["rejected"].reason) == ["not an earthquake: quarry blast", "no magnitude"]
    assert of_frame.figures == of_file.figures


@pytest.mark.parametrize("years", [("-0216", "0869", "1676"), ("0079", "1500", "2300")])
def test_years_beyond_nanoseconds_go_in_and_come_back(years):
    times = np.array([f"{year}-07-09T01:02:03.456" for year in years], "datetime64[ms]")
    events = api.read_catalog(table(time=times))
    for frame in (events, api.read_catalog(events)):
        np.testing.assert_array_equal(frame.time.dt.tz_localize(None).to_numpy(), times)


def test_a_simulation_past_the_year_9999_feeds_another_tool():
    events = api.simulate(set="plane", events=200, years=100_000).layers["catalog"]
    assert events.time.dt.year.max() > 90_000
    assert api.read_catalog(events).time.equals(events.time)


def test_an_obspy_catalog_gives_what_its_quakeml_gives(tmp_path):
    catalog = obspy.read_events()  # The three events that come with ObsPy.
    catalog.write(str(tmp_path / "catalog"), format="QUAKEML")
    events = api.read_catalog(catalog)
    assert_geodataframe_equal(events, api.read_catalog(tmp_path / "catalog"))
    by_time = sorted(catalog, key=lambda event: event.origins[0].time)
    assert list(events.magnitude) == [event.magnitudes[0].mag for event in by_time]
    assert list(events.depth_km) == [event.origins[0].depth / 1000 for event in by_time]


def test_a_third_coordinate_is_a_depth_only_if_its_unit_is_given():
    frame = points().drop(columns="depth").set_geometry(gpd.points_from_xy(LONS, LATS, [15, 30, 29]), crs=4326)
    with pytest.warns(api.SeisgeoWarning, match="third coordinate"):
        assert api.read_catalog(frame).depth_km.isna().all()
    assert_is_the_catalog(api.read_catalog(frame, depth_unit="km"))


@pytest.mark.parametrize("crs", [32654, "EPSG:32654", pyproj.CRS(32654)])
def test_a_missing_crs_can_be_given(crs):
    assert_is_the_catalog(api.read_catalog(points(32654).set_crs(None, allow_override=True), crs=crs))


def test_a_result_does_not_follow_later_changes_to_the_frame():
    frame = table(stations=[1.0, 2.0, 3.0])
    result = api.catalog(frame)
    frame.loc[:, ["stations", "mag"]] = 0.0
    assert list(result.layers["catalog"].stations) == [1, 2, 3]


BOX = shapely.box(139, 35, 141, 37)


@pytest.mark.parametrize(
    "region",
    [BOX, [BOX], gpd.GeoSeries([BOX], crs=4326).to_crs(32654), gpd.GeoDataFrame(geometry=[BOX], crs="OGC:CRS84")],
    ids=["polygon", "list", "GeoSeries", "GeoDataFrame"],
)
def test_a_region_in_any_form_selects_the_events_within_it(region):
    assert list(api.read_catalog(table(), region=region).magnitude) == [8.1, 4.1]


def test_sites_are_named_by_their_index(japan):
    towns = gpd.GeoSeries.from_xy([139.69], [35.69], index=pd.Index(["Tokyo"], name="town"), crs=4326)
    for sites, name in ((towns, "Tokyo"), (towns.reset_index(drop=True), "site 1")):
        layer = api.usle_sites(japan, sites=sites, min_mag=5, window=4, rotations=2).layers["sites"]
        assert name in layer.iloc[0].tolist()


@pytest.mark.parametrize(
    "start",
    [
        "1970-01-01",
        1970,
        datetime.date(1970, 1, 1),
        datetime.datetime(1970, 1, 1),
        pd.Timestamp("1970-01-01T09:00:00.000000001+09:00"),
        np.datetime64("1970"),
        np.datetime64("1970-01-01", "ns"),
    ],
    ids=repr,
)
def test_a_date_may_be_of_any_usual_type(start):
    result = api.catalog(table(), start=start)
    assert result.parameters["start"] == "1970-01-01T00:00:00"
    assert result.figures["events"] == 1


def test_numbers_may_be_numpys():
    result = api.catalog(table(), extent=np.array([139, 35, 141, 37]), min_mag=np.float32(4.1), all_types=np.True_)
    assert [result.parameters[name] for name in ("extent", "min_mag", "all_types")] == [[139, 35, 141, 37], 4.1, True]


def test_a_site_may_be_a_point(japan):
    assert api.control_parameter(japan, site=shapely.Point(142, 38), min_mag=5).parameters["site"] == [142, 38]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"catalog": points().set_crs(None, allow_override=True)}, "no coordinate system .* `crs`"),
        ({"catalog": table().drop(columns="lon")}, "no longitude column .* `lon_column`"),
        ({"catalog": pd.DataFrame(points()).assign(other=points().geometry)}, "several geometry columns"),
        ({"catalog": table().iloc[:0]}, "holds no events"),
        ({"catalog": points().iloc[:0]}, "holds no events"),
        ({"catalog": []}, "`catalog` is missing"),
        ({"catalog": [table(), 5]}, r"`catalog\[1\]` needs a GeoDataFrame.* int"),
        ({"catalog": "nowhere.csv"}, "There is no file"),
        ({"layer": "events"}, "`layer` picks a layer in a file"),
        ({"region": gpd.GeoSeries([BOX])}, "`region` has no coordinate system .* set_crs"),
        ({"region": table()}, "`region` has no geometry"),
        ({"region": points()}, "region holds no polygon"),
        ({"region": gpd.GeoSeries([], crs=4326)}, "region holds no polygon"),
        ({"region": []}, "region holds no polygon"),
        ({"region": shapely.box(3e5, 4e6, 4e5, 5e6)}, "must be in longitude and latitude"),
        ({"min_mag": 45}, "`min_mag` is 45; it must be from -5 to 10"),
        ({"min_mag": [4, 5]}, "`min_mag` needs one value"),
        ({"extent": 5}, "`extent` needs four numbers"),
        ({"start": pd.NaT}, "`start` needs a date"),
        ({"start": 2001, "end": 2000}, "`start` 2001 is not before `end` 2000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_gets_one_error_in_pythons_words(arguments, message):
    with pytest.raises(api.InputError, match=message) as refusal:
        api.catalog(**{"catalog": table(), **arguments})
    assert "--" not in str(refusal.value)


def test_a_whole_result_in_place_of_its_part_is_refused_with_the_parts(rates):
    with pytest.raises(api.InputError, match="Give one of its maps: lambda, b_value"):
        api.simulate(rate=rates)


@pytest.mark.parametrize("zone", ["Asia/Tokyo", "America/Los_Angeles"])
def test_a_date_in_a_zone_beside_a_time_of_day_is_refused(zone, tmp_path):
    local = zoned_times().tz_convert(zone)
    frame = table(date=local.normalize(), time=local.time)
    frame.to_csv(tmp_path / "events.csv", index=False)
    for source in (frame, tmp_path / "events.csv"):
        with pytest.raises(ValueError, match="the date has a time zone"):
            api.read_catalog(source)


def test_a_whole_time_in_utc_beside_its_own_time_of_day_is_read():
    events = api.read_catalog(table(date=zoned_times(), time=zoned_times().time))
    assert list(events.time) == list(zoned_times())


def test_a_rate_that_was_interpolated_onto_finer_cells_is_warned_of(plane_csv):
    rate = api.regime(plane_csv, min_mag=4, extent=(138, 33, 142, 37), cell=1, method="adaptive").maps["lambda"]
    finer = rate.to_xarray().interp(lon=np.arange(138.75, 141.5, 0.5), lat=np.arange(33.75, 36.5, 0.5))
    assert any("4 times the true rate" in text for text in api.simulate(rate=finer, years=1).warnings)
    assert not any("true rate" in text for text in api.simulate(rate=rate, years=1).warnings)


def test_true_is_no_magnitude():
    with pytest.raises(ValueError, match="needs a number"):
        api.catalog(table(), min_mag=True)
