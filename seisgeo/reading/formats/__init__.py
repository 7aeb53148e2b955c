"""Formats that are no plain tables with a header. Each reader hands on a ``Table`` under the usual names."""
