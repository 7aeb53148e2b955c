"""The multiplicative cascade, and its tool."""

import math

import numpy as np
import pytest
from support import refusal, run

from seisgeo.extremes import Cascade, cascade_sizes
from seisgeo.extremes.cascade import fitted_beta, tail_of


@pytest.mark.parametrize(
    ("cascade", "beta"),
    [
        (Cascade(probability=0.5, growth=2), 1),
        (Cascade(probability=0.8, growth=1.5), math.log(1 / 0.8) / math.log(1.5)),
        (Cascade(probability=0.5, growth=2, spread=1), 1),  # p·E[r] = 1, whatever the spread.
    ],
)
def test_the_linear_cascade_has_its_theoretical_slope(cascade, beta):
    assert cascade.beta == pytest.approx(beta, abs=1e-3)
    sizes = cascade_sizes(cascade, 400_000, np.random.default_rng(9))
    assert fitted_beta(np.sort(sizes), cascade) == pytest.approx(beta, rel=0.025)


@pytest.mark.parametrize(("share", "events"), [(0.0001, 50), (0.02, 2000), (0.5, 20_000)])
def test_the_tail_is_a_share_of_the_events_but_from_50_to_20000_of_them(share, events):
    magnitudes = np.arange(100_000) / 10_000
    tail = tail_of(10 ** (1.5 * magnitudes), share)
    assert tail.threshold == pytest.approx(magnitudes[-events - 1])
    np.testing.assert_allclose(tail.values, np.arange(1, events + 1) / 10_000)


def test_the_presets_give_a_straight_tail_a_bent_one_and_characteristic_events(tmp_path):
    straight = run("cascade", "--preset=straight", out=tmp_path)["results"]
    bent_down = run("cascade", "--preset=bent-down", out=tmp_path)["results"]
    characteristic = run("cascade", "--preset=characteristic", out=tmp_path)["results"]
    assert bent_down["xi"] < straight["xi"] - 0.05
    assert straight["characteristic_events"] == bent_down["characteristic_events"] == 0
    assert characteristic["characteristic_events"] > 0
    _header, *rows = (tmp_path / "sizes.csv").read_text().splitlines()
    assert len(rows) == 100_000


def test_a_cubic_term_that_nothing_ends_is_refused(tmp_path, capsys):
    assert "overflows" in refusal(capsys, "cascade", "--preset=characteristic", "--r4=0", out=tmp_path)
