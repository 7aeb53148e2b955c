"""One magnitude for each event, from one column or several."""

from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.errors import InputError
from seisgeo.reading.columns import Roles
from seisgeo.reading.numbers import MAGNITUDE_MARKS, read_numbers
from seisgeo.reading.table import Table, as_text, map_distinct
from seisgeo.reading.vocabulary import magnitude_kind

_LOWEST, _HIGHEST = -5.0, 10.0
_LEAST_CLASS = 5.5  # A smaller value of type K is taken to be converted already.
_NOT_GIVEN = (-9.0, -9.9, -9.99, -99.0, -99.9, -999.0, -9999.0, 9.99, 99.0, 99.9, 99.99, 999.0, 9999.0)


class Magnitudes(NamedTuple):
    """NaN where no column gives one."""

    values: Floats
    column: Integers  # Where each came from.
    unreadable: Flags  # Where the preferred column that is filled holds no magnitude.
    from_class: Flags  # Where it was an energy class.


def magnitude_from_class(energy_class: Floats) -> Floats:
    """Rautian's relation between the energy class K and magnitude."""
    return (energy_class - 4) / 1.8


def read_magnitudes(table: Table, roles: Roles) -> Magnitudes:
    """Each event's first given magnitude, in the order of preference.

    Beside other columns, 0 means "not given". In a catalog's only or own column it is a magnitude, unless another
    column gives one.
    """
    values, source = np.full(len(table), np.nan), np.full(len(table), roles.magnitudes[0])
    unreadable, zero, from_class = np.zeros((3, len(table)), bool)
    for column in roles.magnitudes:
        own, bad = read_numbers(table.columns[column], marks=MAGNITUDE_MARKS)
        kind = roles.magnitude_kind(column)
        if column == roles.magnitudes[0] and (len(roles.magnitudes) == 1 or not kind) and kind != "K":
            zero = own == 0
        classes = np.full(len(table), kind == "K")
        if not kind and "mag_type" in roles.found and column == roles.magnitudes[0]:
            rows = np.flatnonzero(own > _LEAST_CLASS)
            types = as_text(table.columns[roles.found["mag_type"]].take(rows))
            classes[rows] = map_distinct(types, lambda name: magnitude_kind(name) == "K", bool)
        own[(own == 0) | (np.isin(own, _NOT_GIVEN) & ~(classes & (own == 9.99)))] = np.nan
        own[classes] = magnitude_from_class(own[classes])
        bad |= (own < _LOWEST) | (own > _HIGHEST)
        open_rows = np.isnan(values) & ~unreadable
        if (open_rows & (own > _HIGHEST)).sum() > max(2, 0.01 * len(table)):
            row = int((open_rows & (own > _HIGHEST)).argmax())
            raise InputError(
                f"{table.where(row)}: {table.cell(column, row)} in column {table.names[column]!r} is no magnitude, nor "
                "are others. Name the right column with --mag-column; if these are energy classes, head the column K."
            )
        taken = open_rows & ~bad & ~np.isnan(own)
        values[taken], source[taken | (open_rows & bad)] = own[taken], column
        unreadable |= open_rows & bad
        from_class |= taken & classes
    values[zero & np.isnan(values) & ~unreadable] = 0.0

    counts = {column: int(((source == column) & ~np.isnan(values)).sum()) for column in roles.magnitudes}
    used = {column: count for column, count in counts.items() if count}
    if len(used) > 1:
        shares = ", then ".join(f"{table.names[column]} ({count:,})" for column, count in used.items())
        table.warnings.append(f"{table.file}: magnitudes come from {shares}. --mag-column sets another order.")
    if from_class.any():
        table.warnings.append(f"{table.file}: energy classes were turned into magnitudes by M = (K − 4)/1.8.")
    return Magnitudes(values, source, unreadable, from_class)
