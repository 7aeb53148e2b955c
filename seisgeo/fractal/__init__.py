"""Fractal geometry of events and faults."""

from seisgeo.fractal.failure_cycle import Source, map_failure_cycle, tau0
from seisgeo.fractal.fault_map import map_box_dimension
from seisgeo.fractal.faults import box_dimension
from seisgeo.fractal.pairs import correlation_dimension
from seisgeo.fractal.renyi import renyi_dimensions, time_dimension
from seisgeo.fractal.slopes import Slope

__all__ = [
    "Slope",
    "Source",
    "box_dimension",
    "correlation_dimension",
    "map_box_dimension",
    "map_failure_cycle",
    "renyi_dimensions",
    "tau0",
    "time_dimension",
]
