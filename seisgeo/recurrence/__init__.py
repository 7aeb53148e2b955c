"""How often earthquakes of each size occur, and from what size a catalog holds them all."""

from seisgeo.recurrence.completeness import choose_min_mag, mc_by_curvature
from seisgeo.recurrence.rounding import magnitude_step
from seisgeo.recurrence.steadiness import Shortfall, find_shortfall

__all__ = ["Shortfall", "choose_min_mag", "find_shortfall", "magnitude_step", "mc_by_curvature"]
