"""What tells where main shocks will come, and the candidate maps that are drawn from it (ours)."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import YEAR, Catalog
from seisgeo.errors import InputError
from seisgeo.geometry.plane import Traces
from seisgeo.regime.adaptive import Kernels
from seisgeo.regime.balance import balanced
from seisgeo.regime.kernels import event_kernels, fault_kernels

MAIN_SHOCKS = "main shocks"
LARGEST = "largest main shocks"
RECORDED_LOCALLY = "all events, balanced locally"
RECORDED_REGIONALLY = "all events, balanced regionally"
FAULTS = "fault traces"

_NEIGHBOURS = 2
_SHARE_OF_LARGEST = 0.05
_MIN_LARGEST = 20  # Fewer would each make a peak of their own.
_MIN_WIDTH_OF_LARGEST_KM = 10.0  # Their ruptures are longer than that, and the old ones are placed no better.

_CLUSTER_POWER = -0.5  # A cluster of n events counts as about √n.
_WEIGHT_PER_MAGNITUDE = 10**0.5  # An event that is one unit under the main shocks' median counts so many times less.
# Recent events are better placed, and forecast better. The level of a district does not fade: the main shocks set it.
_FADING_YEARS = 10.0
_LASTING_WEIGHT = 0.1

_LOCAL_KM = 30.0
_LOCAL_NEIGHBOURS = 5  # Half the distance to the fifth neighbour is less erratic than that to the first.
_LOCAL_NARROWING = 0.5
_REGIONAL_KM = 100.0

_FAULT_WIDTH_KM = 8.0
_FAULT_REACH_KM = 150.0
_HALF_TRUSTED_FAULT_KM = 30.0  # With this length of traces close by, half of a main shock's weight moves to them.
_CRUST_KM = 50.0  # Traces say nothing of main shocks that are mostly deeper.


@dataclass(frozen=True)
class Evidence:
    """The events of one depth layer, and the faults. All may reach beyond the map."""

    main_shocks: Catalog  # The complete ones, of all levels of completeness. Their pattern is what is forecast.
    recorded: Catalog  # Every event, complete or not, with the aftershocks and the main shocks.
    cluster_size: Integers  # For each of ``recorded``.
    is_main_shock: Flags  # For each of ``recorded``.
    faults: Traces | None

    def __post_init__(self) -> None:
        if not len(self.main_shocks):
            raise InputError("A map of the rate needs at least one main shock.")
        if len(self.recorded) < len(self.main_shocks):
            raise InputError("The recorded events must include the main shocks.")
        if not len(self.recorded) == len(self.cluster_size) == len(self.is_main_shock):
            raise InputError("cluster_size and is_main_shock need one value for each recorded event.")
        if np.min(self.cluster_size) < 1:
            raise InputError("A cluster_size is at least 1, which is that of a lone event.")

    def before(self, end: np.datetime64) -> "Evidence":
        """Without the events from ``end`` on."""
        is_early = self.recorded.matches(end=end)
        return Evidence(
            main_shocks=self.main_shocks.select(end=end),
            recorded=self.recorded[is_early],
            cluster_size=self.cluster_size[is_early],
            is_main_shock=self.is_main_shock[is_early],
            faults=self.faults,
        )


def usable_faults(evidence: Evidence) -> Kernels | None:
    """Kernels along the traces near the main shocks. None if there are no such traces, or the layer is deep."""
    main_shocks = evidence.main_shocks
    is_deep = (main_shocks.depth_km > _CRUST_KM).mean() > 0.5
    if evidence.faults is None or is_deep:
        return None
    return fault_kernels(evidence.faults, main_shocks, width_km=_FAULT_WIDTH_KM, reach_km=3 * _FAULT_REACH_KM)


def candidates(evidence: Evidence, faults: Kernels | None, threads: int | None) -> dict[str, Kernels]:
    """Each candidate by its name. The weights of each add up to the number of main shocks."""
    main_shocks = event_kernels(evidence.main_shocks, np.ones(len(evidence.main_shocks)), neighbours=_NEIGHBOURS)
    weights = _weights_of_recorded(evidence)
    narrow = event_kernels(evidence.recorded, weights, neighbours=_LOCAL_NEIGHBOURS, narrowing=_LOCAL_NARROWING)
    wide = event_kernels(evidence.recorded, weights, neighbours=_NEIGHBOURS)
    by_name = {
        MAIN_SHOCKS: main_shocks,
        LARGEST: _largest(evidence.main_shocks),
        RECORDED_LOCALLY: balanced(narrow, main_shocks, _LOCAL_KM, threads=threads),
        RECORDED_REGIONALLY: balanced(wide, main_shocks, _REGIONAL_KM, threads=threads),
    }
    if faults is not None:
        by_name[FAULTS] = balanced(
            faults, main_shocks, _FAULT_REACH_KM, own_weight=_HALF_TRUSTED_FAULT_KM, threads=threads
        )
    return by_name


def _weights_of_recorded(evidence: Evidence) -> Floats:
    """Less in a large cluster, when old, and when small: the smallest events tell of the network and of blasts."""
    recorded = evidence.recorded
    by_cluster = np.where(evidence.is_main_shock, 1.0, evidence.cluster_size**_CLUSTER_POWER)
    age_in_years = (recorded.time.max() - recorded.time) / YEAR
    by_age = _LASTING_WEIGHT + np.exp(-age_in_years / _FADING_YEARS)
    units_above_median = recorded.magnitude - np.median(evidence.main_shocks.magnitude)
    by_magnitude = _WEIGHT_PER_MAGNITUDE ** np.minimum(units_above_median, 0)
    return by_cluster * by_age * by_magnitude


def _largest(main_shocks: Catalog) -> Kernels:
    """The largest main shocks alone. They are known for the longest time, also where it has been quiet since."""
    wanted = max(round(_SHARE_OF_LARGEST * len(main_shocks)), _MIN_LARGEST)
    least_magnitude = np.sort(main_shocks.magnitude)[-wanted:][0]
    largest = main_shocks.select(min_mag=least_magnitude)
    weights = np.full(len(largest), len(main_shocks) / len(largest))
    kernels = event_kernels(largest, weights, neighbours=_NEIGHBOURS)
    return kernels._replace(widths=np.maximum(kernels.widths, _MIN_WIDTH_OF_LARGEST_KM))
