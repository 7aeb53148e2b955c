"""A model of seismicity: in each depth layer, a yearly rate λ and a b for each cell."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.recurrence.b_value import Estimate
from seisgeo.recurrence.law import MagnitudeBins
from seisgeo.regime.b_map import BMap
from seisgeo.regime.depth_layers import DepthLayer

_MATCHED_ABOVE_MC = 1.5  # Ours: one b for all layers gives their summed rate exactly at Mc, and so far above it.


@dataclass(frozen=True)
class LayerModel:
    """One depth layer. ``rate`` and ``b_map`` have a value for each cell."""

    layer: DepthLayer
    depth_km: float  # That of a typical event.
    max_mag: float
    bins: MagnitudeBins
    regional: Estimate  # Of b.
    rate: Floats  # Events a year from the lowest bin up.
    b_map: BMap

    def in_cells(self, cells: Integers) -> "LayerModel":
        """The same for some of its cells, which are given by their places in its arrays."""
        whole = self.b_map
        part = BMap(whole.b[cells], whole.error[cells], whole.events[cells], whole.regional[cells])
        return replace(self, rate=self.rate[cells], b_map=part)

    def expected_counts(self) -> Floats:
        """The events of each bin that all its cells leave in the bin's complete years."""
        return self.bins.expected_counts(self.rate, self.b_map.b)


def rates_from_counts(counts: Floats, b: Floats, bins: MagnitudeBins) -> Floats:
    """Each cell's λ, from the number of complete events of all levels that it is due (Weichert, 1980)."""
    return counts / bins.effective_years(b)


def summed_rate(layers: Sequence[LayerModel]) -> Floats:
    """λ of all depths."""
    return np.sum([layer.rate for layer in layers], axis=0)


def summed_b_map(layers: Sequence[LayerModel]) -> BMap:
    """The b of all depths together. Its error, and whether it is regional, are those of a cell's busiest layer."""
    if len(layers) == 1:
        return layers[0].b_map
    higher = np.sum([layer.rate * 10 ** (-layer.b_map.b * _MATCHED_ABOVE_MC) for layer in layers], axis=0)
    busiest = np.argmax([layer.rate for layer in layers], axis=0)
    return BMap(
        b=np.log10(summed_rate(layers) / higher) / _MATCHED_ABOVE_MC,
        error=np.choose(busiest, [layer.b_map.error for layer in layers]),
        events=np.sum([layer.b_map.events for layer in layers], axis=0),
        regional=np.choose(busiest, [layer.b_map.regional for layer in layers]),
    )


def summed_counts(layers: Sequence[LayerModel], bins: MagnitudeBins) -> Floats:
    """The events that all layers leave in each of ``bins``. A layer's own bins stop at its cap."""
    counts = np.zeros(bins.years.size)
    for layer in layers:
        of_layer = layer.expected_counts()
        counts[: of_layer.size] += of_layer
    return counts


def with_aftershocks(model: LayerModel, main_shocks: Floats, all_events: Floats) -> LayerModel:
    """The layer's pattern, with the rate and b of all its events.

    ``main_shocks`` and ``all_events`` are the complete magnitudes of one area. Weichert's fits to the two give a factor
    for λ and a shift for b. The pattern stays that of the main shocks, since the next sequence will lie elsewhere.
    """
    bins = model.bins
    shift = np.nan_to_num(bins.estimate_b(all_events).b - bins.estimate_b(main_shocks).b)
    # The larger events must not become rarer, which a few events with a steep sequence among them could bring about.
    factor = all_events.size / main_shocks.size
    shift = min(shift, np.log10(factor) / (model.max_mag - bins.min_mag))
    b = model.b_map.b + shift
    counts = model.rate * bins.effective_years(model.b_map.b) * factor
    return replace(
        model,
        regional=replace(model.regional, b=model.regional.b + shift),
        rate=rates_from_counts(counts, b, bins),
        b_map=replace(model.b_map, b=b),
    )
