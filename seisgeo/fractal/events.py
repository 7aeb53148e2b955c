"""Every dimension of one set of events, side by side."""

from dataclasses import dataclass

from seisgeo.arrays import Flags
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.fractal.censored import censored_dimension, censored_terms
from seisgeo.fractal.pairs import MAX_CENTRES, correlation_dimension
from seisgeo.fractal.renyi import renyi_dimensions, time_dimension
from seisgeo.fractal.slopes import Slope
from seisgeo.geometry.tree import positions

_MAX_CENSORED_CENTRES = 2 * MAX_CENTRES
_MAX_SHARE_OF_SINGLE_BOXES = 0.2  # Ours.


@dataclass(frozen=True)
class CensoredFit:
    """The censored maximum-likelihood dimension, and its R1 and R2 in km."""

    dimension: float
    error: float
    r1: float
    r2: float


@dataclass(frozen=True)
class EventDimensions:
    """A fit that the events do not allow is None, and ``refusals`` says why."""

    events: int
    renyi: list[Slope]  # By q, from 0.
    share_of_single_boxes: float  # Of the smallest fitted boxes with events, those that hold only one.
    pairs: Slope | None
    in_time: Slope | None
    censored: CensoredFit
    refusals: list[str]

    @property
    def d0_is_too_low(self) -> bool:
        """Where many boxes hold one event, many others that belong to the set hold none, and were not counted."""
        return self.share_of_single_boxes > _MAX_SHARE_OF_SINGLE_BOXES


def measure_dimensions(
    catalog: Catalog,
    inside: Flags,
    *,
    hypocentral: bool,
    min_size: float | None = None,
    max_size: float | None = None,
    threads: int | None = None,
) -> EventDimensions:
    """The dimensions of the events that are ``inside`` a region.

    The censored dimension has the pair count's range, or else that of the boxes. It measures from those events to all
    of the catalog, so that the region's edge does not lower it (ours).
    """
    events = catalog[inside]
    depth_km = events.depth_km if hypocentral else None
    renyi, share_of_single_boxes = renyi_dimensions(
        events.lon, events.lat, depth_km, min_size=min_size, max_size=max_size, threads=threads
    )

    refusals = []
    try:
        pairs = correlation_dimension(
            events.lon, events.lat, depth_km, min_size=min_size, max_size=max_size, threads=threads
        )
    except InputError as refusal:
        pairs = None
        refusals.append(str(refusal))
    try:
        in_time = time_dimension(events.time, threads)
    except InputError as refusal:
        in_time = None
        refusals.append(str(refusal))

    fitted = pairs or renyi[0]
    points = positions(catalog.lon, catalog.lat, catalog.depth_km if hypocentral else None)
    centres = points[inside][:: 1 + len(events) // _MAX_CENSORED_CENTRES]
    terms = censored_terms(points, centres, fitted.min_size, fitted.max_size, threads)
    dimension, error = censored_dimension(terms.sum(axis=0))
    censored = CensoredFit(float(dimension), float(error), fitted.min_size, fitted.max_size)
    return EventDimensions(len(events), renyi, share_of_single_boxes, pairs, in_time, censored, refusals)
