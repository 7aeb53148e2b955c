"""The models of ground motion and intensity, and the geometry of a rupture."""

import doctest
import json
from pathlib import Path

import numpy as np
import pytest

from benchmarks import hazard as benchmark
from seisgeo.hazard import (
    MODELS,
    Setting,
    hazard_curves,
    intensity,
    intensity_from_pga,
    pga_from_intensity,
    probabilistic,
    scenario,
    setting,
)
from seisgeo.hazard.intensity import areas_by_degree, whole_degrees

# From OpenQuake 3.26: python -m benchmarks.hazard tests/hazard/hazardlib.json
HAZARDLIB = json.loads((Path(__file__).parent / "hazardlib.json").read_text())


@pytest.mark.parametrize("model", MODELS)
def test_median_and_sigma_equal_those_of_hazardlib(model):
    scenarios = {name: values[: benchmark.STORED_SCENARIOS] for name, values in benchmark.random_scenarios().items()}
    np.testing.assert_allclose(benchmark.our_motions(model, scenarios).ravel(), HAZARDLIB[model]["motion"], atol=0.002)


@pytest.mark.parametrize("model", MODELS)
def test_hazard_curves_equal_those_of_hazardlib(model):
    curves = hazard_curves(
        *benchmark.source_square(benchmark.CELLS_ACROSS),
        benchmark.setting_for(model),
        benchmark.SITE_LON,
        benchmark.SITE_LAT,
        np.full(benchmark.SITE_LON.size, benchmark.SITE_VS30),
        max_km=benchmark.REACH_KM,
    )
    stored = curves[:, benchmark.STORED_LEVELS].ravel()
    np.testing.assert_allclose(stored, HAZARDLIB[model]["curves"], rtol=0.02, atol=5e-7)


def test_a_point_rupture_is_measured_to_its_epicentre_or_its_hypocentre():
    magnitude = np.array([7.0])
    epicentral_km = np.array([40.0])
    assert Setting("boore2014", depth_km=30, finite=False).distances(magnitude, epicentral_km).item() == 40
    assert Setting("atkinson-boore2006", depth_km=30, finite=False).distances(magnitude, epicentral_km).item() == 50


def test_the_distance_to_a_buried_rupture_at_its_epicentre_is_the_depth_of_its_top():
    """By Wells and Coppersmith a strike-slip event of this magnitude breaks 150 km², which is 15 by 10 km."""
    magnitude = np.array([(np.log10(150) + 3.42) / 0.9])
    distances = Setting("atkinson-boore2006", depth_km=12).distances(magnitude, np.zeros(1))
    np.testing.assert_allclose(distances, 12 - 10 / 2)


def test_intensity_and_pga_convert_on_both_of_wordens_lines():
    pga = np.array([10, 100]) / 980.665
    intensities = np.array([1.78 + 1.55 * 1, -1.60 + 3.70 * 2])
    assert intensity_from_pga(pga) == pytest.approx(intensities)
    assert pga_from_intensity(intensities) == pytest.approx(pga)


def test_degree_eight_runs_from_seven_and_a_half():
    assert whole_degrees(np.array([7.49, 7.5, 8.49, 8.5, np.nan])).tolist() == [7, 8, 8, 9, 0]


def test_a_cell_at_60_degrees_adds_half_the_area_of_one_on_the_equator():
    areas = areas_by_degree(np.array([6.0, 8.0, 8.2, np.nan]), lat=np.array([0, 0, 60, 0]), cell=1)
    assert areas == pytest.approx({6: 111.195**2, 8: 1.5 * 111.195**2}, rel=1e-4)


@pytest.mark.parametrize("module", [intensity, probabilistic, scenario, setting], ids=lambda module: module.__name__)
def test_the_examples_in_the_docstrings_hold(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted > 0
    assert outcome.failed == 0
