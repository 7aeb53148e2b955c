"""Maps for seismic zoning from an earthquake catalog.

This module imports nothing: QGIS loads it on the way to ``seisgeo.declarations``.
"""

__version__ = "0.5.0"
