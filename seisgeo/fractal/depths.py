"""Whether a catalog's depths are good enough for the dimension of hypocentres. The limits are ours."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats

_MAX_MISSING_SHARE = 0.5
_SHARE_AT_A_DEFAULT_DEPTH = 0.05  # A depth that so many events have was assigned to them, not measured.
_NOTABLE_UNMEASURED_SHARE = 0.3


@dataclass(frozen=True)
class DepthQuality:
    """The shares are of all events."""

    missing_share: float
    default_depths_km: Floats  # Such as 10 and 33 km, which agencies give where a depth cannot be resolved.
    unmeasured_share: float  # Missing, or at a default depth.

    @property
    def mostly_missing(self) -> bool:
        """Whether only the epicentres can be used."""
        return self.missing_share > _MAX_MISSING_SHARE

    @property
    def lowers_dimension(self) -> bool:
        """Events at a default depth lie on a plane, which makes a volume look flatter than it is."""
        return self.unmeasured_share >= _NOTABLE_UNMEASURED_SHARE


def depth_quality(depth_km: Floats) -> DepthQuality:
    """From the depths of at least one event, with NaN for none."""
    missing = np.isnan(depth_km)
    missing_share = float(missing.mean())
    depths, counts = np.unique(depth_km[~missing], return_counts=True)
    is_default = counts >= _SHARE_AT_A_DEFAULT_DEPTH * depth_km.size
    default_share = float(counts[is_default].sum() / depth_km.size)
    return DepthQuality(missing_share, depths[is_default], default_share + missing_share)
