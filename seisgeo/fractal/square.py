"""The seismic and energy fields of the events in a square, and what they say of ω.

Equation numbers are those of the paper on the generalized scaling law. It does not give its grids, although they
decide the result, so the choice of grids and the verdicts on it are ours.
"""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog
from seisgeo.errors import InputError
from seisgeo.fractal.spectra import Spectrum, Stretch, spectrum, stretch
from seisgeo.geometry.plane import project_km
from seisgeo.geometry.sphere import distance_km

MIN_EVENTS = 100

# Båth's relation, lg E = 5.24 + 1.44·M with E in joules (equation 21).
_LG_ENERGY_AT_ZERO = 5.24
_LG_ENERGY_PER_MAGNITUDE = 1.44
_MAGNITUDE_BIN = 0.5
_MIN_BINS = 3

# A grid is named by its boxes a side. A spectrum uses all grids from 1 up to a finest one.
_MIN_FINEST_GRID = 3
_MAX_DEFAULT_GRID = 32
_MIN_FILLED_BOXES = 3  # Of the 3 × 3.
_ALWAYS_TRIED_UP_TO = 12

_NEARBY_GRIDS = 2
_MAX_OMEGA_SPREAD = 0.2
_MIN_MULTIFRACTAL_WIDTH = 0.5


@dataclass(frozen=True)
class BoxFields:
    """The contents of the boxes of the grids of 1, 2, 3… boxes a side."""

    events: list[Floats]  # The seismic field (equation 19).
    energies: list[Floats]  # The energy field (equation 20), in units of the largest event's energy.

    def spectra(self, finest_grid: int) -> tuple[Spectrum, Spectrum]:
        """Those of the seismic and the energy field."""
        divisions = range(1, finest_grid + 1)
        return spectrum(self.events[:finest_grid], divisions), spectrum(self.energies[:finest_grid], divisions)


@dataclass(frozen=True)
class SquareSpectra:
    """The spectra for one finest grid, and ω for that and for others."""

    finest_grid: int
    seismic: Spectrum
    energy: Spectrum
    stretch_by_grid: dict[int, Stretch]

    @property
    def stretch(self) -> Stretch:
        """ω for the ``finest_grid``."""
        return self.stretch_by_grid[self.finest_grid]

    @property
    def nearby_omegas(self) -> Floats:
        """Every estimate of ω from a finest grid within two of the one that was used."""
        nearby = [grid for grid in self.stretch_by_grid if abs(grid - self.finest_grid) <= _NEARBY_GRIDS]
        return np.array([self.stretch_by_grid[grid].omegas for grid in nearby])

    @property
    def is_too_even(self) -> bool:
        """Whether the events are spread so evenly that ω from their spectra means nothing."""
        return bool(np.isnan(self.nearby_omegas).all()) or self.seismic.width < _MIN_MULTIFRACTAL_WIDTH

    @property
    def depends_on_grids(self) -> bool:
        """Whether a slightly finer or coarser grid gives another ω, or none."""
        omegas = self.nearby_omegas
        return bool(np.isnan(omegas).any() or np.ptp(omegas) > _MAX_OMEGA_SPREAD)


@dataclass(frozen=True)
class EnergyRecurrence:
    """The recurrence graph in terms of energy, E ∝ N^−ω (equation 1), with a point for each bin of magnitude."""

    omega: float  # NaN if the bins are too few for a line.
    lg_counts: Floats
    lg_energies: Floats  # In joules, at the middle of each bin.


def events_in_square(catalog: Catalog, centre: tuple[float, float], side_km: float) -> Catalog:
    """The square's sides run east and north at its centre, which is a longitude and a latitude."""
    near = catalog[distance_km(catalog.lon, catalog.lat, *centre) <= side_km]  # The antipode cannot be projected.
    east, north = project_km(near.lon, near.lat, *centre)
    return near[(np.abs(east) <= side_km / 2) & (np.abs(north) <= side_km / 2)]


def box_fields(events: Catalog, centre: tuple[float, float], side_km: float, finest_grid: int | None) -> BoxFields:
    """Sum the events in a square into grids of up to 32 boxes a side, or up to ``finest_grid`` if that is finer."""
    east, north = project_km(events.lon, events.lat, *centre)
    x = east / side_km + 0.5  # From 0 to 1.
    y = north / side_km + 0.5
    energies = 10 ** (_LG_ENERGY_PER_MAGNITUDE * (events.magnitude - events.magnitude.max()))
    grids = range(1, max(_MAX_DEFAULT_GRID, finest_grid or 0) + 1)
    fields = BoxFields(
        events=[_sum_in_boxes(x, y, np.ones(x.size), grid) for grid in grids],
        energies=[_sum_in_boxes(x, y, energies, grid) for grid in grids],
    )
    if np.count_nonzero(fields.events[_MIN_FINEST_GRID - 1]) < _MIN_FILLED_BOXES:
        raise InputError("The events fill only a corner of the square. Give a smaller --side.")
    return fields


def _sum_in_boxes(x: Floats, y: Floats, weights: Floats, boxes_across: int) -> Floats:
    column = np.minimum(x * boxes_across, boxes_across - 1).astype(int)
    row = np.minimum(y * boxes_across, boxes_across - 1).astype(int)
    return np.bincount(column * boxes_across + row, weights).astype(float)


def choose_finest_grid(fields: BoxFields) -> int:
    """The first grid in which a box holds a single event; from 3 to 32.

    In finer grids the emptiest boxes cannot get any emptier, which ruins the right branch of the spectrum.
    """
    for grid, events in enumerate(fields.events[:_MAX_DEFAULT_GRID], start=1):
        if (events == 1).any():
            return max(grid, _MIN_FINEST_GRID)
    return _MAX_DEFAULT_GRID


def measure_spectra(fields: BoxFields, finest_grid: int) -> SquareSpectra:
    """The spectra, with ω also for other finest grids: up to twice as fine, but always to 12 and never beyond 32."""
    last_tried = min(max(2 * finest_grid, _ALWAYS_TRIED_UP_TO), _MAX_DEFAULT_GRID)
    tried = sorted({*range(_MIN_FINEST_GRID, last_tried + 1), finest_grid})
    spectra = {grid: fields.spectra(grid) for grid in tried}
    seismic, energy = spectra[finest_grid]
    return SquareSpectra(finest_grid, seismic, energy, {grid: stretch(*spectra[grid]) for grid in tried})


def energy_recurrence(magnitudes: Floats, min_mag: float) -> EnergyRecurrence:
    """Fit lg E against lg N in bins of 0.5 from ``min_mag`` up to the first empty bin."""
    counts = np.bincount(((magnitudes - min_mag + MAGNITUDE_TOLERANCE) // _MAGNITUDE_BIN).astype(int))
    first_empty = np.append(counts, 0).argmin()
    lg_counts = np.log10(counts[:first_empty])
    middles = min_mag + _MAGNITUDE_BIN / 2 + _MAGNITUDE_BIN * np.arange(lg_counts.size)
    lg_energies = _LG_ENERGY_AT_ZERO + _LG_ENERGY_PER_MAGNITUDE * middles
    omega = math.nan
    if lg_counts.size >= _MIN_BINS and np.ptp(lg_counts) > 0:
        slope, _ = np.polyfit(lg_counts, lg_energies, deg=1)
        omega = -float(slope)
    return EnergyRecurrence(omega, lg_counts, lg_energies)
