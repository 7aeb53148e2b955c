"""Making one catalog of several, on one scale of magnitude."""

from seisgeo.preparation.clocks import hours_apart
from seisgeo.preparation.duplicates import Duplicates, find_duplicates
from seisgeo.preparation.relations import BUILT_IN, Relation, convert, fit_relation

__all__ = ["BUILT_IN", "Duplicates", "Relation", "convert", "find_duplicates", "fit_relation", "hours_apart"]
