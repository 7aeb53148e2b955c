"""Which column holds what: by the user's word, else by its name."""

from dataclasses import dataclass

from seisgeo.errors import InputError
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Table, as_text, shorten
from seisgeo.reading.vocabulary import MAGNITUDE_KINDS, Heading, fold, read_heading, unit_of

TIME_PARTS = ("year", "month", "day", "hour", "minute", "second")
_NEEDS = (("lon", "wkt"), ("lat", "wkt"), ("time", "date", "year"), ("mag", *MAGNITUDE_KINDS))
_SINGLES = ("lon", "lat", "wkt", "date", "time", "depth", "type", "mag_type", "id")
_LABELS = {"lon": "longitude", "lat": "latitude", "mag": "magnitude", "type": "event type"}
_NO_OPTION = ("wkt", "mag_type", "id")
_OWN = {"time": "time", "depth": "depth_km", "mag_type": "mag_type", "id": "event_id", "type": "event_type"}


@dataclass(frozen=True)
class Roles:
    """Positions in a table's names."""

    found: dict[str, int]
    magnitudes: list[int]  # In order of preference.
    headings: list[Heading]

    def unit(self, role: str) -> str:
        """The unit that the header gives for a role, or ''."""
        return self.headings[self.found[role]].unit if role in self.found else ""

    def magnitude_kind(self, column: int) -> str:
        """One of ``MAGNITUDE_KINDS`` if the header says so, else ''."""
        heading = self.headings[column]
        return next((kind for kind in MAGNITUDE_KINDS if kind in heading.roles or kind == heading.unit), "")


def is_own_catalog(names: list[str]) -> bool:
    """Whether these are the fields of a GeoPackage that seisgeo wrote."""
    return {"magnitude", "source", *_OWN.values()} <= set(names)


def header_score(names: list[str], options: ReadOptions) -> int:
    """How many of longitude, latitude, time and magnitude a row of cells would name."""
    roles = {role for name in names for role in read_heading(name).roles}
    folded = {fold(name) for name in names}
    roles |= {role for role, name in options.columns.items() if fold(name) in folded and not name.isdigit()}
    return sum(not roles.isdisjoint(need) for need in _NEEDS)


def may_be_needed(names: list[str], column: int, options: ReadOptions) -> bool:
    """Whether a column is worth loading."""
    named = {fold(part) for name in options.columns.values() for part in (name, *name.split(","))}
    return bool(read_heading(names[column]).roles) or fold(names[column]) in named or str(column + 1) in named


def find_roles(table: Table, options: ReadOptions) -> Roles:
    """Give the columns their roles, or say which is missing or in doubt."""
    headings = [read_heading(name) for name in table.names]
    for column, unit in enumerate(table.units):
        headings[column] = Heading(headings[column].roles, headings[column].unit or unit_of(unit))
    found = {role: _named(table, role, name) for role, name in options.columns.items() if role != "mag"}
    magnitudes = _named_magnitudes(table, options.columns["mag"]) if "mag" in options.columns else []
    if is_own_catalog(table.names) and table.points is not None:  # Its other columns are only carried along.
        own = {role: table.names.index(name) for role, name in {**_OWN, "source": "source"}.items()}
        own = {role: k for role, k in own.items() if k in table.columns}
        return Roles(own | found, magnitudes or [table.names.index("magnitude")], headings)
    free = {k: heading.roles for k, heading in enumerate(headings) if k not in (*found.values(), *magnitudes)}

    _take_time_parts(free, found)
    own_points = table.points is not None and not {"lon", "lat"} & set(options.columns)
    for role in _SINGLES:
        if role not in found and not (own_points and role in ("lon", "lat", "wkt")):
            _take(table, role, free, found, headings)
    if not magnitudes:
        magnitudes = _find_magnitudes(table, free, headings)
    _drop_outranked_times(found, options)
    after = magnitudes[0] + 1 if magnitudes else -1
    if "mag_type" not in found and after in free and table.names[after] == "M":  # As the SCEDC heads it.
        found["mag_type"] = after

    if not (own_points or ("wkt" in found and not {"lon", "lat"} & set(found))):
        found.pop("wkt", None)
        for role in ("lon", "lat"):
            if role not in found:
                raise _missing(table, role)
    if not {"time", "date", "year"} & set(found):
        raise _missing(table, "time")
    if not magnitudes:
        raise _missing(table, "mag")
    return Roles(found, magnitudes, headings)


def _listing(table: Table) -> str:
    names = [shorten(name, 24) for name in table.names if name]
    return ", ".join(names[:30]) + (", …" if len(names) > 30 else "") or "none"


