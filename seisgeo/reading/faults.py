"""A layer of faults or trenches as traces with their values. Whatever cannot be used is counted."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
import shapely

from seisgeo.arrays import Floats, Integers
from seisgeo.errors import InputError
from seisgeo.geometry.plane import Traces
from seisgeo.hazard.source_model import faults, interfaces
from seisgeo.hazard.source_model.magnitudes import BIN_WIDTH
from seisgeo.hazard.source_model.pieces import chains_of
from seisgeo.hazard.source_model.traces import Trace, known_or, mean_strike
from seisgeo.reading.fault_cells import DEGREES, KM, MM_A_YEAR, read_azimuth, read_kind_of_slip, read_value
from seisgeo.reading.fault_fields import NAMING_ROLES, Role, find_fields, unit_in_name
from seisgeo.reading.layers import Layer
from seisgeo.reading.table import as_text, shorten

Flaw = Literal[
    "broken",
    "short",
    "small",
    "unreadable slip",
    "zero slip",
    "negative slip",
    "absurd slip",
    "dip",
    "dip_direction",
    "rake",
    "depths",
    "max_mag",
    "coupling",
]

MAX_TRACES = 50_000
SHORTEST_KM = 1.0
_LONGEST_KM = 8000.0
_LONGEST_SIDE_KM = 1000.0  # A longer side of a fault leads to a stray vertex.
_LEAST_ANGLE_OF_DIP = 20.0  # Between the direction of dip and the strike.
_MOST_WINDING = 3.0  # A trace that is so many times as long as from end to end has a stray vertex, or is a ring.
_LEAST_DIP = 5.0
_THINNEST_KM = 2.0
_LONGEST_NAME = 80
_LEAST_CAP = faults.LEAST_FAULT_MAGNITUDE + BIN_WIDTH
_CODES_OF_NO_VALUE = (-9, -99, -999, -9999)
_LINES = (shapely.GeometryType.LINESTRING, shapely.GeometryType.MULTILINESTRING)


@dataclass(frozen=True)
class Expected:
    """The limits and the usual values of one kind of structure."""

    word: str
    fastest_mm: float  # A year.
    upper_km: float
    lower_km: float
    deepest_km: float
    max_mags: tuple[float, float]
    prefers_shortening: bool


# The fastest faults of the crust slip some 50 mm a year, and the Tonga trench 240.
FAULT = Expected("fault", 100, faults.UPPER_KM, faults.LOWER_KM, 60, (4, 9), prefers_shortening=False)
TRENCH = Expected("interface", 300, interfaces.UPPER_KM, interfaces.LOWER_KM, 100, (7.1, 9.7), prefers_shortening=True)


@dataclass
class FaultReading:
    """``kinds`` has the result of ``read_kind_of_slip`` for each trace, and ``flaws`` what was wrong with it."""

    fields: Mapping[Role, str]
    traces: list[Trace] = field(default_factory=list)
    kinds: list[str] = field(default_factory=list)
    flaws: list[set[Flaw]] = field(default_factory=list)
    unusable: dict[Flaw, list[str]] = field(default_factory=dict)  # The names of the features that gave no trace.
    has_nameless: bool = False


def read_traces(
    file: str,
    layer: Layer,
    rows: Integers,
    expected: Expected,
    given_fields: Mapping[Role, str],
    slip_unit_mm: float | None,
) -> FaultReading:
    """Of some rows of a layer. Lines of a fault that have one name and equal values are joined where they run on.

    So are a user's lines that have no name, if they have one slip rate.
    """
    if rows.size > MAX_TRACES:
        raise InputError(f"{file} has {rows.size:,} traces near the map; the limit is {MAX_TRACES:,}. Select fewer.")
    reading = FaultReading(find_fields(file, layer.names, given_fields))
    columns = {role: as_text(layer.fields[name].take(rows)).to_pylist() for role, name in reading.fields.items()}
    units = {role: slip_unit_mm or unit_in_name(name) or 1.0 for role, name in reading.fields.items()}
    pieces_of_fault: dict[tuple[str, ...], tuple[_Row, list[Trace]]] = {}
    for number, lines in enumerate(_lines_of_rows(layer, rows)):
        row = _Row({role: cells[number] for role, cells in columns.items()}, units, expected)
        name = shorten(row.name, _LONGEST_NAME) or f"{expected.word} {rows[number] + 1}"
        reading.has_nameless |= not row.text("name")
        if not lines:
            reading.unusable.setdefault("broken", []).append(name)
        is_piece = row.has_slip and not (row.text("name") or row.text("other_name") or row.text("compilation"))
        fault = ("" if is_piece else name, *row.values) if expected is FAULT else (str(number),)
        _, pieces = pieces_of_fault.setdefault(fault, (row, []))
        pieces += [Trace(name, lon, lat) for lon, lat in lines]

    for row, pieces in pieces_of_fault.values():
        for bare in _whole_traces(pieces) if expected is FAULT else pieces:
            trace = row.described(bare)
            if flaw := _flaw_of_line(bare, expected) or ("small" if trace.max_mag < _LEAST_CAP else None):
                reading.unusable.setdefault(flaw, []).append(trace.name)
                continue
            reading.traces.append(trace)
            reading.kinds.append(read_kind_of_slip(row.text("kind_of_slip")))
            reading.flaws.append(set(row.flaws))
    return reading


def _whole_traces(pieces: list[Trace]) -> Iterator[Trace]:
    """Pieces that would join into a broken trace stay apart."""
    for whole, parts in chains_of(pieces):
        yield from parts if len(parts) > 1 and _flaw_of_line(whole, FAULT) else [whole]


def _lines_of_rows(layer: Layer, rows: Integers) -> list[list[tuple[Floats, Floats]]]:
    """The longitudes and latitudes of each row's lines. Parts that meet are joined, and keep their direction."""
    shapes = layer.shapes[rows]
    is_line = np.isin(shapely.get_type_id(shapes), _LINES)
    merged = shapely.line_merge(shapes[is_line], directed=True)
    parts, line_of_part = shapely.get_parts(merged, return_index=True)
    pieces = Traces.of(parts, layer.crs)
    lines: list[list[tuple[Floats, Floats]]] = [[] for _ in rows]
    found, starts, counts = np.unique(pieces.feature, return_index=True, return_counts=True)
    for row, start, count in zip(np.flatnonzero(is_line)[line_of_part[found]], starts, counts, strict=True):
        own = pieces[start : start + count]
        lines[row].append((np.append(own.lon[0], own.lon[1, -1]), np.append(own.lat[0], own.lat[1, -1])))
    return lines


