"""A column of moments, and making one from years, months and days."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Times
from seisgeo.errors import InputError
from seisgeo.reading.clock import SECONDS_PER_DAY, add_seconds, calendar_days
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Table

# Fractions of a year or of a day are rounded to milliseconds, below which their digits are noise.
_DECIMALS_OF_SECONDS = 3


@dataclass
class Stamps:
    """A column of moments, with what is known of each."""

    time: Times  # NaT where there is none.
    zoned: Flags  # Where it is known to be UTC.
    vague: Flags  # Where the month or day was unknown, and the first stands in.

    @classmethod
    def unzoned(cls, time: Times) -> "Stamps":
        """Exact times that state no offset."""
        return cls(time, zoned=np.zeros(time.size, bool), vague=np.zeros(time.size, bool))


def dates_from_parts(year: Floats, month: Floats, day: Floats) -> Stamps:
    """Midnight of each date. A month or day of 0 or NaN is unknown, and the first stands in."""
    no_month = np.nan_to_num(month) == 0
    no_day = np.nan_to_num(day) == 0
    time = calendar_days(year, np.where(no_month, 1, month), np.where(no_day, 1, day))
    return Stamps(time, zoned=np.zeros(time.size, bool), vague=no_month | no_day)


def full_years(years: Floats, table: Table, row: int, options: ReadOptions) -> Floats:
    """Two-digit years in the hundred that start at ``--first-year``. Without that option, the error cites ``row``."""
    if options.first_year is None:
        raise InputError(
            f"{table.where(row)}: the year has two digits. "
            "Say in which hundred years the catalog lies with --first-year, such as 1930 for 1930 to 2029."
        )
    return options.first_year + (years - options.first_year) % 100


def decimal_years(years: Floats) -> Times:
    """Moments from years such as 2011.19. The fraction is of that very year, be it of 365 days or 366."""
    whole = np.floor(years)
    first = np.ones(years.size)
    start = calendar_days(whole, month=first, day=first)
    end = calendar_days(whole + 1, month=first, day=first)
    seconds_in_year = (end - start) / np.timedelta64(1, "s")
    return add_seconds(start, np.round((years - whole) * seconds_in_year, _DECIMALS_OF_SECONDS))


def days_as_seconds(days: Floats) -> Floats:
    """Days with a fraction, in which spreadsheets count time, as seconds."""
    return np.round(days * SECONDS_PER_DAY, _DECIMALS_OF_SECONDS)
