"""Tables as people save them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seisgeo.errors import InputError
from seisgeo.reading import ReadOptions, read_catalog

TIMES = np.array(["2011-03-11T05:46:24", "2012-12-25T23:00:00"], "datetime64[us]")
PLAIN = "time,lat,lon,depth,mag\n2011-03-11T05:46:24Z,38.3,142.4,29,6.5\n2012-12-25T23:00:00Z,-20.5,-70.25,,5\n"
SPELLINGS = {
    "russian": "Каталог\n\nДата;Время;Широта;Долгота;Глубина, км;K\n11.03.2011;05:46:24;38,3;142,4;29;15,7\n"
    "25.12.2012;23:00:00;-20,5;-70,25;;13\n",
    "turkish": "Tarih\tSaat\tEnlem\tBoylam\tDerinlik(km)\tMD\tML\tMw\n"
    "2011.03.11\t05:46:24\t38.3\t142.4\t29\t0.0\t6.1\t6.5\n"
    "2012.12.25\t23:00:00\t-20.5\t-70.25\t-\t0.0\t5\t0.0\n",
    "italian": "Anno|Mese|Giorno|Ora|Minuto|Secondo|Latitudine|Longitudine|Profondità (m)|Magnitudo\n"
    "2011|3|11|5|46|24|38.3|142.4|29000|6.5\n2012|12|25|22|59|60|-20.5|289.75||5\n",
    "spanish": "# sismos\nFecha,Hora,Latitud,Longitud,Profundidad,Magnitud\n11/03/2011,05:46:24,38.3N,142.4E,-29,6.5\n"
    "25/12/2012,23:00,20.5 S,70.25 O,n/d,5\n",
    "offsets": PLAIN.replace("05:46:24Z", "14:46:24+09:00").replace("23:00:00Z", "20:00:00-03"),
    "blanks": "date time lat lon depth mag\n2011/03/11  05:46:24  38.3 142.4  29 6.5\n"
    "2012/12/25  23:00:00 -20.5 -70.25 NaN 5\n",
    "repeated names": "time,lat,lon,depth,unc,mag,unc\n2011-03-11 05:46:24,38.3,142.4,29,1,6.5,2\n"
    "time,lat,lon,depth,unc,mag,unc\n2012-12-25 23:00,-20.5,-70.25,,1,5,2\n,,,,,,\n",
}


def read(folder, text, encoding="utf-8", **options):
    (folder / "c.txt").write_bytes(text.encode(encoding))
    return read_catalog(folder / "c.txt", ReadOptions(**options))


def assert_plain(catalog):
    np.testing.assert_array_equal(catalog.time, TIMES)
    found = catalog.lat, catalog.lon, catalog.depth_km, catalog.magnitude
    np.testing.assert_allclose(found, [(38.3, -20.5), (142.4, -70.25), (29, np.nan), (6.5, 5)])


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "legacy"])
@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_gives_the_same_events(tmp_path, name, encoding, ending):
    encoding = {"russian": "cp1251", "turkish": "cp1254"}.get(name, "cp1252") if encoding == "legacy" else encoding
    reading = read(tmp_path, SPELLINGS[name].replace("\n", ending), encoding)
    assert_plain(reading.catalog)
    assert not reading.rejections


@pytest.mark.parametrize(
    ("head", "cells", "moment"),
    [
        ("time", "2000.5", "2000-07-02"),
        ("time", "2016-12-31T23:59:60.5", "2017-01-01T00:00:00.5"),
        ("time", "11 марта 2011 05:46", "2011-03-11T05:46"),
        ("time", "3/25/2011 1:05 PM", "2011-03-25T13:05"),
        ("year,month,day", "-464,0,0", "-0464-01-01"),
        ("year,month,day,hour,minute", "1556,1,,24,0", "1556-01-02"),
    ],
)
def test_unusual_times(tmp_path, head, cells, moment):
    assert read(tmp_path, f"{head},lat,lon,mag\n{cells},1,2,5\n").catalog.time[0] == np.datetime64(moment)


@pytest.mark.parametrize(
    ("text", "option", "settled"),
    [
        ("date,lat,lon,mag\n01/02/2003,1,2,5\n", "--date-order", {"date_order": "dmy"}),
        ("year,month,day,lat,lon,mag\n03,2,1,1,2,5\n", "--first-year", {"first_year": 1950}),
        ("Time (local),lat,lon,mag\n2003-02-01 01:00,1,2,5\n", "--time-zone", {"time_zone": "Europe/Rome"}),
        ("time,lat,lon,mag,mag\n2003-02-01,1,2,5,4\n", "--mag-column", {"columns": {"mag": "4"}}),
        ("time,lat,lon,depth,mag\n2003-02-01,1,2,-2,5\n", "--depth-unit", {"depth_unit": "km-up"}),
    ],
)
def test_what_is_ambiguous_names_the_option_that_settles_it(tmp_path, text, option, settled):
    with pytest.raises(InputError, match=option):
        read(tmp_path, text)
    catalog = read(tmp_path, text, **settled).catalog
    assert (catalog.time[0], catalog.magnitude[0]) == (np.datetime64("2003-02-01"), 5)


def test_every_row_is_read_or_listed_with_its_line(tmp_path):
    rows = ["1,2,5,eq", "1,2,5,qb", "1,2,,eq", "1,x,5,le", "1,2,5,le", "1,2", "1,2,5,re", "1,2,5,zz"]
    reading = read(
        tmp_path, "title\ntime,lat,lon,mag,type\n" + "\n".join(f"200{k}-01-01,{row}" for k, row in enumerate(rows))
    )
    assert len(reading.catalog) == 4
    reasons = {own.line: own.reason.split(":")[0] for own in reading.rejections}
    assert reasons == {4: "not an earthquake", 5: "no magnitude", 6: "no valid epicentre", 8: "wrong number of cells"}


def test_a_row_that_starts_like_a_comment_is_not_lost(tmp_path):
    reading = read(
        tmp_path, "n,time,lat,lon,mag\n#N/A,2001-01-01,1,2,5\n# note\n#2,2002-01-01,1,2,5\n3,2003-01-01,1,2,5"
    )
    assert len(reading.catalog) == 2
    assert [(own.line, own.reason) for own in reading.rejections] == [(4, "marked as a comment")]


@given(
    st.lists(st.datetimes(), min_size=1, max_size=5),
    st.sampled_from(
        ["{:%Y-%m-%dT%H:%M:%S.%f}", "{:%d.%m.%Y %H:%M:%S.%f}", "{:%Y/%m/%d %H:%M:%S.%f}", "{:%d %b %Y %H:%M:%S.%f}"]
    ),
    st.sampled_from([",", ";", "\t", "|"]),
)
def test_times_survive_their_spelling(tmp_path_factory, moments, spelling, separator):
    moments = sorted(own.replace(year=1004 + own.year % 250 * 4, day=min(own.day, 28)) for own in moments)
    rows = [("time", "lat", "lon", "mag"), *((spelling.format(own), "1", "2", "3") for own in moments)]
    assert read(tmp_path_factory.getbasetemp(), "\n".join(map(separator.join, rows))).catalog.time.tolist() == moments
