"""``best``: the blend of methods and scales that gives held-out years the greatest likelihood (ours)."""

from collections.abc import Callable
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
_LEAST_WEIGHT = 0.005


@dataclass(frozen=True)
class Blend:
    """The events due in each cell, and for each candidate its weight and its gain in nats on the held-out events."""

    due: Floats
    weights: dict[str, float]
    gains: dict[str, float]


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
    """Each quarter of the events in time is forecast from the other three. The sum equals the events in ``cells``."""
    place = grid.rank_among(cells, catalog.lon, catalog.lat)
    if (inside := int((place >= 0).sum())) < MIN_EVENTS:
        raise InputError(
            f"--method best needs {MIN_EVENTS} events inside the map to learn from; there are {inside}. Choose "
            "adaptive."
        )
    area = np.cos(np.radians(grid.centres(cells)[1]))

    def circles(own: Catalog, radius: float, moved: bool) -> Floats:
        return circle_rates(
            own, grid, cells, radius_km=radius, dimension=dimension, mean_position=moved, threads=threads
        )[0]

    makers: dict[str, Callable[[Catalog], Floats]] = {
        f"adaptive, k = {k}": partial(adaptive_rates, grid=grid, cells=cells, neighbours=k, threads=threads)
        for k in _NEIGHBOURS
    }
    for radius, moved in ((radius_km, True), (radius_km / 2, True), (radius_km / 4, False)):
        makers[f"{'mean-position' if moved else 'centre'}, {radius:g} km"] = partial(
            circles, radius=radius, moved=moved
        )
    makers["uniform"] = lambda _: area

    fold = np.argsort(np.argsort(catalog.time, kind="stable")) * _FOLDS // len(catalog)
    shares = np.zeros((len(makers), len(catalog)))
    for held in range(_FOLDS):
        for row, make in enumerate(makers.values()):
            due = make(catalog[fold != held])
            shares[row, fold == held] = due[place[fold == held]] / due.sum()
            if progress:
                progress((held * len(makers) + row + 1) / ((_FOLDS + 1) * len(makers)))
    shares = shares[:, place >= 0]
    weights = np.full(len(makers), 1 / len(makers))
    for _ in range(300):  # Expectation–maximisation.
        weights *= (shares / (weights @ shares)).mean(axis=1)
    weights[weights < _LEAST_WEIGHT] = 0
    weights /= weights.sum()

    due = np.zeros(cells.size)
    for weight, make in zip(weights, makers.values(), strict=True):
        if weight:
            own = make(catalog)
            due += weight * inside * own / own.sum()
    gains = np.log(shares / shares[-1]).mean(axis=1)
    return Blend(due, dict(zip(makers, weights.tolist(), strict=True)), dict(zip(makers, gains.tolist(), strict=True)))
