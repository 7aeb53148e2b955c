"""The seismic regime: maps of the yearly rate λ and of b."""

from seisgeo.regime.adaptive import adaptive_rates
from seisgeo.regime.b_map import BMap, map_b
from seisgeo.regime.blend import Blend, best_blend
from seisgeo.regime.checks import rebuilt_b, rebuilt_rates
from seisgeo.regime.circles import circle_rates
from seisgeo.regime.evidence import Evidence
from seisgeo.regime.learned import learned_blend

__all__ = [
    "BMap",
    "Blend",
    "Evidence",
    "adaptive_rates",
    "best_blend",
    "circle_rates",
    "learned_blend",
    "map_b",
    "rebuilt_b",
    "rebuilt_rates",
]
