"""The QGIS plugin: its entry point, and its dealings with the core's process.

The plugin's zip has the layout of the repository, so imports between its folders are relative. It uses PyQGIS and the
standard library of Python 3.9 only: the core's libraries would clash with those that QGIS has loaded.
"""
