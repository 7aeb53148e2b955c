"""The tools as OGC API – Processes, on pygeoapi. ``seisgeo serve`` starts it."""
