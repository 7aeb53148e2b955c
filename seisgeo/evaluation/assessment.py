"""All the tests of consistency that a forecast and its events allow, and the verdict on them."""

from dataclasses import dataclass
from typing import Literal

from seisgeo.arrays import Floats, Integers
from seisgeo.evaluation.consistency import SIGNIFICANCE, LikelihoodTest, likelihood_test, number_test
from seisgeo.evaluation.forecast import Forecast
from seisgeo.geometry.scan import Progress

# L tests places and magnitudes together, S places, and M magnitudes.
Letter = Literal["L", "S", "M"]
LETTERS: tuple[Letter, ...] = ("L", "S", "M")


@dataclass(frozen=True)
class Assessment:
    """The outcome of the N, L, S and M tests."""

    expected_events: float
    observed_events: int
    chance_of_at_least: float
    chance_of_at_most: float
    likelihood_tests: dict[Letter, LikelihoodTest]  # Those that could be made.

    @property
    def smaller_tail(self) -> float:
        """The N-test's statistic."""
        return min(self.chance_of_at_least, self.chance_of_at_most)

    @property
    def failed(self) -> list[str]:
        """The letters of the tests that fail. The N-test is two-sided, so each tail has half the significance."""
        letters: list[str] = ["N"] if self.smaller_tail < SIGNIFICANCE / 2 else []
        return letters + [letter for letter, test in self.likelihood_tests.items() if test.fails]


def assess(
    forecast: Forecast,
    bins: Integers,
    *,
    simulations: int = 1000,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Assessment:
    """Test a forecast against the events in ``bins``. S needs an event, and M also two bins of magnitude."""
    cell_of_event, magnitude_bin_of_event = forecast.rows_and_columns(bins)
    cases: dict[Letter, tuple[Floats, Integers]] = {"L": (forecast.expected, bins)}
    if bins.size:
        cases["S"] = (forecast.expected.sum(axis=1), cell_of_event)
    if bins.size and forecast.edges.size > 1:
        cases["M"] = (forecast.expected.sum(axis=0), magnitude_bin_of_event)

    tests = {}
    for letter, (expected, observed_bins) in cases.items():
        tests[letter] = likelihood_test(
            expected, observed_bins, conditional=letter != "L", simulations=simulations, seed=seed, threads=threads
        )
        if progress:
            progress(len(tests) / len(cases))
    total = float(forecast.expected.sum())
    at_least, at_most = number_test(total, bins.size)
    return Assessment(total, bins.size, at_least, at_most, tests)
