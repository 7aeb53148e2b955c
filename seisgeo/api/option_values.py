"""From the values of NumPy, pandas, shapely and pyproj to the plain ones that the declarations check."""

from collections.abc import Iterable, Mapping
from datetime import datetime

import numpy as np
import shapely

from seisgeo.declarations import Kind, Parameter
from seisgeo.errors import InputError


def as_plain(parameter: Parameter, value: object) -> object:
    """The value of an option that is no input. What is not understood here is left for ``check_value`` to refuse."""
    if parameter.kind is Kind.DATE:
        return _date(value)
    if parameter.kind is Kind.CRS:
        return f"EPSG:{value}" if isinstance(value, int | np.integer) else value
    if isinstance(value, str):
        return value
    if parameter.kind in (Kind.NUMBERS, Kind.POINT, Kind.EXTENT):
        return _numbers(parameter, value)
    if isinstance(value, bool) and parameter.kind in (Kind.NUMBER, Kind.INTEGER):
        raise InputError(f"`{parameter.name}` needs a number; it has {value}.")
    if not isinstance(value, Iterable):
        return _number(value)
    if parameter.kind is Kind.COLUMN:
        return ",".join(map(str, value))
    raise InputError(f"`{parameter.name}` needs one value; it has a {type(value).__name__}. {parameter.help}")


def _date(value: object) -> object:
    """To the microsecond, as the catalog's times are."""
    if isinstance(value, np.datetime64):
        return str(value.astype("datetime64[us]"))
    return value.isoformat(timespec="microseconds") if isinstance(value, datetime) else value


def _numbers(parameter: Parameter, value: object) -> list[object]:
    if isinstance(value, shapely.Point) and parameter.kind is Kind.POINT:
        return list(shapely.get_coordinates(value).ravel().tolist())
    if isinstance(value, Mapping | set):
        raise InputError(f"`{parameter.name}` needs numbers in order; it has a {type(value).__name__}.")
    items = np.atleast_1d(value) if hasattr(value, "__array__") else value
    return [_number(item) for item in items] if isinstance(items, Iterable) else [_number(items)]


def _number(value: object) -> object:
    """Through text from single precision, whose 4.1 is then 4.1 and not 4.0999999."""
    if isinstance(value, np.floating):
        return float(str(value))
    return value.item() if isinstance(value, np.generic) else value
