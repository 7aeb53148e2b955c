"""The quantities that hazard is mapped in, and their units."""

from typing import Literal

from seisgeo.arrays import Floats
from seisgeo.hazard.intensity import intensity_from_pga, pga_from_intensity

Quantity = Literal["g", "intensity", "magnitude"]  # g stands for PGA in that unit.

QUANTITY_OF_UNIT: dict[str, Quantity] = {
    "g": "g",
    "percent-g": "g",
    "m/s2": "g",
    "cm/s2": "g",
    "intensity": "intensity",
    "magnitude": "magnitude",
}
# Ours: values outside these are in another unit, or are nodata.
PLAUSIBLE_RANGES: dict[Quantity, tuple[float, float]] = {"g": (0, 20), "intensity": (0, 12.5), "magnitude": (-5, 10.5)}

_G_PER_UNIT = {"percent-g": 0.01, "m/s2": 1 / 9.80665, "cm/s2": 1 / 980.665}


def in_standard_unit(values: Floats, unit: str) -> Floats:
    """Accelerations in g. Intensities and magnitudes stay as they are."""
    return values * _G_PER_UNIT[unit] if unit in _G_PER_UNIT else values


def are_comparable(first: Quantity, second: Quantity) -> bool:
    """PGA and intensity both measure shaking, but a magnitude compares only with a magnitude."""
    return (first == "magnitude") == (second == "magnitude")


def converted(values: Floats, given: Quantity, wanted: Quantity) -> Floats:
    """Values as a comparable quantity, by Worden et al. (2012)."""
    if not are_comparable(given, wanted):
        raise ValueError(f"There is no conversion from {given} to {wanted}.")
    if given == wanted:
        return values
    return pga_from_intensity(values) if wanted == "g" else intensity_from_pga(values)
