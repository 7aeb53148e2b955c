"""What a user can say about a catalog's file."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any


@dataclass(frozen=True)
class ReadOptions:
    """Each field is the option of the same name; ``columns`` maps a role such as ``mag`` to a name or number."""

    columns: Mapping[str, str] = field(default_factory=dict)
    crs: str | None = None
    layer: str | None = None
    time_zone: str | None = None
    date_order: str | None = None
    first_year: int | None = None
    depth_unit: str | None = None
    all_types: bool = False
    drop_repeats: bool = False

    @classmethod
    def from_values(cls, values: Mapping[str, Any]) -> "ReadOptions":
        """Pick the reading options out of a tool's parameters."""
        columns = {
            name[: -len("_column")]: value for name, value in values.items() if name.endswith("_column") and value
        }
        return cls(columns, **{option.name: values[option.name] for option in fields(cls) if option.name in values})
