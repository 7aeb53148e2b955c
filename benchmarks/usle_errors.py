"""The stated errors of A, B and C against their scatter between independent catalogs, simulated and real."""

from dataclasses import dataclass, replace

import numpy as np

from benchmarks.measure import COMCAT
from seisgeo.arrays import Floats
from seisgeo.catalog import YEAR, Catalog
from seisgeo.geometry import Extent, Grid
from seisgeo.reading import read_catalog
from seisgeo.scaling import UsleMethod, fit_usle
from seisgeo.synthetic import known_catalog
from seisgeo.synthetic.magnitudes import draw_magnitudes
from seisgeo.synthetic.sequences import Aftershocks, add_aftershocks

CATALOGS = 200
MIN_MAG = 4.0
METHOD = UsleMethod(np.arange(MIN_MAG, 9.1, 0.5).tolist(), window=8)


@dataclass(frozen=True)
class Case:
    """A kind of catalog, as ``simulate --aftershocks`` makes it. b is 1, and the set is 12° wide."""

    set: str
    background_events: int
    productivity: float
    max_mag: float = 8.0
    omori_p: float = 1.2
    years: float = 30
    window: float = 8


CASES = (
    Case("plane", 1000, productivity=0),
    Case("plane", 5000, productivity=0),
    Case("plane", 20_000, productivity=0),
    Case("plane", 1000, productivity=4),
    Case("plane", 5000, productivity=2),
    Case("plane", 5000, productivity=4),
    Case("plane", 5000, productivity=7),
    Case("plane", 20_000, productivity=4),
    Case("plane", 5000, productivity=4, max_mag=7),
    Case("plane", 5000, productivity=4, max_mag=9),
    Case("plane", 5000, productivity=4, omori_p=1.05),
    Case("plane", 5000, productivity=4, years=3),
    Case("plane", 20_000, productivity=4, window=2),
    Case("carpet", 5000, productivity=4),
    Case("triangle", 1000, productivity=7),
    Case("koch", 5000, productivity=4),
    Case("line", 1000, productivity=4),
    Case("line", 5000, productivity=7),
)


def simulate(case: Case, rng: np.random.Generator) -> Catalog:
    """One catalog of this kind."""
    background = known_catalog(case.set, case.background_events, rng, years=case.years)
    b = np.ones(len(background))
    background = replace(background, magnitude=draw_magnitudes(rng, b, MIN_MAG, case.max_mag))
    end = background.time.min() + case.years * YEAR.astype("timedelta64[us]")
    law = Aftershocks(case.productivity, case.omori_p)
    return add_aftershocks(background, b, end, rng, law, min_mag=MIN_MAG, max_mag=case.max_mag)[0]


def fit_catalogs(case: Case, catalogs: int, seed: int = 0) -> tuple[Floats, Floats]:
    """A, B and C at the set's centre as a row for each catalog that gives a fit, and their errors likewise."""
    rng = np.random.default_rng(seed)
    method = replace(METHOD, window=case.window)
    fits = [fit_usle(simulate(case, rng), 0, 0, years=case.years, method=method, threads=1) for _ in range(catalogs)]
    fits = [fit for fit in fits if fit.estimated.all()]
    coefficients = np.array([np.concatenate([fit.a, fit.b, fit.c]) for fit in fits])
    errors = np.array([np.concatenate([fit.a_error, fit.b_error, fit.c_error]) for fit in fits])
    return coefficients, errors


def main() -> None:
    """Print the figures."""
    _compare_simulations()
    _compare_two_periods()


def _compare_simulations() -> None:
    """A row for each case. Each column has three figures, for A, B and C."""
    print("case | scatter | over the RMS error | over the median error | % within two errors of the median")
    for seed, case in enumerate(CASES, start=100):
        coefficients, errors = fit_catalogs(case, CATALOGS, seed)
        scatter = coefficients.std(axis=0, ddof=1)
        over_rms = scatter / np.sqrt((errors**2).mean(axis=0))
        over_median = scatter / np.median(errors, axis=0)
        covered = (np.abs(coefficients - np.median(coefficients, axis=0)) <= 2 * errors).mean(axis=0)
        columns = (scatter.round(3), over_rms.round(2), over_median.round(2), (100 * covered).round())
        print(*vars(case).values(), *(f"| {column}" for column in columns), flush=True)


def _compare_two_periods() -> None:
    """The same windows of the world in two periods of 20 years. The median difference is put down to the network."""
    catalog = read_catalog(COMCAT).catalog.select(start="1973-01-01", min_mag=4.8, max_depth_km=100)
    grid = Grid.over(Extent(-180, -90, 180, 90), 4)
    lon, lat = grid.centres(np.unique(grid.locate(catalog.lon, catalog.lat)))
    method = UsleMethod(np.arange(4.8, 9, 0.5).tolist(), window=8)
    early = fit_usle(catalog.select(start="1985-01-01", end="2005-01-01"), lon, lat, years=20, method=method)
    late = fit_usle(catalog.select(start="2005-01-01", end="2025-01-01"), lon, lat, years=20, method=method)
    in_both = early.estimated & late.estimated
    for name in "abc":
        difference = (getattr(early, name) - getattr(late, name))[in_both]
        error = np.hypot(getattr(early, f"{name}_error"), getattr(late, f"{name}_error"))[in_both]
        in_errors = (difference - np.median(difference)) / error
        print(
            f"{name.upper()} in {in_both.sum()} windows of ComCat: median difference {np.median(difference):.2f}, "
            f"scatter {in_errors.std():.2f} errors, {(np.abs(in_errors) <= 2).mean():.0%} within two"
        )


if __name__ == "__main__":
    main()
