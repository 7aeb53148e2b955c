"""Tables as people save them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seisgeo.errors import InputError
from seisgeo.reading import ReadOptions, read_catalog

# The same two events, in the ways of different agencies.
SPELLINGS = {
    "russian, with energy classes": [
        "Каталог",
        "",
        "Дата;Время;Широта;Долгота;Глубина, км;K",
        "11.03.2011;05:46:24;38,3;142,4;29;15,7",
        "25.12.2012;23:00:00;-20,5;-70,25;;13",
    ],
    "turkish, with 0 for no magnitude": [
        "Tarih\tSaat\tEnlem\tBoylam\tDerinlik(km)\tMD\tML\tMw",
        "2011.03.11\t05:46:24\t38.3\t142.4\t29\t0.0\t6.1\t6.5",
        "2012.12.25\t23:00:00\t-20.5\t-70.25\t-\t0.0\t5\t0.0",
    ],
    "italian, with metres and second 60": [
        "Anno|Mese|Giorno|Ora|Minuto|Secondo|Latitudine|Longitudine|Profondità (m)|Magnitudo",
        "2011|3|11|5|46|24|38.3|142.4|29000|6.5",
        "2012|12|25|22|59|60|-20.5|289.75||5",
    ],
    "spanish, with hemispheres and negative depths": [
        "# sismos",
        "Fecha,Hora,Latitud,Longitud,Profundidad,Magnitud",
        "11/03/2011,05:46:24,38.3N,142.4E,-29,6.5",
        "25/12/2012,23:00,20.5 S,70.25 O,n/d,5",
    ],
    "offsets from UTC": [
        "time,lat,lon,depth,mag",
        "2011-03-11T14:46:24+09:00,38.3,142.4,29,6.5",
        "2012-12-25T20:00:00-03,-20.5,-70.25,,5",
    ],
    "blanks between cells": [
        "date time lat lon depth mag",
        "2011/03/11  05:46:24  38.3 142.4  29 6.5",
        "2012/12/25  23:00:00 -20.5 -70.25 NaN 5",
    ],
    "repeated names and headers": [
        "time,lat,lon,depth,unc,mag,unc",
        "2011-03-11 05:46:24,38.3,142.4,29,1,6.5,2",
        "time,lat,lon,depth,unc,mag,unc",
        "2012-12-25 23:00,-20.5,-70.25,,1,5,2",
        ",,,,,,",
    ],
}
CODE_PAGES = {"russian, with energy classes": "cp1251", "turkish, with 0 for no magnitude": "cp1254"}


def read(folder, lines, *, encoding="utf-8", line_end="\n", **options):
    path = folder / "catalog.txt"
    path.write_bytes("".join(line + line_end for line in lines).encode(encoding))
    return read_catalog(path, ReadOptions(**options))


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "code page"])
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_events(tmp_path, spelling, encoding, line_end):
    if encoding == "code page":
        encoding = CODE_PAGES.get(spelling, "cp1252")
    reading = read(tmp_path, SPELLINGS[spelling], encoding=encoding, line_end=line_end)

    catalog = reading.catalog
    times = np.array(["2011-03-11T05:46:24", "2012-12-25T23:00:00"], "datetime64[us]")
    np.testing.assert_array_equal(catalog.time, times)
    np.testing.assert_allclose(catalog.lat, [38.3, -20.5])
    np.testing.assert_allclose(catalog.lon, [142.4, -70.25])
    np.testing.assert_allclose(catalog.depth_km, [29, np.nan])
    np.testing.assert_allclose(catalog.magnitude, [6.5, 5])
    assert not reading.rejections


@pytest.mark.parametrize(
    ("names", "cells", "moment"),
    [
        pytest.param("time", "2000.5", "2000-07-02", id="decimal year"),
        pytest.param("time", "2016-12-31T23:59:60.5", "2017-01-01T00:00:00.5", id="leap second"),
        pytest.param("time", "11 марта 2011 05:46", "2011-03-11T05:46", id="name of the month"),
        pytest.param("time", "3/25/2011 1:05 PM", "2011-03-25T13:05", id="twelve-hour clock"),
        pytest.param("time", "20110311054624", "2011-03-11T05:46:24", id="run together"),
        pytest.param("time", "1000000000", "2001-09-09T01:46:40", id="Unix seconds"),
        pytest.param("time", "1000000000500", "2001-09-09T01:46:40.5", id="Unix milliseconds"),
        pytest.param("time", "36526.25", "2000-01-01T06:00", id="day number of a spreadsheet"),
        pytest.param("date,time", "2011-03-11,546", "2011-03-11T05:46", id="hhmm without its leading zero"),
        pytest.param("year,month,day", "-464,0,0", "-0464-01-01", id="before Christ, without month and day"),
        pytest.param("year,month,day,hour,minute", "1556,1,,24,0", "1556-01-02", id="hour 24"),
        pytest.param("Y,M,D,H,M,S", "2011,3,11,5,46,24", "2011-03-11T05:46:24", id="single letters in sequence"),
    ],
)
def test_an_unusual_spelling_of_a_time_gives_the_right_moment(tmp_path, names, cells, moment):
    catalog = read(tmp_path, [f"{names},lat,lon,mag", f"{cells},1,2,5"]).catalog
    assert catalog.time[0] == np.datetime64(moment)


def test_h_and_m_after_a_date_are_depth_and_magnitude_unless_seconds_follow(tmp_path):
    catalog = read(tmp_path, ["lat,lon,date,H,M", "1,2,2011-03-11,12,5"]).catalog
    assert catalog.time[0] == np.datetime64("2011-03-11")
    assert (catalog.depth_km[0], catalog.magnitude[0]) == (12, 5)


@pytest.mark.parametrize(
    ("lines", "option", "settled"),
    [
        (["date,lat,lon,mag", "01/02/2003,1,2,5"], "--date-order", {"date_order": "dmy"}),
        (["year,month,day,lat,lon,mag", "03,2,1,1,2,5"], "--first-year", {"first_year": 1950}),
        (["Time (local),lat,lon,mag", "2003-02-01 01:00,1,2,5"], "--time-zone", {"time_zone": "Europe/Rome"}),
        (["time,lat,lon,mag,mag", "2003-02-01,1,2,5,4"], "--mag-column", {"columns": {"mag": "4"}}),
        (["time,lat,lon,depth,mag", "2003-02-01,1,2,-2,5"], "--depth-unit", {"depth_unit": "km-up"}),
    ],
)
def test_an_ambiguous_table_is_refused_with_the_option_that_settles_it(tmp_path, lines, option, settled):
    with pytest.raises(InputError, match=option):
        read(tmp_path, lines)
    catalog = read(tmp_path, lines, **settled).catalog
    assert catalog.time[0] == np.datetime64("2003-02-01")
    assert catalog.magnitude[0] == 5


def test_every_row_is_read_or_listed_with_its_line(tmp_path):
    lines = [
        "title",
        "time,lat,lon,mag,type",
        "2000-01-01,1,2,5,eq",
        "2001-01-01,1,2,5,qb",  # A quarry blast.
        "2002-01-01,1,2,,eq",
        "2003-01-01,1,x,5,le",
        "2004-01-01,1,2,5,le",  # A local event.
        "2005-01-01,1,2",
        "2006-01-01,1,2,5,re",  # A regional event.
        "2007-01-01,1,2,5,zz",  # An unknown code.
    ]
    reading = read(tmp_path, lines)
    assert len(reading.catalog) == 4
    reasons = {rejection.line: rejection.reason.split(":")[0] for rejection in reading.rejections}
    assert reasons == {4: "not an earthquake", 5: "no magnitude", 6: "no valid epicentre", 8: "wrong number of cells"}


def test_a_row_that_starts_like_a_comment_is_read_or_listed(tmp_path):
    lines = ["n,time,lat,lon,mag", "#N/A,2001-01-01,1,2,5", "# note", "#2,2002-01-01,1,2,5", "3,2003-01-01,1,2,5"]
    reading = read(tmp_path, lines)
    assert len(reading.catalog) == 2
    assert [(rejection.line, rejection.reason) for rejection in reading.rejections] == [(4, "marked as a comment")]


def test_a_repeated_row_is_left_out_only_if_it_has_the_same_id_or_the_user_asks(tmp_path):
    lines = ["id,time,lat,lon,mag", "a,2001-01-01,1,2,5", "b,2001-01-01,1,2,5", "a,2001-01-01,1,2,5"]
    reading = read(tmp_path, lines)
    assert [(rejection.line, rejection.reason) for rejection in reading.rejections] == [
        (4, "repeated row: as catalog.txt, line 2")
    ]
    assert any("The first is catalog.txt, line 3. They were kept" in warning for warning in reading.warnings)
    assert len(read(tmp_path, lines, drop_repeats=True).catalog) == 1


@given(
    moments=st.lists(st.datetimes(), min_size=1, max_size=5),
    date_format=st.sampled_from(["%Y-%m-%dT", "%d.%m.%Y ", "%Y/%m/%d ", "%d %b %Y "]),
    separator=st.sampled_from([",", ";", "\t", "|"]),
)
def test_times_read_back_to_the_microsecond(tmp_path_factory, moments, date_format, separator):
    # Years of four digits, which every platform writes alike, and days that every month has.
    moments = sorted(moment.replace(year=1000 + moment.year % 1000, day=min(moment.day, 28)) for moment in moments)
    rows = [("time", "lat", "lon", "mag")]
    rows += [(moment.strftime(date_format + "%H:%M:%S.%f"), "1", "2", "3") for moment in moments]
    catalog = read(tmp_path_factory.getbasetemp(), [separator.join(row) for row in rows]).catalog
    assert catalog.time.tolist() == moments
