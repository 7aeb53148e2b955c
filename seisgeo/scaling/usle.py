"""The Unified Scaling Law, lg N(M, L) = A + B·(5 − M) + C·lg L, at any set of nodes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog
from seisgeo.errors import InputError
from seisgeo.geometry.neighbours import index_events
from seisgeo.geometry.scan import Progress, scan
from seisgeo.recurrence.rounding import magnitude_step, on_step, true_thresholds
from seisgeo.scaling import window as columns
from seisgeo.scaling.published import fit_published
from seisgeo.scaling.unbiased import fit_unbiased

_ESTIMATORS = {"unbiased": fit_unbiased, "published": fit_published}
MAX_LEVELS = 9
MAX_BINS = 60
MAX_WINDOW = 60.0


@dataclass(frozen=True)
class UsleMethod:
    """The settings of the SCE algorithm; the ``choose_`` functions derive sound ones from a catalog.

    ``window`` is the side of the square in degrees of arc, and ``levels`` the number of sizes, each half the last.
    With ``level_ratio``, a value is kept only if that of the next coarser level is more than so many times it.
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
        if not (3 <= len(self.mag_edges) <= MAX_BINS + 1 and (np.diff(self.mag_edges) > 0).all()):
            raise InputError(
                f"--mag-edges needs 3 to {MAX_BINS + 1} rising magnitudes, such as 4,4.75,5.25,5.75; "
                f"it has {','.join(f'{edge:g}' for edge in self.mag_edges)}."
            )
        if self.estimator not in _ESTIMATORS:
            raise InputError(f"--estimator is {self.estimator!r}; choose {' or '.join(_ESTIMATORS)}.")
        if not (0 < self.window <= MAX_WINDOW and 2 <= self.levels <= MAX_LEVELS and self.rotations >= 1):
            raise InputError(
                f"The method needs a window above 0 and up to {MAX_WINDOW:g}°, 2 to {MAX_LEVELS} levels and a "
                f"rotation; it has {self.window:g}°, {self.levels} and {self.rotations}."
            )

    @property
    def sides(self) -> Floats:
        """The side of the cells at each level, in degrees."""
        return self.window / 2.0 ** np.arange(self.levels)


@dataclass(frozen=True)
class UsleFit:
    """One value a node, NaN where there is no estimate."""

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
    # With ``keep_values``, as [node, bin, level]: N_ji over the whole period, the share of turns that used it, and
    # what the fitted law gives for it.
    values: Floats | None = None
    used: Floats | None = None
    expected: Floats | None = None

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

    A node's result depends on the catalog, the method and its position; not on the other nodes or the threads.
    """
    node_lon, node_lat = (np.array(part, dtype=np.float64, ndmin=1) for part in (lon, lat))
    if node_lon.shape != node_lat.shape or not (np.isfinite(node_lon).all() and (np.abs(node_lat) <= 90).all()):
        raise InputError("Each node needs a longitude, and a latitude between -90 and 90.")
    if not years > 0:
        raise InputError(f"Rates need a period longer than {years:g} years. Give --start and --end.")
    survey = _survey(catalog, years, method)
    results = np.full((node_lon.size, columns.COLUMNS), np.nan)
    table = (len(method.mag_edges) - 1, method.levels)
    kept = np.zeros((3, node_lon.size if keep_values else 0, *table))

    def work(tile: slice) -> None:
        tables = kept[:, tile] if keep_values else np.zeros((3, tile.stop - tile.start, *table))
        _ESTIMATORS[method.estimator](survey, node_lon[tile], node_lat[tile], results[tile], *tables)

    scan(node_lon.size, work, threads=threads, progress=progress)
    a, b, c, a_error, b_error, c_error, events, lowest, misfit = results.T
    lowest = np.nan_to_num(lowest).astype(int)
    min_mag = np.where(np.isnan(a), np.nan, survey.edges[lowest])
    return UsleFit(
        a, b, c, a_error, b_error, c_error, events, min_mag, misfit, lowest > 0, *(kept if keep_values else ())
    )


def load_kernels(estimator: str) -> None:
    """Compile an estimator, or load it from the cache, ahead of its first use."""
    one = np.full(1, 4.0)
    catalog = Catalog(np.zeros(1, "datetime64[us]"), one, one, one, one)
    fit_usle(catalog, 0, 0, years=1, method=UsleMethod((4, 5, 6), window=1, estimator=estimator))


def _survey(catalog: Catalog, years: float, method: UsleMethod) -> columns.Survey:
    edges = np.array(method.mag_edges)
    catalog = catalog.select(min_mag=edges[0])
    if not len(catalog):
        raise InputError(f"No event has M ≥ {edges[0]:g}. Lower --min-mag or the first of --mag-edges.")
    step = magnitude_step(catalog.magnitude)
    index = index_events(catalog.lon, catalog.lat, method.window / math.sqrt(2))
    magnitude = catalog.magnitude[index.order]
    rounded, rounded_edges = on_step(magnitude, step), true_thresholds(edges, step)
    empty = np.flatnonzero(np.diff(rounded_edges) < step / 2)
    if empty.size and rounded.mean() > 0.5:
        raise InputError(
            f"Magnitudes are rounded to {step:g}, so none can fall from {edges[empty[0]]:g} to below "
            f"{edges[empty[0] + 1]:g}. Give wider --mag-edges."
        )
    bins = (np.searchsorted(edges, magnitude + MAGNITUDE_TOLERANCE, side="right") - 1).astype(np.uint8)
    return columns.Survey(
        index,
        bins,
        magnitude,
        rounded,
        edges,
        rounded_edges,
        float(years),
        float(method.window),
        int(method.levels),
        int(method.rotations),
        int(method.seed),
        float(method.level_ratio or 0),
    )
