"""The tail of the distribution of magnitudes, after Rodkin et al. (2014)."""

from seisgeo.extremes.cascade import Cascade, cascade_sizes
from seisgeo.extremes.characteristic import find_characteristic
from seisgeo.extremes.excesses import Excesses
from seisgeo.extremes.gev import fit_gev
from seisgeo.extremes.gpd import Pareto, fit_gpd, goodness_of_fit
from seisgeo.extremes.kijko import kijko_mmax
from seisgeo.extremes.rivals import fit_rivals

__all__ = [
    "Cascade",
    "Excesses",
    "Pareto",
    "cascade_sizes",
    "find_characteristic",
    "fit_gev",
    "fit_gpd",
    "fit_rivals",
    "goodness_of_fit",
    "kijko_mmax",
]
