"""The results folder: locked during a run, changed all at once, and never at the cost of a user's file.

QGIS imports this package to store its reports, so it keeps to the standard library, relative imports and Python 3.9.
The exception is ``core_lock``, in whose place QGIS uses a lock of Qt's.
"""
