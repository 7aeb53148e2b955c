"""Tools of seismic hazard."""

from dataclasses import replace

from . import scaling, shared
from .model import Kind, Output, Parameter, Result, Tool, choice, number

_GROUP = "Hazard"
_RESEARCH = "These are research maps, not a building code's. Magnitudes are taken as Mw."
_ZONING_SET_TOO = "Maps for 10, 5 and 1% in 50 years are always written too."
_ZONES, *_ZONE_LAYER_AND_FIELD = shared.ZONES
_AREA_OF_EVENTS = tuple(
    parameter for parameter in shared.SELECTION if parameter.name in ("region", "region_layer", "extent")
)

_MODEL = choice(
    "model",
    "Ground-motion model",
    (
        "The models of Akkar and of Boore are for active crust, Atkinson–Boore for stable crust, "
        "and BC Hydro for subduction zones. "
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
    ),
)
_VS30 = number(
    "vs30",
    "Vs30",
    "The mean velocity of shear waves in the top 30 m. With a map of Vs30, it is used only where that has no value.",
    (50, 5000),
    unit="m/s",
    unset="760 without a map",
)
_MAX_MAG = number(
    "max_mag",
    "Cap on magnitude",
    "The largest magnitude that a source can have, unless its zone gives another.",
    (3, 10),
    unset="the largest magnitude plus 0.5",
)
_DEPTH = number(
    "depth",
    "Depth of the sources",
    "The depth of a source's hypocentre, unless its zone gives another.",
    (1, 700),
    unit="km",
    unset="the events' median, at least 10",
)
_PROBABILITY = number(
    "probability", "Probability", "The probability of exceedance, as a share: 0.1 for 10%.", (0.000001, 0.99), 0.1
)
_YEARS = number("years", "Years", "The number of years that the probability refers to.", (0.1, 100_000), 50)
_SHAKING = (
    _PROBABILITY,
    _YEARS,
    _MODEL,
    _VS30,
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
_WEAK_SOURCE = "from an uncertain source"
_FROM_PGA = Output("intensity_from_pga.tif", "Intensity from PGA, after Worden", "For the probability asked.", "MMI")


def _with_zoning_set(output: Output) -> tuple[Output, ...]:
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


HAZARD = Tool(
    name="hazard",
    title="Hazard from the scaling law (Mmax, PGA, intensity)",
    group=_GROUP,
    summary="Map each active cell's expected largest magnitude, and the strongest shaking that those give.",
    help=(
        "The probability belongs to each cell's magnitude, not to the shaking; for that, use psha. "
        f"{_ZONING_SET_TOO} Sources beyond the region count. {_RESEARCH}"
    ),
    caution=(
        "The probability belongs to each active cell's largest magnitude, not to the shaking. "
        "Shaking is the strongest that any cell's magnitude gives."
    ),
    parameters=(
        shared.CATALOG,
        Parameter(
            "usle",
            Kind.FOLDER,
            "Results of usle",
            "A, B and C are taken from this folder, and the events are selected as they were there.",
            unset="A, B and C are estimated",
        ),
        *(
            replace(parameter, unset="100, if some are deeper") if parameter.name == "max_depth" else parameter
            for parameter in shared.MAP_SELECTION
        ),
        replace(
            shared.CELL,
            help="The side of the cells that serve as sources. A larger cell has a larger expected magnitude.",
        ),
        *_SHAKING,
        _MAX_MAG,
        _DEPTH,
        replace(shared.CELL, name="site_cell", label="Cell size of the shaking", unset="--cell", advanced=True),
        number(
            "sigmas", "Standard deviations", "How far above the median the PGA is taken.", (-3, 3), 0, advanced=True
        ),
        number(
            "max_distance",
            "Reach of a source",
            "A site that has no source within this distance gets no value.",
            (10, 2000),
            400,
            unit="km",
            advanced=True,
        ),
        Parameter(
            "intensity_coefficients",
            Kind.NUMBERS,
            "Coefficients of intensity",
            "The coefficients a, b and c in I = a·M − b·lg R + c, where R is the hypocentral distance in km.",
            unset="1.5,3.5,3",
            minimum=-10,
            maximum=10,
            advanced=True,
        ),
        *(replace(parameter, advanced=True) for parameter in scaling.METHOD),
        shared.SEED,
        shared.THREADS,
        *shared.READING,
    ),
    outputs=(
        *_with_zoning_set(
            Output(
                "mmax.tif",
                "Expected largest magnitude",
                "In each active cell.",
                "magnitude",
                doubt="no estimate, or far above the magnitudes seen nearby",
                primary=True,
            )
        ),
        *_with_zoning_set(
            Output(
                "pga.tif",
                "PGA of the expected magnitudes",
                "The largest that any source gives.",
                "g",
                doubt=_WEAK_SOURCE,
                primary=True,
            )
        ),
        *_with_zoning_set(
            Output(
                "intensity.tif",
                "Intensity",
                "The largest that any source gives, by the equation of Shebalin and Blake.",
                "MSK-64",
                doubt=_WEAK_SOURCE,
                primary=True,
            )
        ),
        _FROM_PGA,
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
            "The cells without usable A, B and C, which were given their largest observed magnitude.",
            "1 = yes",
        ),
        Output("intensity_zones.gpkg", "Zones of intensity", "Whole degrees with their areas."),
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

PSHA = Tool(
    name="psha",
    title="Probabilistic hazard from λ and b",
    group=_GROUP,
    summary="Map the PGA that is exceeded with a probability, by Cornell's integral; and draw hazard curves at sites.",
    help=(
        "Every cell of the rate is a source, so map the rate on a wider area than the hazard. "
        f"{_ZONING_SET_TOO} {_RESEARCH}"
    ),
    caution=(
        "The probability belongs to the shaking: Cornell's integral over all sources and the scatter of ground motion."
    ),
    parameters=(
        shared.RATE,
        shared.B_MAP,
        replace(shared.REGION, help="Polygons. Every cell that they touch is mapped; sources outside still count."),
        shared.REGION_LAYER,
        replace(shared.EXTENT, unset="the rate's"),
        replace(shared.CELL, unset="the rate's"),
        *_SHAKING,
        replace(_MAX_MAG, unset="8"),
        replace(_DEPTH, unset="10"),
        *shared.SITES,
        replace(
            shared.MIN_MAG,
            help="Smaller events are left out of the integral.",
            unset="where the rate starts, and at least 4",
            section="options",
            advanced=True,
        ),
        shared.MC,
        shared.B_VALUE,
        number(
            "truncation",
            "Truncation",
            "The scatter of ground motion is cut off at this many standard deviations.",
            (0.1, 10),
            3,
            advanced=True,
        ),
        number(
            "max_distance",
            "Reach of a source",
            "A source counts at the sites within this distance of its epicentre.",
            (10, 2000),
            unit="km",
            unset="the model's range, up to 300",
            advanced=True,
        ),
        choice(
            "nrml",
            "Write the model for OpenQuake",
            "With auto, it is written if there are at most 50,000 sources.",
            ("auto", "yes", "no"),
            advanced=True,
        ),
        Parameter(
            "deep_rate",
            Kind.RASTER,
            "Rates of deep layers",
            (
                "A raster for each layer of deep events, such as lambda_layer2.tif. "
                "Its tags give the layer's depth, b and cap on magnitude."
            ),
            many=True,
        ),
        replace(
            _MODEL,
            name="deep_model",
            label="Ground-motion model of the deep layers",
            help="The model by which the events of the deep layers shake the ground.",
            default="bchydro2016-slab",
            advanced=True,
        ),
        shared.THREADS,
    ),
    outputs=(
        *_with_zoning_set(
            Output("pga.tif", "Probabilistic PGA", "Exceeded with the probability asked.", "g", primary=True)
        ),
        _FROM_PGA,
        Output("curves.csv", "Table of hazard curves", "At the sites, or else at the highest cell."),
        Output("hazard_curves.png", "Hazard curves", "The curves of the first ten sites."),
        Output("sites.gpkg", "PGA at the sites", "With --sites or --site.", primary=True, optional=True),
        Output(
            "source_model.xml",
            "Source model",
            "The sources in OpenQuake's format, NRML.",
            optional=True,
            only_with="nrml",
            only_for=("auto", "yes"),
        ),
        Output(
            "ground_motion.xml",
            "Its ground-motion models",
            "An OpenQuake logic tree.",
            optional=True,
            only_with="nrml",
            only_for=("auto", "yes"),
        ),
        shared.SUMMARY,
    ),
    results=(
        Result("sources", "Source cells"),
        Result("cells", "Cells mapped"),
        Result("pga_median", "Median PGA, g"),
        Result("pga_max", "Largest PGA, g"),
    ),
)

_UNIT = Parameter(
    "unit",
    Kind.CHOICE,
    "Unit of the map",
    "PGA and intensity are converted into each other as by Worden et al. (2012).",
    unset="the unit that the raster states",
    choices=("g", "percent-g", "m/s2", "cm/s2", "intensity", "magnitude"),
    advanced=True,
)
CHECK_HAZARD = Tool(
    name="check-hazard",
    title="Check a hazard map",
    group=_GROUP,
    summary="Test a map of Mmax, PGA or intensity against later earthquakes, against records, or against another map.",
    help=(
        "A miss is an event whose magnitude, or whose modelled shaking at the epicentre, exceeds the map there. "
        "Even a right map has misses, so their number is tested against the one that the map's own sources give. "
        "With observations, the places whose largest record exceeds the map are counted. "
        "The error diagram shows whether the map is high in the right places."
    ),
    parameters=(
        replace(shared.CATALOG, unset="none, with --observations or --other"),
        Parameter("map", Kind.RASTER, "Hazard map", "A raster of magnitude, PGA or intensity.", required=True),
        replace(shared.START, help="The first day.", unset="where the map's own events end, or the first observation"),
        shared.END,
        replace(shared.MIN_MAG, unset="6, or lower to leave enough events and expected misses"),
        replace(shared.MIN_DEPTH, unset="the map's"),
        replace(shared.MAX_DEPTH, unset="the map's, or 100"),
        *_AREA_OF_EVENTS,
        Parameter(
            "observations",
            Kind.POINTS,
            "Observations",
            (
                "Points with a recorded intensity or PGA, in place of a catalog. "
                "Their position and any time are found as in a catalog."
            ),
        ),
        replace(
            shared.REGION_LAYER,
            name="observations_layer",
            label="Observations' layer",
            help="The layer to use where their file holds several.",
            layer_of="observations",
        ),
        Parameter(
            "observed_field",
            Kind.COLUMN,
            "Field of the observations",
            "The field that holds the recorded intensity or PGA.",
            unset="intensity or pga",
            column_of="observations",
        ),
        replace(_UNIT, name="observed_unit", label="Unit of the observations", unset="from the field's name"),
        Parameter(
            "other",
            Kind.RASTER,
            "Second map",
            "A raster to subtract from the map, on any grid and in any coordinate system.",
        ),
        _UNIT,
        replace(_UNIT, name="other_unit", label="Unit of the second map"),
        number(
            "alert",
            "Level of alert",
            "Cells at or above this level are on alert. It is in g, intensity or magnitude, as the map is.",
            (0, 20),
            unset="the median of the tested values",
            advanced=True,
        ),
        replace(_MODEL, default=None, unset="the map's, or akkar2014", advanced=True),
        replace(
            _VS30,
            help="The Vs30 for which the shaking at the epicentres is modelled.",
            unset="the map's, or 760",
            advanced=True,
        ),
        replace(_PROBABILITY, default=None, unset="the one that the raster states", advanced=True),
        replace(_YEARS, default=None, unset="those that the raster states, or 50", advanced=True),
        *shared.READING,
    ),
    outputs=(
        Output(
            "outcomes.gpkg",
            "Outcomes",
            (
                "Each event or record beside the map. "
                "The field value_kind tells whether value is observed, modelled, or the catalog's magnitude. "
                "The field observed repeats value, of whatever kind."
            ),
            primary=True,
            optional=True,
        ),
        Output(
            "misses.csv",
            "Misses",
            "The events or records that exceed the map, the largest excess first.",
            optional=True,
        ),
        Output(
            "check.png", "Check", "The tested values against the mapped ones, and the error diagram.", optional=True
        ),
        Output(
            "error_diagram.csv",
            "Table of the error diagram",
            "For each level, the share of the area on alert and the share of the targets missed.",
            optional=True,
        ),
        Output(
            "difference.tif", "The map less the other", "In g, intensity or magnitude.", primary=True, optional=True
        ),
        Output(
            "distributions.png",
            "Both distributions",
            "Histograms by area of both maps, and of their difference.",
            optional=True,
        ),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("quantity", "Compared in", numeric=False),
        Result("events", "Events or records"),
        Result("unmapped", "Of those, where the map has no value"),
        Result("misses", "Misses"),
        Result("largest_miss", "Largest miss"),
        Result("mean_miss", "Mean miss"),
        Result("mean_margin", "Mean margin of the map"),
        Result("alert_share", "Share of the area on alert"),
        Result("area_skill", "Area skill (chance gives 0.5)"),
        Result("mean_difference", "Mean difference from the other map"),
        Result("share_higher", "Share of the area where the map is higher"),
        Result("value_kind", "Kind of the tested values", numeric=False),
        Result("expected_misses", "Misses that the map's own model expects"),
        Result("missed_sequences", "Sequences of earthquakes with a miss"),
        Result("places", "Places with observations"),
        Result("places_exceeded", "Of those, where the map was exceeded"),
        Result("expected_places", "Places where the map's own model expects that"),
        Result("p_value", "p-value of the number of misses"),
        shared.CHECKS_FAILED,
    ),
)
