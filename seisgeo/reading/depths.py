"""Depths in km, from a column that may be in metres, or negative downward, without saying so."""

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.reading.columns import Roles, is_seisgeo_catalog
from seisgeo.reading.numbers import Numbers, read_numbers
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Column, Table, as_text, matching

_DEEPEST_KM = 800.0  # No earthquake is deeper,
_HIGHEST_KM = 9.0  # and no mountain is higher.
_METRES_PER_KM = 1000.0

# What catalogs write for "not given". These values are no evidence of the unit or the sign.
_PLACEHOLDERS = (-999.0, -999.9, -9999.0, -99.0, -99.9, 999.0, 999.9, 9999.0)
_NEGATIVE_PLACEHOLDERS = (-999.0, -9999.0)

_ENDS_IN_METRES = r"\d\s*[mм]$"  # As in "500 m", but not "5 km".
_SAMPLE_ROWS = 100
_FORMATS_POSITIVE_DOWNWARD = ("QuakeML", "ISF", "NDK")

_MAJORITY = 0.5
_LARGEST_SHARE_OF_SLIPS = 0.05  # If more depths than this, but not most, are too deep for km, the unit is in doubt.


def read_depths(table: Table, roles: Roles, options: ReadOptions, thousands: str) -> Floats:
    """Depths in km, positive downward, NaN where unknown.

    The unit and the sign are as ``--depth-unit`` or the file says. Failing that, they are told from the values.
    """
    unit, _, stated_upward = (options.depth_unit or roles.unit("depth")).partition("-")  # Such as "km-up".
    if "depth" in roles.found:
        cells = table.columns[roles.found["depth"]]
        depth, unreadable = _read_in_unit(cells, "m" if unit == "m" else "km", thousands)
        if unit != "m" and matching(as_text(cells.slice(0, _SAMPLE_ROWS)), _ENDS_IN_METRES).any():
            unit = "km"  # Cells that say "m" have just been converted.
    elif table.points is not None and (options.depth_unit or table.format == "GeoJSON"):
        depth = table.points.z  # In other layers, z may well be a height or a filler.
        unreadable = np.zeros(len(table), bool)
    else:
        return np.full(len(table), np.nan)

    evidence = depth[~np.isnan(depth) & (depth != 0) & ~np.isin(depth, _PLACEHOLDERS)]
    if unit not in ("km", "m"):
        unit = _unit_from_values(table, evidence)
    units_per_km = _units_per_km(unit)
    is_sign_known = options.depth_unit or table.format in _FORMATS_POSITIVE_DOWNWARD or is_seisgeo_catalog(table.names)
    is_upward = stated_upward or (not is_sign_known and _are_counted_upward(table, evidence / units_per_km, unit))

    depth_km = depth / (-units_per_km if is_upward else units_per_km) + 0.0  # Adding 0 turns -0 into 0.
    if unit == "km":
        unreadable |= np.isin(depth, _NEGATIVE_PLACEHOLDERS)
    unreadable |= (depth_km > _DEEPEST_KM) | (depth_km < -_HIGHEST_KM)
    if unreadable.any():
        depth_km[unreadable] = np.nan
        table.warnings.append(
            f"{table.where(int(unreadable.argmax()))}: the depth is unreadable or impossible. "
            f"Events kept without a depth for that reason: {unreadable.sum():,}."
        )
    return depth_km


def _units_per_km(unit: str) -> float:
    return _METRES_PER_KM if unit == "m" else 1.0


def _read_in_unit(cells: Column, unit: str, thousands: str) -> Numbers:
    """The numbers of a column. Cells that name a unit, such as "500 m", are converted to ``unit``."""
    per_km = _units_per_km(unit)
    per_metre = per_km / _METRES_PER_KM
    return read_numbers(cells, marks={"km": per_km, "км": per_km, "m": per_metre, "м": per_metre}, thousands=thousands)


def _unit_from_values(table: Table, depth: Floats) -> str:
    """``m`` if most depths are impossible as km, ``km`` if hardly any are, and else an error."""
    too_deep = np.abs(depth) > _DEEPEST_KM
    share_too_deep = float(too_deep.mean()) if depth.size else 0.0
    if share_too_deep > _MAJORITY:
        table.warnings.append(f"{table.file}: most depths pass {_DEEPEST_KM:g}, so they were read as metres.")
        return "m"
    if share_too_deep > _LARGEST_SHARE_OF_SLIPS and too_deep.sum() > 1:
        raise InputError(
            f"In {table.file}, {share_too_deep:.0%} of the depths pass {_DEEPEST_KM:g}, so they may be km or metres. "
            "Settle it with --depth-unit km or --depth-unit m."
        )
    return "km"


def _are_counted_upward(table: Table, depth_km: Floats, unit: str) -> bool:
    """Whether depths are negative downward.

    It is an error if they could also be heights above the sea, or if turning their sign makes some impossible.
    """
    if not depth_km.size or (depth_km < 0).mean() <= _MAJORITY:
        return False
    possible_as_written = depth_km.min() >= -_HIGHEST_KM  # As under a volcano's summit.
    impossible_if_turned = depth_km.max() > _HIGHEST_KM
    if possible_as_written or impossible_if_turned:
        raise InputError(
            f"Most depths in {table.file} are negative, so they may lie above sea level or be counted upward. "
            f"Settle it with --depth-unit {unit} or --depth-unit {unit}-up."
        )
    table.warnings.append(f"{table.file}: depths are negative downward, so their sign was turned.")
    return True
