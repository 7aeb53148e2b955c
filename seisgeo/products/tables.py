"""Tables, which become CSV files."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import pyarrow as pa


@dataclass(frozen=True)
class Table:
    """Rows of text and numbers. NaN and None become empty cells."""

    file: str
    names: Sequence[str]
    rows: Sequence[Sequence[object]]

    @classmethod
    def of_columns(cls, file: str, columns: Mapping[str, Iterable[object]]) -> "Table":
        """From columns of equal length, by their names."""
        return cls(file, list(columns), list(zip(*columns.values(), strict=True)))


@dataclass(frozen=True)
class LargeTable:
    """A table with a row for each event, which is written many times faster from columns."""

    file: str
    columns: pa.Table
