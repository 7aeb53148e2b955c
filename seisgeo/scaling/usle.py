"""The Unified Scaling Law, lg N(M, L) = A + B·(5 − M) + C·lg L, at any set of nodes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog
from seisgeo.errors import InputError
from seisgeo.geometry.neighbours import index_events
from seisgeo.geometry.scan import Progress, scan
from seisgeo.recurrence.lattice import lattice_of
from seisgeo.scaling import window as columns
from seisgeo.scaling.published import fit_published
from seisgeo.scaling.time_blocks import slices_of
from seisgeo.scaling.unbiased import fit_unbiased
from seisgeo.scaling.window import Survey

_ESTIMATORS = {"unbiased": fit_unbiased, "published": fit_published}
MIN_LEVELS = 2
MAX_LEVELS = 9
MIN_BINS = 2
MAX_BINS = 60
MAX_WINDOW = 60.0
_MOSTLY_ROUNDED = 0.5


def check_mag_edges(mag_edges: Sequence[float]) -> None:
    """Refuse edges that do not rise, or that make too few or too many bins."""
    bins = len(mag_edges) - 1
    if not (MIN_BINS <= bins <= MAX_BINS and (np.diff(mag_edges) > 0).all()):
        raise InputError(
            f"--mag-edges needs {MIN_BINS + 1} to {MAX_BINS + 1} rising magnitudes, such as 4,4.75,5.25,5.75; "
            f"it has {','.join(f'{edge:g}' for edge in mag_edges)}."
        )


@dataclass(frozen=True)
class UsleMethod:
    """The settings of the SCE algorithm. The ``choose_`` functions derive sound ones from a catalog.

    ``mag_edges`` bound the bins of magnitude; events from the last edge up are in no bin.
    ``window`` is the side of the square in degrees of arc. It should hold a few hundred events.
    ``levels`` is the number of sizes of cell, each half the last. Keep the finest above the error of location.
    ``rotations`` is the number of random turns of the square, whose angles follow from ``seed``.
    ``estimator`` is ``published``, to compare with Kossobokov and Nekrasova (2004), or ``unbiased``, for rates.
    With ``level_ratio``, a value is kept only if that of the next coarser level is more than so many times it.

    >>> UsleMethod(mag_edges=(4.5, 5, 5.5, 6), window=8, levels=4).sides
    array([8., 4., 2., 1.])
    """

    mag_edges: Sequence[float]
    window: float
    levels: int = 5
    rotations: int = 100
    estimator: str = "unbiased"
    seed: int = 0
    level_ratio: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "mag_edges", tuple(float(edge) for edge in self.mag_edges))
        check_mag_edges(self.mag_edges)
        if self.estimator not in _ESTIMATORS:
            raise InputError(f"--estimator is {self.estimator!r}; choose {' or '.join(_ESTIMATORS)}.")
        if not 0 < self.window <= MAX_WINDOW:
            raise InputError(f"The window is {self.window:g}°; it must be above 0 and at most {MAX_WINDOW:g}°.")
        if not MIN_LEVELS <= self.levels <= MAX_LEVELS:
            raise InputError(f"The number of levels is {self.levels}; it must be from {MIN_LEVELS} to {MAX_LEVELS}.")
        if not self.rotations >= 1:
            raise InputError(f"The number of rotations is {self.rotations}; it must be at least 1.")

    @property
    def sides(self) -> Floats:
        """The side of the cells at each level, in degrees."""
        return self.window / 2.0 ** np.arange(self.levels)


@dataclass(frozen=True)
class UsleFit:
    """The coefficients and their standard errors: one value for each node, and NaN where there is no estimate."""

    a: Floats
    b: Floats
    c: Floats
    a_error: Floats
    b_error: Floats
    c_error: Floats
    events: Floats  # In the square, as a mean over the turns; never NaN.
    min_mag: Floats  # The lower edge of the lowest bin fitted.
    misfit: Floats  # The root mean square of lg N_ji about the law.
    incomplete: Flags  # Whether the lowest bins were left out.
    # Only with ``keep_values``, each as [node, bin, level]:
    values: Floats | None = None  # N_ji over the whole period, as a mean over the turns.
    used: Floats | None = None  # The share of the turns in which it was fitted.
    expected: Floats | None = None  # What the fitted law gives for it.
    # The largest share of the window's events that any twentieth of the period holds.
    busiest_share: Floats = field(default_factory=lambda: np.full(1, np.nan))

    @property
    def estimated(self) -> Flags:
        """Which nodes have an estimate."""
        return ~np.isnan(self.a)


def fit_usle(
    catalog: Catalog,
    lon: ArrayLike,
    lat: ArrayLike,
    *,
    years: float,
    method: UsleMethod,
    keep_values: bool = False,
    threads: int | None = None,
    progress: Progress | None = None,
) -> UsleFit:
    """Estimate A, B and C in a square centred on each node, from a catalog that covers ``years``.

    The catalog should be complete from the first of the method's edges. A node's result depends on the catalog, the
    method and its position; not on the other nodes or the threads.

    Events that are spread evenly over a plane, with b = 1, give B = 1 and C = 2:

    >>> from seisgeo.synthetic import known_catalog
    >>> catalog = known_catalog("plane", 20_000, np.random.default_rng(0), b=1, min_mag=4, years=30)
    >>> fit = fit_usle(catalog, lon=0, lat=0, years=30, method=UsleMethod((4, 4.5, 5, 5.5, 6), window=8))
    >>> fit.b.round(1), fit.c.round(1)
    (array([1.]), array([2.]))
    """
    node_lon = np.array(lon, dtype=np.float64, ndmin=1)
    node_lat = np.array(lat, dtype=np.float64, ndmin=1)
    if node_lon.shape != node_lat.shape or not (np.isfinite(node_lon).all() and (np.abs(node_lat) <= 90).all()):
        raise InputError("Each node needs a longitude, and a latitude between -90 and 90.")
    if not years > 0:
        raise InputError(f"Rates need a period longer than {years:g} years. Give --start and --end.")
    survey = _survey(catalog, years, method)
    estimate = _ESTIMATORS[method.estimator]
    results = np.full((node_lon.size, columns.COLUMNS), np.nan)
    kept = _empty_tables(node_lon.size if keep_values else 0, method)

    def fit_tile(tile: slice) -> None:
        tables = [table[tile] for table in kept] if keep_values else _empty_tables(tile.stop - tile.start, method)
        estimate(survey, node_lon[tile], node_lat[tile], results[tile], *tables)

    scan(node_lon.size, fit_tile, threads=threads, progress=progress)
    fit = _fit_of(results, survey.edges)
    return replace(fit, values=kept.values, used=kept.used, expected=kept.expected) if keep_values else fit


def load_kernels(estimator: str) -> None:
    """Compile an estimator, or load it from the cache, ahead of its first use."""
    zero = np.zeros(1)
    one_event = Catalog(np.zeros(1, "datetime64[us]"), lon=zero, lat=zero, magnitude=np.full(1, 4.0), depth_km=zero)
    fit_usle(one_event, lon=0, lat=0, years=1, method=UsleMethod((4, 5, 6), window=1, estimator=estimator))


class _Tables(NamedTuple):
    """What an estimator fills in for each node, bin and level. See ``UsleFit``."""

    values: Floats
    used: Floats
    expected: Floats


def _empty_tables(nodes: int, method: UsleMethod) -> _Tables:
    shape = (nodes, len(method.mag_edges) - 1, method.levels)
    return _Tables(np.zeros(shape), np.zeros(shape), np.zeros(shape))


def _fit_of(results: Floats, edges: Floats) -> UsleFit:
    """From the rows that an estimator has filled in."""
    lowest_bin = np.nan_to_num(results[:, columns.LOWEST_BIN]).astype(int)
    return UsleFit(
        a=results[:, columns.A],
        b=results[:, columns.B],
        c=results[:, columns.C],
        a_error=results[:, columns.A_ERROR],
        b_error=results[:, columns.B_ERROR],
        c_error=results[:, columns.C_ERROR],
        events=results[:, columns.EVENTS],
        min_mag=np.where(np.isnan(results[:, columns.A]), np.nan, edges[lowest_bin]),
        misfit=results[:, columns.MISFIT],
        incomplete=lowest_bin > 0,
        busiest_share=np.where(np.isnan(results[:, columns.A]), np.nan, results[:, columns.BUSIEST_SHARE]),
    )


def _survey(catalog: Catalog, years: float, method: UsleMethod) -> Survey:
    """Index and bin the events. Every setting gets one fixed type, so that the kernels are compiled only once."""
    edges = np.array(method.mag_edges)
    catalog = catalog.select(min_mag=edges[0])
    if not len(catalog):
        raise InputError(f"No event has M ≥ {edges[0]:g}. Lower --min-mag or the first of --mag-edges.")
    half_diagonal = method.window / math.sqrt(2)
    neighbours = index_events(catalog.lon, catalog.lat, half_diagonal)
    magnitude = catalog.magnitude[neighbours.order]

    lattice = lattice_of(magnitude)
    step = lattice.step
    is_rounded = lattice.holds(magnitude)
    rounded_edges = lattice.true_thresholds(edges)
    empty_bins = np.flatnonzero(np.diff(rounded_edges) < step / 2)
    if empty_bins.size and is_rounded.mean() > _MOSTLY_ROUNDED:
        low, high = edges[empty_bins[0]], edges[empty_bins[0] + 1]
        raise InputError(
            f"Magnitudes are rounded to {step:g}, so none can fall from {low:g} to below {high:g}. "
            "Give wider --mag-edges."
        )
    return Survey(
        neighbours=neighbours,
        bin=(np.searchsorted(edges, magnitude + MAGNITUDE_TOLERANCE, side="right") - 1).astype(np.uint8),
        magnitude=lattice.evenly_spaced(magnitude),
        time_slice=slices_of(catalog.time)[neighbours.order],
        on_step=is_rounded,
        edges=edges,
        rounded_edges=rounded_edges,
        years=float(years),
        window=float(method.window),
        levels=int(method.levels),
        rotations=int(method.rotations),
        seed=int(method.seed),
        level_ratio=float(method.level_ratio or 0),
    )
