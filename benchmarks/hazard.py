"""Ground motion and hazard curves against hazardlib, and the growth of psha.

With an argument, writes the tests' table.
"""

import json
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.measure import ask_peer, describe_run, timed, whole_run
from seisgeo.arrays import Floats
from seisgeo.geometry import Extent, Grid
from seisgeo.hazard import LEVELS, MODELS, Setting, hazard_curves
from seisgeo.hazard.probabilistic import magnitude_rates
from seisgeo.writing.nrml import write_nrml
from seisgeo.writing.rasters import write_raster

MECHANISMS = {0: "strike-slip", -90: "normal", 90: "reverse"}
SITES = np.array([10.02, 10.31, 10.6]), np.array([45.03, 45.2, 44.7])


def scenarios(count: int) -> dict[str, Floats]:
    """Magnitudes, distances, soils, depths and rakes over all the models' ranges."""
    rng = np.random.default_rng(0)
    own = {
        "mag": rng.uniform(3, 9.2, count),
        "km": 10 ** rng.uniform(-0.5, 3, count),
        "vs30": 10 ** rng.uniform(2.15, 3.45, count),
    }
    return own | {"depth": rng.uniform(5, 150, count), "rake": rng.choice(list(MECHANISMS), count).astype(float)}


def motions(name: str, cases: dict[str, Floats]) -> Floats:
    """Our ln median and sigma as ``[case, 2]``."""
    rows = zip(*cases.values(), strict=True)
    return np.array(
        [MODELS[name].motion(m, km, vs30, depth, MECHANISMS[rake]) for m, km, vs30, depth, rake in rows], float
    )


def sources(side: int) -> tuple[Floats, Floats, Floats, Any]:
    """A square of cells of 0.1° with uneven rates, b and caps."""
    rng, grid = np.random.default_rng(1), Grid.over(Extent(10, 45, 10 + side / 10, 45 + side / 10), 0.1)
    law = rng.lognormal(-5, 1, grid.size), rng.uniform(0.8, 1.2, grid.size), rng.uniform(6.5, 7.6, grid.size)
    return *grid.centres(np.arange(grid.size)), *magnitude_rates(*law, mc=4, min_mag=4.5)


def _both(setting: Setting, side: int, lon: Floats, lat: Floats) -> tuple[float, Any, dict[str, Any]]:
    model = sources(side)
    seconds, ours = timed(partial(hazard_curves, *model, setting, lon, lat, np.full(lon.size, 400.0), max_km=500))
    with tempfile.TemporaryDirectory() as folder:
        write_nrml(Path(folder), *model, {setting: np.arange(side**2)})
        return (
            seconds,
            ours,
            ask_peer(
                "with_hazardlib", task="curves", folder=folder, lon=lon, lat=lat, vs30=400, levels=LEVELS, max_km=500
            ),
        )


def _accuracy() -> dict[str, Any]:
    cases, table = scenarios(2000), {}
    peer = ask_peer("with_hazardlib", task="motion", names=[own.openquake for own in MODELS.values()], **cases)[
        "motion"
    ]
    for name, theirs in zip(MODELS, peer, strict=True):
        _, ours, answer = _both(Setting(name, 60 if "slab" in name else 12), 4, *SITES)
        error = np.abs(ours / np.where(answer["rates"] > 1e-5, answer["rates"], np.nan) - 1)
        print(
            f"{name}: ln median and sigma within {np.abs(motions(name, cases) - theirs).max():.1e}; curves within "
            f"{np.nanmax(error):.2%}"
        )
        table[name] = {
            "motion": theirs[:60].round(4).ravel().tolist(),
            "curves": [float(f"{own:.4g}") for own in answer["rates"][:, 12:52:4].ravel()],
        }
    return table


def _speed() -> None:
    seconds, _, peer = _both(Setting(), 25, *sources(25)[:2])
    print(
        f"625 sources and sites: {seconds:.3f} s, hazardlib {peer['seconds']:.1f} s: {peer['seconds'] / seconds:.0f} "
        "times"
    )
    with tempfile.TemporaryDirectory() as folder:
        for width in (20, 80):
            grid, path = Grid.over(Extent(0, 30, width, 45), 0.1), Path(folder, "rate.tif")
            write_raster(
                path, grid, np.full((grid.rows, grid.columns), 1e-3, np.float32), title="", unit="", tags={"mc": "4"}
            )
            describe_run(
                f"seisgeo psha, {grid.size:,} sources and sites", whole_run("psha", "--rate", path, "--b-value=1")
            )


if __name__ == "__main__":
    figures = _accuracy()
    if sys.argv[1:]:
        lines = (f'"{name}": {json.dumps(own)}' for name, own in figures.items())
        Path(sys.argv[1]).write_text("{\n" + ",\n".join(lines) + "\n}\n")
    _speed()
