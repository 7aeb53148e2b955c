"""Tools of seismic hazard."""

from dataclasses import replace

from . import scaling, shared
from .model import Kind, Output, Parameter, Result, Tool, choice, number

_GROUP = "Hazard"
_RESEARCH = "These are research maps, not a building code's. Magnitudes are taken as Mw."
_MODEL = choice(
    "model",
    "Ground-motion model",
    "Akkar's forms are epicentral, hypocentral and Joyner–Boore; Atkinson–Boore is for stable crust, BC Hydro for "
    "subduction.",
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
    "vs30", "Vs30", "Everywhere, or where its map has no value.", (50, 5000), unit="m/s", unset="760 without a map"
)
_MAX_MAG = number(
    "max_mag", "Cap on magnitude", "Where no zone gives one.", (3, 10), unset="the largest magnitude plus 0.5"
)
_DEPTH = number(
    "depth",
    "Depth of the sources",
    "Where no zone gives one.",
    (1, 700),
    unit="km",
    unset="the events' median, at least 10",
)
_SHAKING = (
    number("probability", "Probability", "Of exceedance, as a share: 0.1 for 10%.", (0.000001, 0.99), 0.1),
    number("years", "Years", "The time that the probability is for.", (0.1, 100_000), 50),
    _MODEL,
    _VS30,
    Parameter("vs30_map", Kind.RASTER, "Map of Vs30", "In m/s, on any grid."),
    replace(
        shared.ZONES[0],
        help="Polygons with any of the fields model, depth_km, mechanism and max_mag, such as those of tail.",
    ),
    *shared.ZONES[1:],
    choice("mechanism", "Mechanism", "Where no zone gives one.", ("strike-slip", "normal", "reverse"), advanced=True),
    choice(
        "rupture",
        "Ruptures",
        "For models that measure to the rupture: vertical planes of any strike, or points.",
        ("finite", "point"),
        advanced=True,
    ),
)
_WEAK_SOURCE = "from an uncertain source"
_FROM_PGA = Output("intensity_from_pga.tif", "Intensity from PGA, after Worden", "For the probability asked.", "MMI")


def _zoning_set(output: Output) -> tuple[Output, ...]:
    others = (
        Output(f"{output.name}_{own}in50.tif", f"{output.label}, {own}% in 50 years", "Of the zoning set.", output.unit)
        for own in (10, 5, 1)
    )
    return (output, *others)


