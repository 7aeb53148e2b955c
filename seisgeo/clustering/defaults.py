"""What declustering takes from the catalog where the user gives no value. These rules are ours."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Literal, Protocol, TypeVar

import numpy as np

from seisgeo.catalog import Catalog, Period
from seisgeo.clustering.windows import window_parents
from seisgeo.errors import InputError
from seisgeo.recurrence import choose_min_mag, estimate_b
from seisgeo.recurrence.rounding import placeholder_zeros

# Usual values, which serve for any catalog.
USUAL_B = 1.0
USUAL_DIMENSION = 1.6

_MAX_SHARE_WITHOUT_DEPTH = 0.5
_DIMENSION_OF_A_LINE = 1
_MIN_DIMENSION = 0.1
_DECIMALS = 3  # Values are rounded, so that a run can be repeated with them as they are printed.


def usual_representative(method: str) -> Literal["first", "largest"]:
    """The event that stands for its cluster: the first as in the paper of nearest neighbours, else the largest."""
    return "first" if method == "nearest-neighbour" else "largest"


def with_median_for_unknown_depths(catalog: Catalog) -> tuple[Catalog, float]:
    """The catalog with a depth for every event, and the median in km that stands in for the unknown ones."""
    unknown = np.isnan(catalog.depth_km)
    if unknown.mean() > _MAX_SHARE_WITHOUT_DEPTH:
        raise InputError(f"{unknown.sum():,} of {len(catalog):,} events have no depth. Leave out --hypocentral.")
    median_km = float(np.nanmedian(catalog.depth_km))
    return replace(catalog, depth_km=np.where(unknown, median_km, catalog.depth_km)), median_km


def b_for_eta(catalog: Catalog) -> tuple[float, float]:
    """Aki and Utsu's b of the complete magnitudes, and the Mc from which they were taken."""
    measured = catalog[~placeholder_zeros(catalog.magnitude)]
    mc = choose_min_mag(measured, Period.of(catalog)) if len(measured) else 0.0
    return round(estimate_b(measured.magnitude, mc=mc).b, _DECIMALS), mc


def is_dimension_of_sequences(dimension: float) -> bool:
    """Whether a fitted dimension is too low for faults, and so shows only how compact a few sequences are."""
    return dimension < _DIMENSION_OF_A_LINE


def without_sequences(catalog: Catalog) -> Catalog:
    """The main shocks by Gardner and Knopoff's windows, which can be found before the dimension is known."""
    return catalog[window_parents(catalog, "gardner-knopoff", foreshock_window=1) < 0]


class _HasDimension(Protocol):
    @property
    def dimension(self) -> float: ...


_Fit = TypeVar("_Fit", bound=_HasDimension)


def fit_dimension_of_faults(catalog: Catalog, fit: Callable[[Catalog], _Fit]) -> tuple[_Fit, _Fit]:
    """The fit to use for η, and that of all events. The first is of the main shocks if sequences rule the second."""
    of_all_events = fit(catalog)
    if is_dimension_of_sequences(of_all_events.dimension):
        with suppress(InputError):  # The main shocks may be too few for a fit.
            return fit(without_sequences(catalog)), of_all_events
    return of_all_events, of_all_events


def dimension_for_eta(fitted: float) -> float:
    """The fitted dimension, kept above 0 so that η still grows with distance."""
    return round(max(fitted, _MIN_DIMENSION), _DECIMALS)
