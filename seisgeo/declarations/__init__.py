"""Every tool, declared once. The command line, the QGIS algorithms and the reference page are derived from this.

QGIS imports this package, so it keeps to the standard library, relative imports and Python 3.9.
"""

from .catalogs import CATALOG, HOMOGENIZE, MERGE, RECURRENCE
from .model import Kind, Output, Parameter, Result, Tool
from .regime import DECLUSTER, EVALUATE, REGIME, SIMULATE
from .scaling import DEMO, USLE
from .values import check_value, check_values

TOOLS = {
    tool.name: tool
    for tool in (DEMO, CATALOG, MERGE, HOMOGENIZE, RECURRENCE, USLE, DECLUSTER, REGIME, EVALUATE, SIMULATE)
}

__all__ = ["TOOLS", "Kind", "Output", "Parameter", "Result", "Tool", "check_value", "check_values"]
