"""Records of shaking: points that may have a time."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Times
from seisgeo.errors import InputError
from seisgeo.reading.columns import find_time_roles
from seisgeo.reading.files import Source
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.sites import Sites, read_one_table, sites_of_table
from seisgeo.reading.times import read_times


@dataclass(frozen=True)
class Records:
    """``time`` is NaT where a record has none."""

    sites: Sites
    time: Times
    why_undated: str = ""  # If a column looks like a time, but could not be read.


def read_records(path: Source, option: str, options: ReadOptions) -> Records:
    """Position and time are found as in a catalog: by the columns' names, or as ``options`` name them."""
    table = read_one_table(path, option, options)
    sites = sites_of_table(table, path, option, options)
    undated = np.full(len(table), np.datetime64("NaT", "us"))
    try:
        roles = find_time_roles(table, options)
        return Records(sites, read_times(table, roles, options)[0].time if roles else undated)
    except InputError as error:
        if options.columns.keys() - {"lon", "lat"}:
            raise
        return Records(sites, undated, str(error))
