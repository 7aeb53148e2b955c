"""What the tools of seismic hazard share."""

from dataclasses import replace

from . import shared
from .model import Kind, Output, Parameter, choice, number

GROUP = "Hazard"
RESEARCH = "These are research maps, not a building code's. Magnitudes are taken as Mw."
ZONING_SET_TOO = "Maps for 10, 5 and 1% in 50 years are always written too."
NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")  # The degrees of intensity.
CONTOURS = Output("contours.gpkg", "Contours", "Between the classes of each map of shaking, which the field map names.")
_ZONES, *_ZONE_LAYER_AND_FIELD = shared.ZONES

MODEL = choice(
    "model",
    "Ground-motion model",
    (
        "The models of Akkar, Boore, Zhao and Sadigh are for active crust, "
        "those of Atkinson and Somerville for stable crust, and those named interface or slab for subduction zones. "
        "Akkar's three forms use the epicentral, the hypocentral and the Joyner–Boore distance."
    ),
    (
        "akkar2014",
        "akkar2014-hypo",
        "akkar2014-jb",
        "boore2014",
        "atkinson-boore2006",
        "bchydro2016-interface",
        "bchydro2016-slab",
        "zhao2006",
        "zhao2006-slab",
        "parker2020-interface",
        "parker2020-slab",
        "atkinson-boore2011",
        "yenier-atkinson2015",
        "somerville2009",
        "sadigh1997",
        "parker2020-interface-low",
        "parker2020-interface-high",
        "parker2020-slab-low",
        "parker2020-slab-high",
    ),
)
VS30 = number(
    "vs30",
    "Vs30",
    "The mean velocity of shear waves in the top 30 m. With a map of Vs30, it is used only where that has no value.",
    (50, 5000),
    unit="m/s",
    unset="760 without a map",
)
MAX_MAG = number(
    "max_mag",
    "Cap on magnitude",
    "The largest magnitude that a source can have, unless its zone gives another.",
    (3, 10),
    unset="the largest magnitude plus 0.5",
)
DEPTH = number(
    "depth",
    "Depth of the sources",
    "The depth of a source's hypocentre, unless its zone gives another.",
    (1, 700),
    unit="km",
    unset="the events' median, at least 10",
)
PROBABILITY = number(
    "probability", "Probability", "The probability of exceedance, as a share: 0.1 for 10%.", (0.000001, 0.99), 0.1
)
YEARS = number("years", "Years", "The number of years that the probability refers to.", (0.1, 100_000), 50)
SHAKING = (
    PROBABILITY,
    YEARS,
    MODEL,
    VS30,
    Parameter("vs30_map", Kind.RASTER, "Map of Vs30", "A raster of Vs30 in m/s, on any grid."),
    replace(
        _ZONES,
        help="Polygons with any of the fields model, depth_km, mechanism and max_mag, such as those of tail.",
    ),
    *_ZONE_LAYER_AND_FIELD,
    choice(
        "mechanism",
        "Mechanism",
        "A source's style of faulting, unless its zone gives another.",
        ("strike-slip", "normal", "reverse"),
        advanced=True,
    ),
    choice(
        "rupture",
        "Ruptures",
        (
            "A finite rupture is a vertical plane of any strike, which grows with the magnitude. "
            "This matters only for models that measure distance to the rupture."
        ),
        ("finite", "point"),
        advanced=True,
    ),
)
INTENSITY_COEFFICIENTS = Parameter(
    "intensity_coefficients",
    Kind.NUMBERS,
    "Coefficients of intensity",
    "The coefficients a, b and c in I = a·M − b·lg R + c, where R is the hypocentral distance in km.",
    unset="1.5,3.5,3",
    minimum=-10,
    maximum=10,
    advanced=True,
)
FROM_PGA = Output("intensity_from_pga.tif", "Intensity from PGA, after Worden", "For the probability asked.", "MMI")


def with_zoning_set(output: Output) -> tuple[Output, ...]:
    """A map for the probability asked, and its namesakes for 10, 5 and 1% in 50 years."""
    zoning_set = (
        Output(
            f"{output.name}_{percent}in50.tif",
            f"{output.label}, {percent}% in 50 years",
            "One of the three standard maps of a zoning.",
            output.unit,
        )
        for percent in (10, 5, 1)
    )
    return (output, *zoning_set)
