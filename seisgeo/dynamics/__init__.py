"""The Unified Scaling Law in time: its control parameter, and the collapse of waiting times."""

from seisgeo.dynamics.control import control_parameter
from seisgeo.dynamics.levels import Level, find_levels, level_change
from seisgeo.dynamics.waiting import curve_distances, waiting_days

__all__ = ["Level", "control_parameter", "curve_distances", "find_levels", "level_change", "waiting_days"]
