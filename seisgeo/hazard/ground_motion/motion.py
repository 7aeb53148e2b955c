"""What every model of ground motion returns."""

from typing import NamedTuple

from seisgeo.arrays import Floats

CM_PER_G = 980.665  # Standard gravity, in cm/s².


class Motion(NamedTuple):
    """A lognormal distribution of PGA."""

    ln_median: Floats  # Of PGA in g.
    sigma: Floats | float  # The total standard deviation of ln PGA.
