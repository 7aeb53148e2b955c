"""One magnitude for each event, from one column or several."""

from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.errors import InputError
from seisgeo.reading.columns import Roles
from seisgeo.reading.numbers import MAGNITUDE_MARKS, read_numbers
from seisgeo.reading.table import Table, as_text, map_distinct
from seisgeo.reading.vocabulary import ENERGY_CLASS, magnitude_kind

LOWEST_MAGNITUDE = -5.0
_HIGHEST_MAGNITUDE = 10.0
CONVERTED_CLASS_TYPE = "MK"  # The ``mag_type`` of a magnitude that was computed from an energy class.

# Rautian's relation between the energy class and magnitude: K = 4 + 1.8 M.
_CLASS_AT_MAGNITUDE_0 = 4
_CLASSES_PER_MAGNITUDE = 1.8
_LEAST_CLASS = 5.5  # A value of type K that is no larger is taken to be converted already.

# What catalogs write for "not given". The first is a real value among energy classes.
_PLACEHOLDER_OR_CLASS = 9.99
_PLACEHOLDERS = (-9.0, -9.9, -9.99, -99.0, -99.9, -999.0, -9999.0, 99.0, 99.9, 99.99, 999.0, 9999.0)

# If more values than both of these are too high, they are no slips: the column holds something else.
_MOST_SLIPS = 2
_LARGEST_SHARE_OF_SLIPS = 0.01


class Magnitudes(NamedTuple):
    """For each row of a table."""

    values: Floats  # NaN where no column gives one.
    column: Integers  # Where each came from.
    unreadable: Flags  # Where the first column that is filled holds no magnitude.
    from_class: Flags  # Where it was an energy class.


class _OneColumn(NamedTuple):
    """What one column gives."""

    values: Floats  # As magnitudes; NaN where the cell is empty, 0 or a placeholder.
    unreadable: Flags  # No number, or an impossible one.
    is_class: Flags
    is_zero: Flags


def magnitude_from_class(energy_class: Floats) -> Floats:
    """Rautian's relation, M = (K − 4)/1.8."""
    return (energy_class - _CLASS_AT_MAGNITUDE_0) / _CLASSES_PER_MAGNITUDE


def class_from_magnitude(magnitude: Floats) -> Floats:
    """The inverse of ``magnitude_from_class``."""
    return magnitude * _CLASSES_PER_MAGNITUDE + _CLASS_AT_MAGNITUDE_0


def read_magnitudes(table: Table, roles: Roles) -> Magnitudes:
    """Each event's first given magnitude, in the order of preference.

    In a column for one kind among several, such as ML beside Mw, 0 means "not given". In the catalog's only or
    preferred column it is a magnitude, unless another column gives one.
    """
    values = np.full(len(table), np.nan)
    source_column = np.full(len(table), roles.magnitudes[0])
    unreadable = np.zeros(len(table), bool)
    from_class = np.zeros(len(table), bool)
    is_real_zero = np.zeros(len(table), bool)
    for column in roles.magnitudes:
        given = _read_column(table, roles, column)
        unsettled = np.isnan(values) & ~unreadable
        _refuse_if_many_too_high(table, column, unsettled & (given.values > _HIGHEST_MAGNITUDE))
        taken = unsettled & ~given.unreadable & ~np.isnan(given.values)
        spoilt = unsettled & given.unreadable
        values[taken] = given.values[taken]
        source_column[taken | spoilt] = column
        unreadable |= spoilt
        from_class |= taken & given.is_class
        if _zero_is_a_magnitude(roles, column):
            is_real_zero = given.is_zero
    values[is_real_zero & np.isnan(values) & ~unreadable] = 0.0

    magnitudes = Magnitudes(values, source_column, unreadable, from_class)
    _warn_of_sources(table, roles, magnitudes)
    return magnitudes


def _zero_is_a_magnitude(roles: Roles, column: int) -> bool:
    kind = roles.magnitude_kind(column)
    if column != roles.magnitudes[0] or kind == ENERGY_CLASS:
        return False
    return len(roles.magnitudes) == 1 or not kind


def _read_column(table: Table, roles: Roles, column: int) -> _OneColumn:
    values, unreadable = read_numbers(table.columns[column], marks=MAGNITUDE_MARKS)
    is_zero = values == 0
    is_class = _find_classes(table, roles, column, values)
    is_placeholder = np.isin(values, _PLACEHOLDERS) | ((values == _PLACEHOLDER_OR_CLASS) & ~is_class)
    values[is_zero | is_placeholder] = np.nan
    values[is_class] = magnitude_from_class(values[is_class])
    unreadable |= (values < LOWEST_MAGNITUDE) | (values > _HIGHEST_MAGNITUDE)
    return _OneColumn(values, unreadable, is_class, is_zero)


def _find_classes(table: Table, roles: Roles, column: int, values: Floats) -> Flags:
    """Which values are energy classes: all if the header says so, else those that the column of types calls K."""
    kind = roles.magnitude_kind(column)
    is_class = np.full(len(table), kind == ENERGY_CLASS)
    if not kind and "mag_type" in roles.found and column == roles.magnitudes[0]:
        rows = np.flatnonzero(values > _LEAST_CLASS)
        types = as_text(table.columns[roles.found["mag_type"]].take(rows))
        is_class[rows] = map_distinct(types, lambda name: magnitude_kind(name) == ENERGY_CLASS, bool)
    return is_class


def _refuse_if_many_too_high(table: Table, column: int, too_high: Flags) -> None:
    if too_high.sum() > max(_MOST_SLIPS, _LARGEST_SHARE_OF_SLIPS * len(table)):
        row = int(too_high.argmax())
        raise InputError(
            f"{table.where(row)}: {table.cell(column, row)} in column {table.names[column]!r} is no magnitude, "
            "nor are others. "
            "Name the right column with --mag-column; if these are energy classes, head the column K."
        )


def _warn_of_sources(table: Table, roles: Roles, magnitudes: Magnitudes) -> None:
    has_value = ~np.isnan(magnitudes.values)
    counts = {column: int(((magnitudes.column == column) & has_value).sum()) for column in roles.magnitudes}
    sources = [f"{table.names[column]} ({count:,})" for column, count in counts.items() if count]
    if len(sources) > 1:
        table.warnings.append(
            f"{table.file}: magnitudes come from {', then '.join(sources)}. --mag-column sets another order."
        )
    if magnitudes.from_class.any():
        table.warnings.append(f"{table.file}: energy classes were turned into magnitudes by M = (K − 4)/1.8.")
