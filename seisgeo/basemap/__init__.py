"""The bundled base map. QGIS imports this package too, so it keeps to the standard library and Python 3.9."""

from pathlib import Path

DATA = Path(__file__).with_name("data")
SHAPES = DATA / "base_map.gpkg"  # Its layers are land, with the lakes as holes; rivers; and borders.

# The colours that previews, pages and sheets share.
WATER = "#c6dff1"
COAST = "#3d6f94"
RIVER = "#5b93bd"
LAND = "#dfe0e0"  # Where a map has no value.
BORDER = "#6b4a78"
FAULT = "#4b4542"
OUTLINE = "#111111"
LABEL = "#1d232b"
CONTOUR = "#4a3b2c"

FADING = 0.82  # The opacity of the water that is drawn over a map of shaking.

# The least important river of a map, by the map's longer side in degrees. Natural Earth ranks them from 0 to 10.
_RIVER_RANKS = ((12, 9), (30, 7), (60, 5))
_RANK_ON_WORLD_MAP = 2


def least_river_rank(side_degrees: float) -> int:
    """Rivers of a higher rank would crowd a map of this size."""
    return next((rank for widest, rank in _RIVER_RANKS if side_degrees <= widest), _RANK_ON_WORLD_MAP)
