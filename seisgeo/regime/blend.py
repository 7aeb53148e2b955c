"""The method ``best``: the blend of methods and scales that gives held-out years the greatest likelihood (ours)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.geometry import Grid
from seisgeo.geometry.scan import Progress
from seisgeo.regime.adaptive import adaptive_rates
from seisgeo.regime.circles import circle_rates

MIN_EVENTS = 50
_FOLDS = 4
_NEIGHBOURS = (1, 2, 5, 15)
UNIFORM = "uniform"
_ITERATIONS = 300
_MIN_WEIGHT = 0.005  # A candidate with less is left out.

# Maps a catalog: a number for each cell that is proportional to its rate.
_Candidate = Callable[[Catalog], Floats]


@dataclass(frozen=True)
class Blend:
    """The blended map, and by each candidate's name its part in it."""

    due: Floats  # The expected number of events in each cell, over the catalog's period.
    weights: dict[str, float]  # They add up to 1.
    gains: dict[str, float]  # Over an even spread, in nats for each held-out event.


def best_blend(
    catalog: Catalog,
    grid: Grid,
    cells: Integers,
    *,
    radius_km: float,
    dimension: float,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Blend:
    """Blend four adaptive maps, three maps of circles and an even spread, by how well each forecasts.

    Each quarter of the events in time is forecast from the other three. The blend adds up to the number of events in
    ``cells``. ``radius_km`` is that of the largest circles, and ``dimension`` is as in ``circle_rates``.
    """
    cell_of_event = grid.rank_among(cells, catalog.lon, catalog.lat)
    events_on_map = int((cell_of_event >= 0).sum())
    if events_on_map < MIN_EVENTS:
        raise InputError(
            f"--method best needs {MIN_EVENTS} events inside the map to learn from; there are {events_on_map}. "
            "Choose adaptive."
        )
    candidates = _candidates(grid, cells, radius_km, dimension, threads)
    names = list(candidates)
    shares = _held_out_shares(list(candidates.values()), catalog, cell_of_event, progress)
    weights = likeliest_weights(shares)

    expected = np.zeros(cells.size)
    for weight, candidate in zip(weights, candidates.values(), strict=True):
        if weight:
            rates = candidate(catalog)
            expected += weight * events_on_map * rates / rates.sum()
    gains = np.log(shares / shares[names.index(UNIFORM)]).mean(axis=1)
    return Blend(
        due=expected,
        weights=dict(zip(names, weights.tolist(), strict=True)),
        gains=dict(zip(names, gains.tolist(), strict=True)),
    )


def likeliest_weights(shares: Floats) -> Floats:
    """The weights of the mixture under which the events are likeliest, by expectation–maximisation.

    ``shares`` is ``[candidate, event]``: the share of the candidate's rate that lies in the event's cell.
    """
    weights = np.full(len(shares), 1 / len(shares))
    for _ in range(_ITERATIONS):
        blended = weights @ shares
        weights *= (shares / blended).mean(axis=1)
    weights[weights < _MIN_WEIGHT] = 0
    return weights / weights.sum()


def _candidates(
    grid: Grid, cells: Integers, radius_km: float, dimension: float, threads: int | None
) -> dict[str, _Candidate]:
    def by_circles(catalog: Catalog, radius: float, mean_position: bool) -> Floats:
        expected, _ = circle_rates(
            catalog, grid, cells, radius_km=radius, dimension=dimension, mean_position=mean_position, threads=threads
        )
        return expected

    _, lat = grid.centres(cells)
    relative_areas = np.cos(np.radians(lat))
    by_neighbours = partial(adaptive_rates, grid=grid, cells=cells, threads=threads)
    return {
        **{f"adaptive, k = {k}": partial(by_neighbours, neighbours=k) for k in _NEIGHBOURS},
        f"mean-position, {radius_km:g} km": partial(by_circles, radius=radius_km, mean_position=True),
        f"mean-position, {radius_km / 2:g} km": partial(by_circles, radius=radius_km / 2, mean_position=True),
        f"centre, {radius_km / 4:g} km": partial(by_circles, radius=radius_km / 4, mean_position=False),
        UNIFORM: lambda _: relative_areas,
    }


def _held_out_shares(
    candidates: Sequence[_Candidate], catalog: Catalog, cell_of_event: Integers, progress: Progress | None
) -> Floats:
    """For each candidate and each event on the map, the share of the rate in its cell when its fold is left out."""
    rank_in_time = np.argsort(np.argsort(catalog.time, kind="stable"))
    fold_of_event = rank_in_time * _FOLDS // len(catalog)
    maps_in_all = (_FOLDS + 1) * len(candidates)  # With those of the whole catalog, which are made afterwards.
    shares = np.zeros((len(candidates), len(catalog)))
    for fold in range(_FOLDS):
        held_out = fold_of_event == fold
        learning = catalog[~held_out]
        for row, candidate in enumerate(candidates):
            rates = candidate(learning)
            shares[row, held_out] = rates[cell_of_event[held_out]] / rates.sum()
            if progress:
                progress((fold * len(candidates) + row + 1) / maps_in_all)
    return shares[:, cell_of_event >= 0]
