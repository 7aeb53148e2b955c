"""The settings that a study of recurrence takes from the catalog, and the verdict on an Mc. The rules are ours."""

from enum import Enum, auto

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog, Period
from seisgeo.geometry.sphere import KM_PER_DEGREE
from seisgeo.recurrence.completeness import choose_min_mag, mc_by_curvature

NOTABLE_MC_GAP = 0.25  # Two estimates of Mc that differ by less are taken to agree.
_MAX_MAG_MARGIN = 0.5
_RADIUS_IN_CELLS = 5
_MAX_RADIUS_KM = 500


class McVerdict(Enum):
    """Whether a catalog is complete from the Mc that was used."""

    COMPLETE = auto()
    COMPLETE_IN_BEST_YEARS = auto()
    INCOMPLETE = auto()


def choose_mc(catalog: Catalog, period: Period) -> float:
    """Mc by maximum curvature, unless the period as a whole needs a notably higher one."""
    by_curvature = mc_by_curvature(catalog.magnitude)
    through_period = choose_min_mag(catalog, period)
    return through_period if through_period > by_curvature + NOTABLE_MC_GAP else by_curvature


def judge_mc(mc: float, *, by_curvature: float, through_period: float) -> McVerdict:
    """Compare ``mc`` with that of the best recorded years, and with what ``choose_min_mag`` finds for all of them."""
    if mc < by_curvature - NOTABLE_MC_GAP:
        return McVerdict.INCOMPLETE
    if mc < through_period - NOTABLE_MC_GAP:
        return McVerdict.COMPLETE_IN_BEST_YEARS
    return McVerdict.COMPLETE


def choose_max_mag(magnitudes: Floats) -> float:
    """An upper bound for Bender's and Weichert's fits. The largest magnitude itself would make b too low."""
    return round(float(magnitudes.max()) + _MAX_MAG_MARGIN, 2)


def choose_map_radius_km(cell: float) -> float:
    """How far from its centre a cell of so many degrees takes the events for its Mc."""
    return round(min(_RADIUS_IN_CELLS * cell * KM_PER_DEGREE, _MAX_RADIUS_KM), 1)
