"""The area factor, and the law through time."""

from dataclasses import replace

import numpy as np
import pytest

from seisgeo.catalog import Catalog, Period
from seisgeo.errors import InputError
from seisgeo.scaling import UsleMethod
from seisgeo.scaling.area import area_factor
from seisgeo.scaling.history import choose_span, fit_through_time, sliding_spans
from seisgeo.synthetic import known_catalog

THIRTY_YEARS = Period.between("2000-01-01", "2030-01-01")


def test_the_area_factor_is_1_on_a_plane_and_the_papers_for_los_angeles():
    factor, _ = area_factor(np.array([2, 1.21]), np.zeros(2), size_ratio=400 / 40)
    assert factor == pytest.approx([1, 6.2], abs=0.05)


def test_the_error_of_the_area_factor_is_its_spread_over_likely_c():
    likely_c = np.random.default_rng(0).normal(1.3, 0.02, 100_000)
    _, error = area_factor(np.array([1.3]), np.array([0.02]), size_ratio=10)
    assert error.item() == pytest.approx(np.std(10 ** (2 - likely_c)), rel=0.02)


def test_the_default_span_is_a_quarter_of_the_period_to_two_digits():
    assert choose_span(THIRTY_YEARS) == 7.5
    assert choose_span(Period.between("1973-01-01", "2024-01-01")) == 13


def test_24_spans_slide_from_the_start_of_the_period_to_its_end():
    spans = sliding_spans(THIRTY_YEARS, years=7)
    assert [span.years for span in spans] == pytest.approx([7] * 24)
    years_from_start = [Period(THIRTY_YEARS.start, span.start).years for span in spans]
    assert years_from_start == pytest.approx(range(24), abs=0.01)


def test_a_span_longer_than_the_period_is_refused():
    with pytest.raises(InputError, match="--span 31 is longer"):
        sliding_spans(THIRTY_YEARS, years=31)


def test_the_history_shows_a_plane_then_no_events_then_a_line():
    rng = np.random.default_rng(1)
    plane = known_catalog("plane", 6000, rng, years=10)
    line = known_catalog("line", 6000, rng, years=10)
    catalog = Catalog.joined([plane, replace(line, time=line.time + np.timedelta64(7305, "D"))])
    site = np.zeros(1)
    method = UsleMethod((4, 4.5, 5, 5.5), window=8)
    history = fit_through_time(catalog, site, site, period=THIRTY_YEARS, span_years=7, method=method)

    from_2000, from_2011, from_2023 = history.c[[0, 11, 23], 0]
    assert from_2000 == pytest.approx(2, abs=0.1)
    assert np.isnan(from_2011)
    assert from_2023 == pytest.approx(1, abs=0.1)
