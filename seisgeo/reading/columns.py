"""Which column holds what: as the user says, or else as its name suggests.

What a column holds is its *role*, such as ``lon``, ``time`` or ``mag``. The roles, and the names that suggest each of
them, are in ``vocabulary.json``. The role ``wkt`` is a point written as text, such as ``POINT (142.4 38.3)``.
"""

from dataclasses import dataclass

from seisgeo.errors import InputError
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Table, as_text, shorten
from seisgeo.reading.time_columns import drop_outranked_times, take_time_parts
from seisgeo.reading.vocabulary import MAGNITUDE_KINDS, Heading, fold, read_heading, unit_of

# What every event needs, each with the roles that can supply it.
_NEEDS = {
    "longitude": ("lon", "wkt"),
    "latitude": ("lat", "wkt"),
    "time": ("time", "date", "year"),
    "magnitude": ("mag", *MAGNITUDE_KINDS),
}
FULL_HEADER_SCORE = len(_NEEDS)

POSITION_ROLES = ("lon", "lat", "wkt")
# The roles that one column fills, in the order in which they get to choose.
_SINGLE_ROLES = (*POSITION_ROLES, "date", "time", "depth", "type", "mag_type", "id")
_ROLES_WITHOUT_OPTION = ("wkt", "mag_type", "id")  # No --…-column could settle a doubt, so the first is taken.
_ROLES_IN_WORDS = {"lon": "longitude", "lat": "latitude", "mag": "magnitude", "type": "event type"}

# The fields of a GeoPackage that seisgeo wrote, by role. It has "magnitude" as well.
_SEISGEO_FIELDS = {
    "time": "time",
    "depth": "depth_km",
    "mag_type": "mag_type",
    "id": "event_id",
    "type": "event_type",
    "source": "source",
}

_MOST_NAMES_LISTED = 30
_LONGEST_NAME_LISTED = 24


@dataclass(frozen=True)
class Roles:
    """The columns that a table's events are read from, as positions in its names."""

    found: dict[str, int]  # By role, for all but the magnitudes.
    magnitudes: list[int]  # In order of preference.
    headings: list[Heading]  # Of every column.

    def unit(self, role: str) -> str:
        """The unit that the header gives for a role, or ''."""
        return self.headings[self.found[role]].unit if role in self.found else ""

    def magnitude_kind(self, column: int) -> str:
        """One of ``MAGNITUDE_KINDS`` if the header says so, else ''."""
        heading = self.headings[column]
        return next((kind for kind in MAGNITUDE_KINDS if kind in heading.roles or kind == heading.unit), "")


def is_seisgeo_catalog(names: list[str]) -> bool:
    """Whether these are the fields of a GeoPackage that seisgeo wrote."""
    return {"magnitude", *_SEISGEO_FIELDS.values()} <= set(names)


def header_score(names: list[str], options: ReadOptions) -> int:
    """How many of longitude, latitude, time and magnitude a row of cells would name, if it were the header."""
    roles = {role for name in names for role in read_heading(name).roles}
    folded = {fold(name) for name in names}
    roles |= {role for role, name in options.columns.items() if fold(name) in folded and not name.isdigit()}
    return sum(not roles.isdisjoint(suppliers) for suppliers in _NEEDS.values())


def may_be_needed(names: list[str], column: int, options: ReadOptions) -> bool:
    """Whether a column is worth loading: its name suggests a role, or the user gave its name or number."""
    given = {fold(name) for listed in options.columns.values() for name in (listed, *listed.split(","))}
    return bool(read_heading(names[column]).roles) or fold(names[column]) in given or str(column + 1) in given


def find_roles(table: Table, options: ReadOptions) -> Roles:
    """Give the columns their roles, or say which is missing or in doubt."""
    headings = _read_headings(table)
    found = {role: column_given(table, role, name) for role, name in options.columns.items() if role != "mag"}
    magnitudes = _magnitudes_given(table, options.columns["mag"]) if "mag" in options.columns else []
    if is_seisgeo_catalog(table.names) and table.points is not None:  # Its other columns are only carried along.
        return Roles(_seisgeo_roles(table) | found, magnitudes or [table.names.index("magnitude")], headings)

    # Each step moves columns from ``free`` to ``found``.
    given = {*found.values(), *magnitudes}
    free = {column: heading for column, heading in enumerate(headings) if column not in given}
    take_time_parts(free, found)
    uses_geometry = table.points is not None and not options.names_coordinates
    for role in _SINGLE_ROLES:
        if role not in found and not (uses_geometry and role in POSITION_ROLES):
            _take_best(table, role, free, found)
    magnitudes = magnitudes or _find_magnitudes(table, free)
    drop_outranked_times(found, given_roles=set(options.columns))
    if magnitudes and "mag_type" not in found:
        _take_scedc_magnitude_type(table, magnitudes[0], free, found)

    if not uses_geometry:
        _settle_position(table, found)
    if not any(role in found for role in _NEEDS["time"]):
        raise _missing(table, "time")
    if not magnitudes:
        raise _missing(table, "mag")
    return Roles(found, magnitudes, headings)


