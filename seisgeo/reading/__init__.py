"""Catalogs and layers from files, as agencies and people save them.

``read_catalog`` takes three steps:

1. ``sources`` tells what a file is, and has it read into a ``Table`` of cells that are not yet interpreted.
2. ``columns`` finds the role of each column, such as longitude or magnitude.
3. ``events`` turns the cells into numbers, through ``times``, ``places``, ``depths`` and ``magnitudes``.
"""

from seisgeo.reading.catalogs import Reading, read_catalog
from seisgeo.reading.options import ReadOptions

__all__ = ["ReadOptions", "Reading", "read_catalog"]
