"""Catalogs and layers from files, as agencies and people save them."""

from seisgeo.reading.catalogs import Reading, read_catalog
from seisgeo.reading.options import ReadOptions

__all__ = ["ReadOptions", "Reading", "read_catalog"]