def find_time_roles(table: Table, options: ReadOptions) -> Roles | None:
    """The columns that hold the time, in a table that need not have one."""
    headings = _read_headings(table)
    named = {role: name for role, name in options.columns.items() if role in _NEEDS["time"]}
    found = {role: column_given(table, role, name) for role, name in named.items()}
    free = {column: heading for column, heading in enumerate(headings) if column not in found.values()}
    take_time_parts(free, found)
    for role in ("date", "time"):
        if role not in found:
            _take_best(table, role, free, found)
    drop_outranked_times(found, given_roles=set(named))
    return Roles(found, [], headings) if any(role in found for role in _NEEDS["time"]) else None


def _read_headings(table: Table) -> list[Heading]:
    """What each name says. A row of units supplies those that the names lack."""
    headings = [read_heading(name) for name in table.names]
    for column, unit in enumerate(table.units):
        heading = headings[column]
        headings[column] = Heading(heading.roles, heading.unit or unit_of(unit))
    return headings


def _seisgeo_roles(table: Table) -> dict[str, int]:
    columns = {role: table.names.index(name) for role, name in _SEISGEO_FIELDS.items()}
    return {role: column for role, column in columns.items() if column in table.columns}


def column_given(table: Table, role: str, given: str) -> int:
    """The column that the user means: by its exact name, else by a like one, else by its number from 1."""
    exact = [column for column, name in enumerate(table.names) if name == given]
    alike = [column for column, name in enumerate(table.names) if fold(given) and fold(name) == fold(given)]
    if exact or alike:
        return _only_candidate(table, role, exact or alike)
    if given.isdecimal() and 1 <= int(given) <= len(table.names):
        return int(given) - 1
    raise InputError(
        f"{table.file} has no column {given!r} for --{role}-column. The columns are: {_list_names(table)}."
    )


def _magnitudes_given(table: Table, given: str) -> list[int]:
    """The columns in a list such as ``Mw,ML``, unless one column has that very name."""
    names = [given] if given in table.names else given.split(",")
    return [column_given(table, "mag", name.strip()) for name in names]


def _take_best(table: Table, role: str, free: dict[int, Heading], found: dict[str, int]) -> None:
    """Give a role to the column whose name suggests it most surely. Among equals, one in UTC is preferred."""
    ranks = {
        column: (heading.roles[role], heading.unit != "utc")
        for column, heading in free.items()
        if role in heading.roles
    }
    if ranks:
        best = min(ranks.values())
        found[role] = _only_candidate(table, role, [column for column, rank in ranks.items() if rank == best])
        del free[found[role]]


def _find_magnitudes(table: Table, free: dict[int, Heading]) -> list[int]:
    """The catalog's preferred magnitude first, then Mw, Ms, mb, ML, Md and the energy class."""
    ranks_of_untyped = {
        column: heading.roles["mag"]
        for column, heading in free.items()
        if "mag" in heading.roles and heading.unit not in MAGNITUDE_KINDS
    }
    columns = []
    if ranks_of_untyped:
        best = min(ranks_of_untyped.values())
        candidates = [column for column, rank in ranks_of_untyped.items() if rank == best]
        columns.append(_only_candidate(table, "mag", candidates))
    for kind in MAGNITUDE_KINDS:
        columns += [column for column, heading in free.items() if heading.is_magnitude_of(kind)]
    return columns


def _take_scedc_magnitude_type(table: Table, magnitude: int, free: dict[int, Heading], found: dict[str, int]) -> None:
    """The SCEDC gives the type of a magnitude in the next column, under the name M."""
    following = magnitude + 1
    if following in free and table.names[following] == "M":
        found["mag_type"] = following


def _settle_position(table: Table, found: dict[str, int]) -> None:
    """Require both longitude and latitude, unless there is neither and a column of points stands for them."""
    if "wkt" in found and "lon" not in found and "lat" not in found:
        return
    found.pop("wkt", None)
    for role in ("lon", "lat"):
        if role not in found:
            raise _missing(table, role)


def _only_candidate(table: Table, role: str, candidates: list[int]) -> int:
    """The one column for a role, or an error if several differ. Empty columns and exact copies do not count."""
    if len(candidates) == 1 or role in _ROLES_WITHOUT_OPTION:
        return candidates[0]
    texts = {column: as_text(table.columns[column]) for column in candidates}
    filled = [column for column in candidates if any(texts[column].unique().to_pylist())] or candidates
    first = filled[0]
    if all(texts[column].equals(texts[first]) for column in filled):
        return first
    choices = " or ".join(f"{column + 1} ({shorten(table.names[column])})" for column in filled)
    raise InputError(
        f"In {table.file} the {_ROLES_IN_WORDS.get(role, role)} could be column {choices}. "
        f"Give its number with --{role}-column."
    )


def _missing(table: Table, role: str) -> InputError:
    return InputError(
        f"{table.file} has no {_ROLES_IN_WORDS.get(role, role)} column that is known by its name. "
        f"Give its name or number with --{role}-column. "
        f"The columns are: {_list_names(table)}."
    )


def _list_names(table: Table) -> str:
    names = [shorten(name, _LONGEST_NAME_LISTED) for name in table.names if name]
    if len(names) > _MOST_NAMES_LISTED:
        names[_MOST_NAMES_LISTED:] = ["…"]
    return ", ".join(names) or "none"
