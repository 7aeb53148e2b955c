"""Ground motion and hazard curves against OpenQuake's hazardlib, and how the time of psha grows.

With a path as its argument, it also writes hazardlib's answers there, for the tests.
"""

import json
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.measure import ask_peer, describe_run, timed, whole_run
from seisgeo.arrays import Floats, Singles
from seisgeo.geometry import Extent, Grid
from seisgeo.hazard import LEVELS, MODELS, Setting, hazard_curves
from seisgeo.hazard.probabilistic import magnitude_rates
from seisgeo.hazard.sources import place_sources
from seisgeo.writing.nrml import RAKES, write_logic_tree, write_source_model
from seisgeo.writing.rasters import write_raster

SITE_LON = np.array([10.02, 10.31, 10.6])
SITE_LAT = np.array([45.03, 45.2, 44.7])
SITE_VS30 = 400.0
REACH_KM = 500
SCENARIOS = 2000
CELLS_ACROSS = 4

# The part of hazardlib's answers that the tests keep.
STORED_SCENARIOS = 60
STORED_LEVELS = slice(12, 52, 4)  # From 0.001 to 1 g.

_MECHANISM_OF_RAKE = {rake: mechanism for mechanism, rake in RAKES.items()}
_LEAST_COMPARED_RATE = 1e-5  # A year.
_HIGHEST_CAP = 7.6


class SourceSquare(NamedTuple):
    """Point sources, in the order that ``hazard_curves`` takes them."""

    lon: Floats
    lat: Floats
    magnitudes: Floats
    rates: Singles


class Curves(NamedTuple):
    """Yearly rates of exceedance as ``[site, level]``, and the time that they took."""

    rates: Floats | Singles
    seconds: float


def random_scenarios() -> dict[str, Floats]:
    """Magnitudes, distances, soils, depths and rakes over all the models' ranges."""
    rng = np.random.default_rng(0)
    return {
        "mag": rng.uniform(3, 9.2, SCENARIOS),
        "km": 10 ** rng.uniform(-0.5, 3, SCENARIOS),
        "vs30": 10 ** rng.uniform(2.15, 3.45, SCENARIOS),
        "depth": rng.uniform(5, 150, SCENARIOS),
        "rake": rng.choice(list(_MECHANISM_OF_RAKE), SCENARIOS).astype(float),
    }


def our_motions(model: str, scenarios: dict[str, Floats]) -> Floats:
    """A row of ln median and sigma for each scenario."""
    motions = [
        MODELS[model].motion(magnitude, km, vs30, depth, _MECHANISM_OF_RAKE[rake])
        for magnitude, km, vs30, depth, rake in zip(*scenarios.values(), strict=True)
    ]
    return np.array(motions, float)


def source_square(cells_across: int) -> SourceSquare:
    """A square of cells of 0.1° with uneven rates, b and caps."""
    rng = np.random.default_rng(1)
    side = cells_across / 10
    grid = Grid.over(Extent(10, 45, 10 + side, 45 + side), 0.1)
    yearly = rng.lognormal(-5, 1, grid.size)
    b = rng.uniform(0.8, 1.2, grid.size)
    caps = rng.uniform(6.5, _HIGHEST_CAP, grid.size)
    lon, lat = grid.centres(np.arange(grid.size))
    magnitudes, rates = magnitude_rates(yearly, b, caps, mc=4, min_mag=4.5)
    return SourceSquare(lon, lat, magnitudes, rates)


def setting_for(model: str) -> Setting:
    """The model at a depth that suits it."""
    return Setting(model, depth_km=60 if "slab" in model else 12)


def _our_curves(square: SourceSquare, setting: Setting, lon: Floats, lat: Floats) -> Curves:
    vs30 = np.full(lon.size, SITE_VS30)
    seconds, rates = timed(partial(hazard_curves, *square, setting, lon, lat, vs30, max_km=REACH_KM))
    return Curves(rates, seconds)


def _hazardlib_curves(square: SourceSquare, setting: Setting, lon: Floats, lat: Floats) -> Curves:
    """From the files that psha exports, so that those are checked too."""
    sources = place_sources(square.lon, square.lat, setting, _HIGHEST_CAP)
    with tempfile.TemporaryDirectory() as folder:
        write_source_model(Path(folder, "source_model.xml"), sources, square.magnitudes, square.rates)
        write_logic_tree(Path(folder, "ground_motion.xml"), [setting])
        answer = ask_peer(
            "with_hazardlib",
            task="curves",
            folder=folder,
            lon=lon,
            lat=lat,
            vs30=SITE_VS30,
            levels=LEVELS,
            max_km=REACH_KM,
        )
    return Curves(answer["rates"], float(answer["seconds"]))


def _compare_models() -> dict[str, dict[str, list[float]]]:
    """Print how far each model is from hazardlib's, and return the answers that the tests keep."""
    scenarios = random_scenarios()
    square = source_square(CELLS_ACROSS)
    classes = [model.openquake for model in MODELS.values()]
    motions_by_model = ask_peer("with_hazardlib", task="motion", names=classes, **scenarios)["motion"]
    answers = {}
    for model, their_motions in zip(MODELS, motions_by_model, strict=True):
        motion_error = np.abs(our_motions(model, scenarios) - their_motions).max()
        ours = _our_curves(square, setting_for(model), SITE_LON, SITE_LAT).rates
        theirs = _hazardlib_curves(square, setting_for(model), SITE_LON, SITE_LAT).rates
        compared = theirs > _LEAST_COMPARED_RATE
        curve_error = np.abs(ours[compared] / theirs[compared] - 1).max()
        print(f"{model}: ln median and sigma within {motion_error:.1e}; curves within {curve_error:.2%}")
        answers[model] = {
            "motion": their_motions[:STORED_SCENARIOS].round(4).ravel().tolist(),
            "curves": [float(f"{rate:.4g}") for rate in theirs[:, STORED_LEVELS].ravel()],
        }
    return answers


def _compare_speed() -> None:
    square = source_square(25)
    ours = _our_curves(square, Setting(), square.lon, square.lat).seconds
    theirs = _hazardlib_curves(square, Setting(), square.lon, square.lat).seconds
    print(f"{square.lon.size} sources and sites: {ours:.3f} s, hazardlib {theirs:.1f} s: {theirs / ours:.0f} times")


def _time_whole_runs() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "rate.tif")
        for degrees_wide in (20, 80):
            grid = Grid.over(Extent(0, 30, degrees_wide, 45), 0.1)
            write_raster(path, grid, np.full((grid.rows, grid.columns), 1e-3, np.float32), tags={"mc": "4"})
            run = whole_run("psha", "--rate", path, "--b-value=1")
            describe_run(f"seisgeo psha, {grid.size:,} sources and sites", run)


def main() -> None:
    """Print the differences and the times."""
    answers = _compare_models()
    if sys.argv[1:]:
        lines = (f'"{model}": {json.dumps(answer)}' for model, answer in answers.items())
        Path(sys.argv[1]).write_text("{\n" + ",\n".join(lines) + "\n}\n")
    _compare_speed()
    _time_whole_runs()


if __name__ == "__main__":
    main()
