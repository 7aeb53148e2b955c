"""A hazard curve and a spectrum for every cell of the map, in brief."""

from collections.abc import Sequence

import pyarrow as pa

from seisgeo.declarations.psha import CELL_TABLE
from seisgeo.hazard.integral.curves import Integral
from seisgeo.hazard.integral.measures import PGA, Acceleration
from seisgeo.products.tables import LargeTable
from seisgeo.tools.psha.at_sites import usual_spectrum
from seisgeo.tools.psha.maps import Mapped

RETURN_YEARS = (10, 25, 50, 100, 250, 475, 975, 2475, 4975, 10_000)
_PERIODS = (0.1, 0.2, 0.5, 1.0, 2.0, 4.0)  # In seconds.
_EVERY_OTHER_LEVEL = PGA.levels[::2]  # They take half the time, and give a level within 1%.
_DECIMALS = 5


def rest_of_spectrum(integral: Integral, mapped: Sequence[Acceleration]) -> list[Acceleration]:
    """What the table needs beside the mapped accelerations."""
    wanted = (at for at in usual_spectrum(integral) if at.period in _PERIODS and at not in mapped)
    return [Acceleration(at.period, _EVERY_OTHER_LEVEL) for at in wanted]


def cell_table(mapped: Mapped) -> LargeTable:
    """``mapped`` must hold the rest of the spectrum, and the rates of ``RETURN_YEARS``."""
    spectrum = sorted((at for at in mapped.hazards if isinstance(at, Acceleration)), key=lambda at: at.period)
    values = {f"pga_{years}": mapped.hazards[PGA].mean[1 / years] for years in RETURN_YEARS}
    values |= {f"sa_{at.period!r}": mapped.mean(at, mapped.chances[0]) for at in spectrum}
    columns = {name: pa.array(column.round(_DECIMALS), from_pandas=True) for name, column in values.items()}
    places = {"longitude": mapped.nodes.lon, "latitude": mapped.nodes.lat}
    return LargeTable(CELL_TABLE.file, pa.table(places | columns))