HAZARD = Tool(
    name="hazard",
    title="Hazard from the scaling law (Mmax, PGA, intensity)",
    group=_GROUP,
    summary="Map each active cell's expected largest magnitude, and the strongest shaking that those give.",
    help="The probability belongs to each cell's magnitude, not to the shaking; for that, use psha. Maps for 10, 5 "
    "and 1% "
    f"in 50 years are always written too. Sources beyond the region count. {_RESEARCH}",
    caution="The probability belongs to each active cell's largest magnitude, not to the shaking. Shaking is the "
    "strongest that any cell's magnitude gives.",
    parameters=(
        shared.CATALOG,
        Parameter(
            "usle",
            Kind.FOLDER,
            "Results of usle",
            "Its selection of events is used too.",
            unset="A, B and C are estimated",
        ),
        *(
            replace(own, unset="100, if some are deeper") if own.name == "max_depth" else own
            for own in shared.MAP_SELECTION
        ),
        replace(shared.CELL, help="The side of a source. Larger cells expect larger magnitudes."),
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
            "Sites with none in reach get no value.",
            (10, 2000),
            400,
            unit="km",
            advanced=True,
        ),
        Parameter(
            "intensity_coefficients",
            Kind.NUMBERS,
            "Coefficients of intensity",
            "a, b and c of I = a·M − b·lg R + c.",
            unset="1.5,3.5,3",
            minimum=-10,
            maximum=10,
            advanced=True,
        ),
        *(replace(own, advanced=True) for own in scaling.METHOD),
        shared.SEED,
        shared.THREADS,
        *shared.READING,
    ),
    outputs=(
        *_zoning_set(
            Output(
                "mmax.tif",
                "Expected largest magnitude",
                "In each active cell.",
                "magnitude",
                doubt="no estimate, or far above the magnitudes seen nearby",
                primary=True,
            )
        ),
        *_zoning_set(
            Output(
                "pga.tif",
                "PGA of the expected magnitudes",
                "The largest that any source gives.",
                "g",
                doubt=_WEAK_SOURCE,
                primary=True,
            )
        ),
        *_zoning_set(
            Output("intensity.tif", "Intensity", "By Shebalin and Blake.", "MSK-64", doubt=_WEAK_SOURCE, primary=True)
        ),
        _FROM_PGA,
        Output("source_magnitude.tif", "Magnitude of the controlling source", "For PGA.", "magnitude"),
        Output("source_distance.tif", "Distance of the controlling source", "To its cell.", "km"),
        Output("observed.tif", "The observed magnitude stands in", "Where there is no estimate.", "1 = yes"),
        Output("intensity_zones.gpkg", "Zones of intensity", "Whole degrees with their areas."),
        Output("areas.csv", "Areas by intensity", "For each probability."),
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
    help="Every cell of the rate is a source, so map the rate on a wider area than the hazard. Maps for 10, 5 and 1% "
    "in "
    f"50 years are always written too. {_RESEARCH}",
    caution="The probability belongs to the shaking: Cornell's integral over all sources and the scatter of ground "
    "motion.",
    parameters=(
        shared.RATE,
        shared.B_MAP,
        replace(
            shared.REGION, help="Polygons. Cells whose centres lie inside are mapped; sources outside still count."
        ),
        shared.REGION_LAYER,
        replace(shared.EXTENT, unset="the rate's"),
        replace(shared.CELL, unset="the rate's"),
        *_SHAKING,
        replace(_MAX_MAG, unset="8"),
        replace(_DEPTH, unset="10"),
        *shared.SITES,
        replace(
            shared.MIN_MAG,
            help="Smaller events shake nothing.",
            unset="where the rate starts, and at least 4",
            section="options",
            advanced=True,
        ),
        shared.MC,
        shared.B_VALUE,
        number("truncation", "Truncation", "Of the scatter, in standard deviations.", (0.1, 10), 3, advanced=True),
        number(
            "max_distance",
            "Reach of a source",
            "From its epicentre.",
            (10, 2000),
            unit="km",
            unset="the model's range, up to 300",
            advanced=True,
        ),
        choice(
            "nrml",
            "Write the model for OpenQuake",
            "auto does so for up to 50,000 sources.",
            ("auto", "yes", "no"),
            advanced=True,
        ),
        shared.THREADS,
    ),
    outputs=(
        *_zoning_set(Output("pga.tif", "Probabilistic PGA", "Exceeded with the probability asked.", "g", primary=True)),
        _FROM_PGA,
        Output("curves.csv", "Table of hazard curves", "At the sites, or else at the highest cell."),
        Output("hazard_curves.png", "Hazard curves", "Of the first ten sites."),
        Output("sites.gpkg", "PGA at the sites", "With --sites or --site.", primary=True, optional=True),
        Output(
            "source_model.xml",
            "Source model",
            "OpenQuake NRML.",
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
    "PGA and intensity are converted after Worden.",
    unset="its tag",
    choices=("g", "percent-g", "m/s2", "cm/s2", "intensity", "magnitude"),
    advanced=True,
)
CHECK_HAZARD = Tool(
    name="check-hazard",
    title="Check a hazard map",
    group=_GROUP,
    summary="Test a map of Mmax, PGA or intensity against later earthquakes, against records, or against another map.",
    help="A miss is an event whose magnitude, or whose modelled shaking at the epicentre, exceeds the map there. "
    "Epicentres are where shaking is strongest, so even a right probabilistic map has misses; the error diagram shows "
    "whether the map is high in the right places.",
    parameters=(
        replace(shared.CATALOG, unset="none, with --observations or --other"),
        Parameter("map", Kind.RASTER, "Hazard map", "Of magnitude, PGA or intensity.", required=True),
        replace(shared.START, help="The first day.", unset="where the map's own events end"),
        shared.END,
        replace(shared.MIN_MAG, unset="6, or lower to leave 20 events"),
        replace(shared.MAX_DEPTH, unset="the map's, or 100"),
        *shared.SELECTION[4:],
        Parameter(
            "observations",
            Kind.POINTS,
            "Observations",
            "Points with a recorded intensity or PGA, in place of a catalog.",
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
            "It holds the values.",
            unset="intensity or pga",
            column_of="observations",
        ),
        replace(_UNIT, name="observed_unit", label="Unit of the observations", unset="from the field's name"),
        Parameter("other", Kind.RASTER, "Second map", "On any grid, in any coordinate system."),
        _UNIT,
        replace(_UNIT, name="other_unit", label="Unit of the second map"),
        number(
            "alert",
            "Level of alert",
            "In g, intensity or magnitude.",
            (0, 20),
            unset="the median of what was observed",
            advanced=True,
        ),
        replace(_MODEL, default=None, unset="the map's, or akkar2014", advanced=True),
        replace(_VS30, help="At the epicentres.", unset="the map's, or 760", advanced=True),
        *shared.READING,
    ),
    outputs=(
        Output("outcomes.gpkg", "Outcomes", "Each event or record beside the map.", primary=True, optional=True),
        Output("misses.csv", "Misses", "The largest first.", optional=True),
        Output("check.png", "Check", "Observed against mapped, and the error diagram.", optional=True),
        Output("error_diagram.csv", "Table of the error diagram", "By level.", optional=True),
        Output(
            "difference.tif", "The map less the other", "In g, intensity or magnitude.", primary=True, optional=True
        ),
        Output("distributions.png", "Both distributions", "By area.", optional=True),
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
    ),
)
