"""What a user can say about a catalog's file."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any


@dataclass(frozen=True)
class ReadOptions:
    """What settles the doubts that a file leaves. Each field but ``columns`` is the option of the same name."""

    # For a role such as "mag", a column's name or its number from 1. The roles are those of the --…-column options.
    columns: Mapping[str, str] = field(default_factory=dict)
    crs: str | None = None  # Of the coordinates, such as "EPSG:32633".
    layer: str | None = None  # Or the sheet of a workbook.
    time_zone: str | None = None  # Of the times that state none, such as "+8" or "Europe/Rome".
    date_order: str | None = None  # "dmy", "mdy" or "ymd".
    first_year: int | None = None  # Of the hundred in which two-digit years lie.
    depth_unit: str | None = None  # "km" or "m"; "km-up" or "m-up" if depths are negative downward.
    all_types: bool = False  # Keep blasts and other events that are no earthquakes.
    drop_repeats: bool = False  # Leave out every row with the time, place and magnitude of an earlier one.

    @classmethod
    def from_values(cls, values: Mapping[str, Any]) -> "ReadOptions":
        """Pick the reading options out of a tool's parameters."""
        columns = {
            name.removesuffix("_column"): value for name, value in values.items() if name.endswith("_column") and value
        }
        others = {option.name: values[option.name] for option in fields(cls) if option.name in values}
        return cls(columns, **others)

    @property
    def names_coordinates(self) -> bool:
        """Whether a column is given for longitude or latitude. A layer's geometries are then not used."""
        return "lon" in self.columns or "lat" in self.columns