def _flaw_of_line(trace: Trace, expected: Expected) -> Flaw | None:
    length_km = trace.length_km
    if expected is FAULT and trace.longest_side_km > _LONGEST_SIDE_KM:
        return "broken"
    if length_km > min(_LONGEST_KM, _MOST_WINDING * trace.span_km) or not trace.is_simple(faults.TRACE_TOLERANCE_KM):
        return "short" if length_km < SHORTEST_KM else "broken"
    return "short" if trace.span_km < SHORTEST_KM and expected is FAULT else None


@dataclass
class _Row:
    """One feature's cells by their roles. Reading a value that cannot be used adds to ``flaws``."""

    cells: Mapping[Role, str]
    slip_units: Mapping[Role, float]
    expected: Expected
    flaws: set[Flaw] = field(default_factory=set)

    def text(self, role: Role) -> str:
        return self.cells.get(role, "")

    @property
    def name(self) -> str:
        return next(filter(None, map(self.text, NAMING_ROLES)), "")

    @property
    def has_slip(self) -> bool:
        return any(text for role, text in self.cells.items() if role.endswith("_rate"))

    @property
    def values(self) -> list[str]:
        return [text for role, text in self.cells.items() if role not in NAMING_ROLES]

    def described(self, trace: Trace) -> Trace:
        """The trace with this row's values."""
        dip = self._within("dip", read_value(self.text("dip"), DEGREES), _LEAST_DIP, 90)
        mechanism = self._mechanism()
        upper_km, lower_km = self._depths()
        return replace(
            trace,
            slip_mm=self._slip_mm(known_or(dip, faults.USUAL_DIPS.get(mechanism, 90))),
            dip=dip,
            dip_azimuth=self._dip_azimuth(trace),
            mechanism=mechanism,
            upper_km=upper_km,
            lower_km=lower_km,
            max_mag=self._within("max_mag", read_value(self.text("max_mag"), {}), *self.expected.max_mags),
            coupling=self._within("coupling", read_value(self.text("coupling"), {}), 0, 1),
            compilation=self.text("compilation"),
        )

    def _within(self, flaw: Flaw, value: float, low: float, high: float) -> float:
        if math.isnan(value) or low <= value <= high:
            return value
        self.flaws.add(flaw)
        return math.nan

    def _dip_azimuth(self, trace: Trace) -> float:
        """A direction along the trace tells no side."""
        azimuth = self._within("dip_direction", read_azimuth(self.text("dip_direction")), -180, 360)
        across = abs(math.sin(math.radians(azimuth - mean_strike(trace.lon, trace.lat))))
        if across < math.sin(math.radians(_LEAST_ANGLE_OF_DIP)) and self.expected is FAULT:
            self.flaws.add("dip_direction")
            return math.nan
        return azimuth

    def _mechanism(self) -> str:
        """A field that is named as the rake's may hold words."""
        in_words = read_kind_of_slip(self.text("rake"))
        if in_words not in faults.USUAL_DIPS:
            rake = self._within("rake", read_value(self.text("rake"), DEGREES), -180, 360)
            if not math.isnan(rake):
                return faults.mechanism_of_rake(rake)
            in_words = read_kind_of_slip(self.text("kind_of_slip"))
        return in_words if in_words in faults.USUAL_DIPS else ""

    def _depths(self) -> tuple[float, float]:
        upper_km = read_value(self.text("upper_depth"), KM)
        lower_km = read_value(self.text("lower_depth"), KM)
        top = known_or(upper_km, self.expected.upper_km)
        bottom = known_or(lower_km, self.expected.lower_km)
        if top >= 0 and top + _THINNEST_KM <= bottom <= self.expected.deepest_km:
            return upper_km, lower_km
        self.flaws.add("depths")
        return math.nan, math.nan

    def _slip_mm(self, dip: float) -> float:
        slip_mm = self._rate("shortening_rate") if self.expected.prefers_shortening else math.nan
        if math.isnan(slip_mm):
            slip_mm = self._rate("slip_rate")
        if math.isnan(slip_mm):
            slip_mm = (self._rate("least_slip_rate") + self._rate("greatest_slip_rate")) / 2
        if math.isnan(slip_mm):
            slip_mm = self._slip_from_parts(dip)
        if slip_mm == 0:
            self.flaws.add("zero slip")
            return math.nan
        if self._within("absurd slip", abs(slip_mm), 0, self.expected.fastest_mm) > 0 > slip_mm:
            self.flaws.add("negative slip")
        return math.nan if "absurd slip" in self.flaws else abs(slip_mm)

    def _slip_from_parts(self, dip: float) -> float:
        """From the slip along the strike, and the throw or else the shortening. Their signs only give the sense."""
        along = self._rate("strike_slip_rate")
        down = self._rate("vertical_rate") / math.sin(math.radians(dip))
        if math.isnan(down):
            down = self._rate("shortening_rate") / math.cos(math.radians(min(dip, faults.USUAL_DIPS["normal"])))
        return math.nan if math.isnan(along) and math.isnan(down) else math.hypot(known_or(along, 0), known_or(down, 0))

    def _rate(self, role: Role) -> float:
        rate = read_value(self.text(role), MM_A_YEAR, self.slip_units.get(role, 1.0))
        if math.isinf(rate) or rate in _CODES_OF_NO_VALUE:
            self.flaws.add("unreadable slip")
            return math.nan
        return rate
