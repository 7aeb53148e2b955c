"""Summing the groups of sources into hazard curves, a tile of sites at a time."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from threadpoolctl import threadpool_limits

from seisgeo.arrays import Floats, Integers, Singles
from seisgeo.geometry.scan import Progress, scan
from seisgeo.hazard.ground_motion import MODELS
from seisgeo.hazard.integral.cell_tree import z_order
from seisgeo.hazard.integral.chances import Table, Truncation, tables_for
from seisgeo.hazard.integral.groups import Group, ModelSet
from seisgeo.hazard.integral.logic_tree import BranchCurves
from seisgeo.hazard.integral.measures import Measure
from seisgeo.hazard.integral.resolution import Resolution

_SITES_PER_TILE = 96  # It is fixed, so that the number of threads changes no sum.
_LEVELS_PER_PASS = 370  # Of all its measures, whose tables are held together. Each pass gathers the ruptures anew.

# Each Vs30 needs its own tables. Where there are more than so many, they are rounded to steps of 2%.
_MOST_EXACT_SOILS = 40
_SOIL_STEP = 0.02

# Is given the numbers of some sites, a measure, and its curves there. It is called from several threads.
CurvesTaker = Callable[[Integers, Measure, BranchCurves], None]


@dataclass(frozen=True)
class Sites:
    """Each array has a value for each site. One whose Vs30 is NaN gets no curves."""

    lon: Floats
    lat: Floats
    vs30: Floats

    def __getitem__(self, sites: slice) -> "Sites":
        return Sites(self.lon[sites], self.lat[sites], self.vs30[sites])


@dataclass(frozen=True)
class Integral:
    """All sources, and the weights of the branches that their ``Columns`` have factors for."""

    groups: Sequence[Group]
    branch_weights: Floats = field(default_factory=lambda: np.ones(1))
    truncation: Truncation = field(default_factory=Truncation)
    resolution: Resolution = field(default_factory=Resolution)

    def mean_curves(
        self, sites: Sites, measure: Measure, *, threads: int | None = None, progress: Progress | None = None
    ) -> Singles:
        """The mean yearly rate at which each level is exceeded, as ``[site, level]``."""
        mean = np.zeros((sites.lon.size, len(measure.levels)), np.float32)

        def take(tile: Integers, _: Measure, curves: BranchCurves) -> None:
            mean[tile] = curves.mean

        self.sum_curves(sites, [measure], take, threads=threads, progress=progress)
        return mean

    def sum_curves(
        self,
        sites: Sites,
        measures: Sequence[Measure],
        take: CurvesTaker,
        *,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        """Hand the curves of all sites to ``take``, but for tiles that no source reaches."""
        soils = self._fewer_soils(sites.vs30)
        by_place = np.argsort(z_order(sites.lon, sites.lat), kind="stable")  # Near sites have the same sources.
        passes = _in_passes(measures)
        done = 0
        total = len(passes) * int(np.count_nonzero(~np.isnan(soils)))
        with threadpool_limits(1):
            for soil in np.unique(soils[~np.isnan(soils)]):
                on_soil = by_place[soils[by_place] == soil]
                for together in passes:
                    part = part_of(progress, done, on_soil.size, total)
                    self._sum_on_soil(sites, on_soil, float(soil), together, take, threads, part)
                    done += on_soil.size

    def _sum_on_soil(
        self,
        sites: Sites,
        chosen: Integers,
        vs30: float,
        measures: Sequence[Measure],
        take: CurvesTaker,
        threads: int | None,
        progress: Progress | None,
    ) -> None:
        tables: list[list[Table]] = [[] for _ in self.groups]

        def tabulate(one: slice) -> None:
            tables[one.start] = tables_for(self.groups[one.start], measures, vs30, self.truncation, self.resolution)

        def sum_tile(one: slice) -> None:
            tile = chosen[one.start * _SITES_PER_TILE : one.stop * _SITES_PER_TILE]
            for measure, by_set in self._sum_groups(sites.lon[tile], sites.lat[tile], tables).items():
                take(tile, measure, BranchCurves(by_set, self.branch_weights))

        scan(len(self.groups), tabulate, threads=threads, tile=1)
        scan(math.ceil(chosen.size / _SITES_PER_TILE), sum_tile, threads=threads, progress=progress, tile=1)

    def _sum_groups(
        self, lon: Floats, lat: Floats, tables: Sequence[Sequence[Table]]
    ) -> dict[Measure, dict[ModelSet, Singles]]:
        """``BranchCurves.by_set`` of each measure."""
        summed: dict[Measure, dict[ModelSet, Singles]] = {}
        for group, group_tables in zip(self.groups, tables, strict=True):
            gathered = group.gather(lon, lat, [table.axis for table in group_tables], self.resolution)
            if not gathered.any():
                continue
            models = group.shaking.models
            for axis, table in enumerate(group_tables):
                curves = _times_table(gathered[:, axis], table, group.columns.factors)
                for measure, model, levels in table.blocks:
                    by_set = summed.setdefault(measure, {})
                    if models not in by_set:
                        by_set[models] = np.zeros((len(models.models), *curves[..., levels].shape), np.float32)
                    by_set[models][slice(None) if model is None else model] += curves[..., levels]
        return summed

    def _fewer_soils(self, vs30: Floats) -> Floats:
        """Vs30 rounded, if it has too many values. No site is rounded across a value at which a model jumps."""
        if np.unique(vs30).size <= _MOST_EXACT_SOILS:
            return vs30
        rounded = np.exp(np.round(np.log(vs30) / _SOIL_STEP) * _SOIL_STEP)
        models = {model for group in self.groups for model in group.shaking.models.models}
        for jump in sorted({jump for model in models for jump in MODELS[model].vs30_steps}):
            side = np.sign(vs30 - jump)
            has_crossed = np.sign(rounded - jump) != side
            rounded = np.where(has_crossed, jump + side, rounded)
        return rounded


def _in_passes(measures: Sequence[Measure]) -> list[list[Measure]]:
    passes: list[list[Measure]] = []
    for measure in measures:
        if not passes or sum(len(at.levels) for at in (*passes[-1], measure)) > _LEVELS_PER_PASS:
            passes.append([])
        passes[-1].append(measure)
    return passes


def _times_table(gathered: Singles, table: Table, factors: Floats) -> Singles:
    """From rates as ``[site, tabulated distance, column]`` to curves as ``[branch, site, level of a block]``."""
    sites = len(gathered)
    is_used = gathered.max(axis=0) > 0
    used_columns = np.flatnonzero(is_used.any(axis=0))
    used_rows = np.flatnonzero(is_used.any(axis=1))
    rows = slice(used_rows[0], used_rows[-1] + 1)
    by_column = np.ascontiguousarray(gathered[:, rows].transpose(2, 0, 1))
    of_columns = np.empty((used_columns.size, sites, table.chances.shape[-1]), np.float32)
    for curves, column in zip(of_columns, used_columns, strict=True):
        np.matmul(by_column[column], table.chances[table.magnitude_of_column[column], rows], out=curves)
    return np.tensordot(factors[:, used_columns].astype(np.float32), of_columns, axes=1)


def part_of(progress: Progress | None, done: int, count: int, total: int) -> Progress | None:
    """The progress of ``count`` items out of ``total``, which follow the ``done`` ones."""
    if progress is None:
        return None
    return lambda share: progress((done + share * count) / total)
