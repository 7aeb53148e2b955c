"""Every tool, declared once. The command line, the QGIS algorithms and the reference page are derived from this.

QGIS imports this package, so it keeps to the standard library, relative imports and Python 3.9.
"""

from . import (
    catalogs,
    check_hazard,
    clustering,
    exposure,
    extremes,
    fractal,
    hazard,
    preparation,
    psha,
    regime,
    scaling,
    zoning,
)
from .model import InMemory, Kind, Output, Parameter, Result, Tool
from .values import NOT_BOUNDED, check_value, check_values, in_words, result_in_words

_MODULES = (catalogs, preparation, scaling, clustering, regime, fractal, extremes, hazard, psha, check_hazard, exposure)
_DECLARED = (value for module in _MODULES for value in vars(module).values())
TOOLS = {tool.name: tool for tool in (zoning.ZONING, scaling.DEMO, *_DECLARED) if isinstance(tool, Tool)}

__all__ = [
    "NOT_BOUNDED",
    "TOOLS",
    "InMemory",
    "Kind",
    "Output",
    "Parameter",
    "Result",
    "Tool",
    "check_value",
    "check_values",
    "in_words",
    "result_in_words",
]