def _missing(table: Table, role: str) -> InputError:
    return InputError(
        f"{table.file} has no {_LABELS.get(role, role)} column that is known by its name. Give its name or number "
        f"with --{role}-column. The columns are: {_listing(table)}."
    )


def _named(table: Table, role: str, name: str) -> int:
    for same in (lambda own: own == name, lambda own: fold(own) == fold(name) != ""):
        matches = [k for k, own in enumerate(table.names) if same(own)]
        if matches:
            return _only(table, role, matches)
    if name.isdecimal() and 1 <= int(name) <= len(table.names):
        return int(name) - 1
    raise InputError(f"{table.file} has no column {name!r} for --{role}-column. The columns are: {_listing(table)}.")


def _named_magnitudes(table: Table, names: str) -> list[int]:
    parts = [names] if names in table.names else names.split(",")
    return [_named(table, "mag", part.strip()) for part in parts]


def _only(table: Table, role: str, candidates: list[int]) -> int:
    """The one candidate, where empty columns and exact copies do not count."""
    if len(candidates) > 1 and role not in _NO_OPTION:
        texts = {k: as_text(table.columns[k]) for k in candidates}
        filled = [k for k in candidates if texts[k].unique().to_pylist() not in ([], [""])] or candidates
        if any(not texts[k].equals(texts[filled[0]]) for k in filled):
            choices = " or ".join(f"{k + 1} ({shorten(table.names[k])})" for k in filled)
            raise InputError(
                f"In {table.file} the {_LABELS.get(role, role)} could be column {choices}. "
                f"Give its number with --{role}-column."
            )
        return filled[0]
    return candidates[0]


def _take(
    table: Table, role: str, free: dict[int, dict[str, int]], found: dict[str, int], headings: list[Heading]
) -> None:
    ranks = {k: (roles[role], headings[k].unit != "utc") for k, roles in free.items() if role in roles}
    if ranks:
        found[role] = _only(table, role, [k for k, rank in ranks.items() if rank == min(ranks.values())])
        del free[found[role]]


def _take_time_parts(free: dict[int, dict[str, int]], found: dict[str, int]) -> None:
    """A short name such as M, H or mm is a part of the time only where it follows the part before it."""
    dates = [k for k, roles in free.items() if "date" in roles]
    for previous, part, following in zip((None, *TIME_PARTS), TIME_PARTS, (*TIME_PARTS[1:], None), strict=False):
        if part in found:
            continue
        before = found.get(previous or "", dates[0] if dates and part == "hour" else None)
        if previous and before is None:
            continue

        def in_sequence(k: int, before: int | None = before, following: str | None = following) -> bool:
            after = following in free.get(k + 1, {})
            return after if before is None else k == before + 1

        sure = [k for k, roles in free.items() if roles.get(part) == 0]
        doubtful = [k for k, roles in free.items() if part in roles and in_sequence(k)]
        if part == "hour":  # Without minutes, "Ora" is the time of day and "H" the depth.
            minutes = "minute" in found or any(roles.get("minute") == 0 for roles in free.values())
            sure = [k for k in sure if minutes or "time" not in free[k]]
            doubtful = [
                k
                for k in doubtful
                if "minute" in free.get(k + 1, {})
                and (minutes or "second" in free.get(k + 2, {}) or "mag" not in free[k + 1])
            ]
        candidates = [k for k in sure if k in doubtful] or sure or doubtful
        if candidates:
            found[part] = candidates[0]
            del free[candidates[0]]


def _drop_outranked_times(found: dict[str, int], options: ReadOptions) -> None:
    """A time that the user named outranks one that was only recognised."""
    named = set(options.columns)
    if named & {"year"}:
        outranked = {"date"} | ({"time"} if "hour" in found else set())
    elif named & {"date", "time"}:
        outranked = set(TIME_PARTS[3:] if "time" in named else ()) | set(TIME_PARTS[:3] if "date" in named else ())
    else:
        outranked = set()
    for role in outranked - named:
        found.pop(role, None)


def _find_magnitudes(table: Table, free: dict[int, dict[str, int]], headings: list[Heading]) -> list[int]:
    """The catalog's own choice first, then Mw, Ms, mb, ML, Md and the energy class."""
    plain = {k: roles["mag"] for k, roles in free.items() if "mag" in roles and headings[k].unit not in MAGNITUDE_KINDS}
    chosen = [_only(table, "mag", [k for k, rank in plain.items() if rank == min(plain.values())])] if plain else []
    for kind in MAGNITUDE_KINDS:
        chosen += [k for k, roles in free.items() if kind in roles or ("mag" in roles and headings[k].unit == kind)]
    return chosen
