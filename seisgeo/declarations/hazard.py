"""The tool that maps hazard from the Unified Scaling Law."""

from dataclasses import replace

from . import scaling, shared
from .model import Kind, Output, Parameter, Result, Tool, choice, number
from .shaking import (
    CONTOURS,
    DEPTH,
    FROM_PGA,
    GROUP,
    INTENSITY_COEFFICIENTS,
    MAX_MAG,
    RESEARCH,
    SHAKING,
    ZONING_SET_TOO,
    with_zoning_set,
)

_WEAK_SOURCE = "from an uncertain source"
_METHOD = tuple(
    replace(parameter, unset="8, or with --activity window as in usle") if parameter.name == "window" else parameter
    for parameter in scaling.METHOD
)

HAZARD = Tool(
    name="hazard",
    title="Hazard from the scaling law (Mmax, PGA, intensity)",
    group=GROUP,
    summary="Map each source cell's expected largest magnitude, and the strongest shaking that those give.",
    help=(
        "The probability belongs to each cell's magnitude, not to the shaking; for that, use psha. "
        f"{ZONING_SET_TOO} Sources beyond the region count. {RESEARCH}"
    ),
    caution=(
        "The probability belongs to each source cell's largest magnitude, not to the shaking. "
        "Shaking is the strongest that any cell's magnitude gives."
    ),
    parameters=(
        shared.CATALOG,
        Parameter(
            "usle",
            Kind.FOLDER,
            "Results of usle",
            "B and C are taken from this folder, and A too if the activity is the window's. "
            "The events are selected as they were there.",
            unset="A, B and C are estimated",
        ),
        *(
            replace(parameter, unset="100, if some are deeper") if parameter.name == "max_depth" else parameter
            for parameter in shared.MAP_SELECTION
        ),
        replace(
            shared.CELL,
            help="The side of a map cell. It sets where the result is drawn, and not its level.",
            unset="that of --usle, or else of the sources",
        ),
        number(
            "source_cell",
            "Cell size of the sources",
            "The side of the cells that serve as sources. A larger cell has a larger expected magnitude.",
            (0.0001, 30),
            0.25,
            unit="°",
        ),
        choice(
            "activity",
            "Activity of a source",
            "With own, it follows the main shocks in and round the source. "
            "With window, every cell that holds an event gets the mean of its window, as in the papers.",
            ("own", "window"),
        ),
        *SHAKING,
        MAX_MAG,
        DEPTH,
        replace(shared.CELL, name="site_cell", label="Cell size of the shaking", unset="--cell", advanced=True),
        number(
            "sigmas", "Standard deviations", "How far above the median the PGA is taken.", (-3, 3), 0, advanced=True
        ),
        number(
            "max_distance",
            "Reach of a source",
            "A source shakes no site beyond this distance, so the maps jump there.",
            (10, 2000),
            unset="no limit",
            unit="km",
            advanced=True,
        ),
        INTENSITY_COEFFICIENTS,
        *(replace(parameter, advanced=True) for parameter in _METHOD),
        shared.SEED,
        shared.THREADS,
        *shared.READING,
    ),
    outputs=(
        *with_zoning_set(
            Output(
                "mmax.tif",
                "Expected largest magnitude",
                "That of the source at the cell's centre, from M 2 up. "
                "A cell larger than the sources shows their largest.",
                "magnitude",
                doubt="no estimate, or far above the magnitudes seen nearby",
                primary=True,
            )
        ),
        *with_zoning_set(
            Output(
                "pga.tif",
                "PGA of the expected magnitudes",
                "The largest that any source gives.",
                "g",
                doubt=_WEAK_SOURCE,
                primary=True,
            )
        ),
        *with_zoning_set(
            Output(
                "intensity.tif",
                "Intensity",
                "The largest that any source gives, by the equation of Shebalin and Blake.",
                "MSK-64",
                doubt=_WEAK_SOURCE,
                primary=True,
            )
        ),
        FROM_PGA,
        Output(
            "source_magnitude.tif",
            "Magnitude of the controlling source",
            "The largest magnitude of the source that gives the PGA.",
            "magnitude",
        ),
        Output(
            "source_distance.tif",
            "Distance of the controlling source",
            "From the site to the nearest point of that source's cell.",
            "km",
        ),
        Output(
            "observed.tif",
            "The observed magnitude stands in",
            "The cells without usable A, B and C, which --activity window gives their largest observed magnitude.",
            "1 = yes",
        ),
        Output("intensity_zones.gpkg", "Zones of intensity", "Whole degrees with their areas."),
        CONTOURS,
        Output("areas.csv", "Areas by intensity", "The area of each degree of intensity, for each probability."),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("sources", "Source cells"),
        Result("sources_observed", "Of those, by their observed magnitude"),
        Result("sources_capped", "Of those, at the cap"),
        Result("mmax_max", "Largest expected magnitude"),
        Result("pga_median", "Median PGA, g"),
        Result("pga_max", "Largest PGA, g"),
        Result("intensity_max", "Largest intensity"),
    ),
)
