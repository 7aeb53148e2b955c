"""The method ``best`` with all the evidence: main shocks, smaller events, cluster weights and fault traces (ours).

The candidate maps are drawn from the earlier events, and weighted by how well they forecast the later main shocks.
Those weights then blend the maps of all years.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import YEAR
from seisgeo.errors import InputError
from seisgeo.geometry import Grid
from seisgeo.geometry.scan import Progress
from seisgeo.regime.adaptive import QUICK, Kernels, spread_kernels
from seisgeo.regime.blend import UNIFORM, Blend
from seisgeo.regime.canvas import Canvas, Patch
from seisgeo.regime.evidence import (
    FAULTS,
    LARGEST,
    MAIN_SHOCKS,
    RECORDED_LOCALLY,
    RECORDED_REGIONALLY,
    Evidence,
    candidates,
    usable_faults,
)


class _Standing(NamedTuple):
    """What a candidate has before any event is held out."""

    reserved: float  # Its least weight. A few held-out decades cannot show what matters once in centuries.
    prior: float  # Its share of the weight that is not reserved, if nothing is learned.


_STANDINGS = {
    MAIN_SHOCKS: _Standing(reserved=0.10, prior=0.05),
    LARGEST: _Standing(reserved=0.05, prior=0.01),
    RECORDED_LOCALLY: _Standing(reserved=0.0, prior=0.35),
    RECORDED_REGIONALLY: _Standing(reserved=0.0, prior=0.45),
    FAULTS: _Standing(reserved=0.0, prior=0.13),
    UNIFORM: _Standing(reserved=0.0, prior=0.01),  # Its reserve depends on the number of main shocks.
}
_PRIOR_EVENTS = 25  # The prior counts as much as so many held-out main shocks.
_ITERATIONS = 200
# Where the catalog's coverage has grown, the even spread earns weight for places that the earlier years did not see.
# The final maps do see them, so that weight would only raise the quiet cells.
_MAX_LEARNED_UNIFORM = 0.03

_HELD_OUT_SHARE = 0.3
_MIN_LEARNING_EVENTS = 20
# A pause before the held-out years keeps their foreshocks out of the maps. It is a year, or less in a short catalog.
_MAX_PAUSE_OVER_HELD_OUT_TIME = 0.2


def learned_blend(
    evidence: Evidence,
    grid: Grid,
    cells: Integers,
    *,
    covered: Flags | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Blend:
    """The expected number of the evidence's main shocks in each of ``cells``, which are in rising order.

    ``covered`` tells which of the cells the catalog covers; by default all. The weights are fitted there, and there the
    map adds up to the number of main shocks. If there is none, it holds what those outside spread into it.
    With too few main shocks to hold some out, the weights are the prior ones, and the gains are NaN.
    """
    covered = np.ones(cells.size, dtype=bool) if covered is None else covered
    if not covered.any():
        raise InputError("The catalog covers no cell of the map. Check the extent or the region.")
    canvas = Canvas.fitted_within(Patch(grid, cells), covered)
    return blend_on(canvas, evidence, threads=threads, progress=progress or (lambda _: None))


def blend_on(canvas: Canvas, evidence: Evidence, *, threads: int | None, progress: Progress) -> Blend:
    """As ``learned_blend``, for each cell of a canvas."""
    faults = usable_faults(evidence)
    by_name = candidates(evidence, faults, threads)
    names = [*by_name, UNIFORM]

    shares = _held_out_shares(evidence, faults, canvas.fitted, threads, lambda done: progress(done / 2))
    if shares is None:
        shares = np.empty((len(names), 0))
        gains = np.full(len(names), np.nan)
    else:
        gains = np.log(shares / shares[names.index(UNIFORM)]).mean(axis=1)
    weights = _weights(names, shares, len(evidence.main_shocks))

    maps = _draw(by_name, canvas.patches, threads, lambda done: progress((1 + done) / 2))
    observed = int(canvas.fitted.holds(evidence.main_shocks).sum())
    total = observed or maps[names.index(MAIN_SHOCKS)][canvas.is_fitted].sum()
    areas = canvas.filled(lambda patch: patch.areas)
    maps.append(total * areas / areas[canvas.is_fitted].sum())
    blended = np.average(maps, axis=0, weights=weights)
    return Blend(
        due=total * blended / blended[canvas.is_fitted].sum(),
        weights=dict(zip(names, weights.tolist(), strict=True)),
        gains=dict(zip(names, gains.tolist(), strict=True)),
    )


def _draw(
    by_name: dict[str, Kernels], patches: Sequence[Patch], threads: int | None, progress: Progress
) -> list[Floats]:
    maps = []
    for kernels in by_name.values():
        parts = [spread_kernels(kernels, patch.grid, patch.cells, QUICK, threads=threads) for patch in patches]
        maps.append(np.concatenate(parts))
        progress(len(maps) / len(by_name))
    return maps


def _held_out_shares(
    evidence: Evidence, faults: Kernels | None, fitted: Patch, threads: int | None, progress: Progress
) -> Floats | None:
    """As ``[candidate, later main shock]``, the share of the earlier years' map that lies in the main shock's cell.

    The even spread comes last. None if too few main shocks are left to draw maps from.
    """
    on_map = evidence.main_shocks[fitted.holds(evidence.main_shocks)]
    if not len(on_map):
        return None
    times = np.sort(on_map.time)
    split = times[int((1 - _HELD_OUT_SHARE) * times.size)]
    pause = min(YEAR, _MAX_PAUSE_OVER_HELD_OUT_TIME * (times[-1] - split))
    end_of_learning = split - pause
    if (times < end_of_learning).sum() < _MIN_LEARNING_EVENTS:
        return None

    by_name = candidates(evidence.before(end_of_learning), faults, threads)
    maps = np.array([*_draw(by_name, [fitted], threads, progress), fitted.areas])
    held_out = on_map.select(start=split)
    return maps[:, fitted.rank_of(held_out)] / maps.sum(axis=1, keepdims=True)


def _weights(names: list[str], shares: Floats, main_shocks: int) -> Floats:
    """The reserved weights, and the rest as the held-out events and the prior divide it."""
    reserved = np.array([_STANDINGS[name].reserved for name in names])
    is_uniform = np.array(names) == UNIFORM
    reserved[is_uniform] = 1 / (main_shocks + 2)  # Laplace's chance of what has not yet been seen.
    free = 1 - reserved.sum()
    prior = np.array([_STANDINGS[name].prior for name in names])
    shares_with_reserve = free * shares + reserved @ shares
    learned = shrunk_weights(shares_with_reserve, prior / prior.sum(), _PRIOR_EVENTS)
    uniform = min(learned[is_uniform].item(), _MAX_LEARNED_UNIFORM)
    others = (1 - uniform) * learned / learned[~is_uniform].sum()
    return reserved + free * np.where(is_uniform, uniform, others)


def shrunk_weights(shares: Floats, prior: Floats, prior_events: float) -> Floats:
    """The likeliest weights of a mixture, as if ``prior_events`` more events had been divided as ``prior``.

    ``shares`` is ``[candidate, event]``, as in ``likeliest_weights``. The method is expectation–maximisation.
    """
    weights = prior
    for _ in range(_ITERATIONS):
        parts = weights[:, None] * shares
        events_explained = (parts / parts.sum(axis=0)).sum(axis=1)
        weights = (events_explained + prior_events * prior) / (shares.shape[1] + prior_events)
    return weights
