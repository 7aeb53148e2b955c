"""The Unified Scaling Law for Earthquakes."""

from seisgeo.scaling.defaults import choose_cell, choose_levels, choose_mag_edges, choose_window
from seisgeo.scaling.usle import UsleFit, UsleMethod, fit_usle

__all__ = ["UsleFit", "UsleMethod", "choose_cell", "choose_levels", "choose_mag_edges", "choose_window", "fit_usle"]
