"""How often earthquakes of each size occur, and from what size a catalog holds them all."""

from seisgeo.recurrence.b_value import Estimate, estimate_b, estimate_b_bender, estimate_b_positive
from seisgeo.recurrence.completeness import choose_min_mag, mc_by_curvature
from seisgeo.recurrence.mc_methods import map_mc, mc_by_fit, mc_by_stability, mc_through_time
from seisgeo.recurrence.periods import completeness_table
from seisgeo.recurrence.rounding import magnitude_step
from seisgeo.recurrence.steadiness import Shortfall, find_shortfall
from seisgeo.recurrence.weichert_fit import Weichert, weichert

__all__ = [
    "Estimate",
    "Shortfall",
    "Weichert",
    "choose_min_mag",
    "completeness_table",
    "estimate_b",
    "estimate_b_bender",
    "estimate_b_positive",
    "find_shortfall",
    "magnitude_step",
    "map_mc",
    "mc_by_curvature",
    "mc_by_fit",
    "mc_by_stability",
    "mc_through_time",
    "weichert",
]
