"""A, B and C through time, from sliding spans of a catalog."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import YEAR, Catalog, Period
from seisgeo.errors import InputError
from seisgeo.geometry.scan import Progress
from seisgeo.scaling.usle import UsleMethod, fit_usle

SPANS = 24
_SPANS_PER_PERIOD = 4


@dataclass(frozen=True)
class UsleHistory:
    """Figures of ``UsleFit``, as ``[span, site]``. All are NaN for a span in which nothing could be counted."""

    spans: list[Period]
    a: Floats
    b: Floats
    c: Floats
    a_error: Floats
    b_error: Floats
    c_error: Floats
    events: Floats

    @property
    def estimated(self) -> Flags:
        """Which spans and sites have an estimate."""
        return np.isfinite(self.a)


def choose_span(period: Period) -> float:
    """A quarter of the period in years, to two significant digits (ours)."""
    return float(f"{period.years / _SPANS_PER_PERIOD:.2g}")


def sliding_spans(period: Period, years: float) -> list[Period]:
    """24 spans of this length, evenly spaced from the start of the period to its end."""
    if years > period.years:
        raise InputError(f"--span {years:g} is longer than the period of {period.years:.3g} years.")
    year = YEAR.astype("timedelta64[us]")
    starts = period.start + np.linspace(0, period.years - years, SPANS) * year
    return [Period(start, start + years * year) for start in starts]


def fit_through_time(
    catalog: Catalog,
    lon: Floats,
    lat: Floats,
    *,
    period: Period,
    span_years: float,
    method: UsleMethod,
    threads: int | None = None,
    progress: Progress | None = None,
) -> UsleHistory:
    """Fit the law at each site in each of the ``sliding_spans``."""
    spans = sliding_spans(period, span_years)
    figures = ("a", "b", "c", "a_error", "b_error", "c_error", "events")
    tables = {figure: np.full((len(spans), lon.size), np.nan) for figure in figures}
    for number, span in enumerate(spans):
        events = catalog.select(start=span.start, end=span.end)
        try:
            fit = fit_usle(events, lon, lat, years=span_years, method=method, threads=threads)
        except InputError:
            pass  # The span has no events, or too few for their magnitudes to fill the bins.
        else:
            for figure, table in tables.items():
                table[number] = getattr(fit, figure)
        if progress:
            progress((number + 1) / len(spans))
    return UsleHistory(spans, **tables)
