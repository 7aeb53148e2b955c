"""Catalogs whose true coefficients are known."""

from seisgeo.synthetic.known_sets import KNOWN_SETS, KnownSet, known_catalog

__all__ = ["KNOWN_SETS", "KnownSet", "known_catalog"]
