"""The warning of years that a catalog hardly covers."""

from dataclasses import replace

import numpy as np

from seisgeo.catalog import Catalog, Period
from seisgeo.log import Log
from seisgeo.synthetic import known_catalog
from seisgeo.toolkit.selection import warn_if_unsteady

PERIOD = Period.between("2000-01-01", "2010-01-01")


def steady_events(count):
    return known_catalog("plane", count, np.random.default_rng(0), delta_m=0.1, centre=(85, 28), years=10)


def warnings_of(events):
    log = Log()
    warn_if_unsteady(events, PERIOD, log)
    return list(log.warnings)


def test_years_without_records_are_named():
    (warning,) = warnings_of(steady_events(1000).select(start="2004"))
    assert "Give --start 2004-01-01" in warning


def test_a_great_sequence_does_not_make_the_other_years_look_thin():
    rng = np.random.default_rng(1)
    sequence = steady_events(1500)
    days = np.append(0, 10 ** rng.uniform(-2, 2.3, len(sequence) - 1))
    sequence = replace(
        sequence,
        time=np.datetime64("2005-04-25", "us") + (days * 86_400).astype("timedelta64[s]"),
        lon=rng.normal(85, 0.2, len(sequence)),
        lat=rng.normal(28, 0.2, len(sequence)),
        magnitude=np.append(7.8, sequence.magnitude[1:]),
    )
    assert warnings_of(Catalog.joined([steady_events(100), sequence])) == []
