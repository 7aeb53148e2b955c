"""Tools of the Unified Scaling Law."""

from dataclasses import replace

from . import shared
from .model import Kind, Output, Parameter, Result, Tool, integer, number

_A_UNIT = "lg events/year"
_ERROR_HELP = (
    "One standard error: sampling, clustering and orientation for unbiased, the spread over rotations for published."
)
_DOUBT = "error above 0.15, one sequence rules, or no event in the cell"
_MAIN_SHOCKS = Parameter(
    "main_shocks",
    Kind.FLAG,
    "Main shocks only",
    "Decluster first, by the default method of decluster, and fit the law to the largest event of each cluster.",
    default=False,
)

USLE = Tool(
    name="usle",
    title="Unified Scaling Law maps (A, B, C)",
    group="Scaling laws",
    summary="Map A, B and C of the Unified Scaling Law for Earthquakes.",
    help="The law is lg N = A + B·(5 − M) + C·lg L, "
    "where N is the yearly number of events within 0.25 of magnitude M "
    "in a seismically active square of side L degrees. "
    "A is the activity, B the balance of small and large events, and C the fractal dimension of the epicentres. "
    "Each cell is estimated from a square window centred on it.\n\n"
    "Only the catalog is needed: the rest is chosen from it and reported. "
    "Do give a start date if the catalog's early years are thinly recorded, or A comes out too low.",
    caution="The law is lg N = A + B·(5 − M) + C·lg L, "
    "for the yearly number of events of magnitude M in an active square of side L degrees. "
    "In a cell that holds no event, the values describe the window and not the cell.",
    parameters=(
        shared.CATALOG,
        shared.START,
        shared.END,
        shared.MIN_MAG,
        shared.MIN_DEPTH,
        shared.MAX_DEPTH,
        shared.REGION,
        shared.REGION_LAYER,
        shared.EXTENT,
        shared.CELL,
        Parameter(
            "window",
            Kind.NUMBER,
            "Window size",
            "The side of the square round each cell, in degrees of arc (111.195 km).",
            unset="the smallest at which most windows hold enough events",
            unit="°",
            minimum=0.001,
            maximum=60,
        ),
        Parameter(
            "estimator",
            Kind.CHOICE,
            "Estimator",
            "published is the algorithm of Kossobokov and Nekrasova (2004), whose B and C come out low; "
            "unbiased corrects it and leaves out magnitudes that are incomplete in a window.",
            default="unbiased",
            choices=("unbiased", "published"),
        ),
        Parameter(
            "levels",
            Kind.INTEGER,
            "Levels",
            "How many sizes of square are counted, from the window down, each half the last.",
            unset="5, or fewer if the coordinates are coarsely rounded",
            minimum=2,
            maximum=9,
            advanced=True,
        ),
        Parameter(
            "rotations",
            Kind.INTEGER,
            "Rotations",
            "How many random turns of the window are averaged.",
            default=100,
            minimum=1,
            maximum=10_000,
            advanced=True,
        ),
        Parameter(
            "mag_edges",
            Kind.NUMBERS,
            "Edges of the magnitude bins",
            "Rising magnitudes, such as 4,4.75,5.25,5.75,6.25,6.75. Events from the last one up are in no bin.",
            unset="steps of 0.5 from the minimum magnitude",
            minimum=-5,
            maximum=12,
            advanced=True,
        ),
        Parameter(
            "level_ratio",
            Kind.NUMBER,
            "Least ratio between levels",
            "Keep a count only if that of the next coarser level is more than so many times it. "
            "The paper's value of 2 forces C above 1.",
            unset="no such rule",
            minimum=1,
            maximum=4,
            advanced=True,
        ),
        Parameter(
            "all_cells",
            Kind.FLAG,
            "Also map cells that hold no event",
            "Estimate every cell whose window supports a fit. "
            "Those without an event are hatched, since the law is stated for seismically active ones only.",
            default=False,
            advanced=True,
        ),
        _MAIN_SHOCKS,
        shared.SEED,
        shared.THREADS,
        *shared.READING,
    ),
    outputs=(
        Output(
            "A.tif",
            "A: activity at M 5 in a 1° square",
            "The law's constant.",
            _A_UNIT,
            doubt=_DOUBT,
            primary=True,
        ),
        Output(
            "B.tif",
            "B: magnitude slope",
            "Like the Gutenberg–Richter b.",
            "per magnitude unit",
            doubt=_DOUBT,
            primary=True,
        ),
        Output(
            "C.tif",
            "C: fractal dimension",
            "1 on a line, 2 on a plane.",
            "dimensionless",
            doubt=_DOUBT,
            primary=True,
        ),
        Output("A_error.tif", "Error of A", _ERROR_HELP, _A_UNIT),
        Output("B_error.tif", "Error of B", _ERROR_HELP, "per magnitude unit"),
        Output("C_error.tif", "Error of C", _ERROR_HELP, "dimensionless"),
        Output("events.tif", "Events in the window", "A mean over rotations; also where no fit was made.", "events"),
        Output("min_mag.tif", "Lowest magnitude fitted", "Raised where small events are missing.", "magnitude"),
        Output("misfit.tif", "Misfit of the law", "Root mean square of lg N about the fit.", "lg units"),
        Output(
            "sequence_share.tif",
            "Share of events in the largest burst",
            "The share of the window's events in its busiest twentieth of the period. "
            "Above a third, one sequence rules.",
            "share of events",
        ),
        Output(
            "active.tif",
            "Cells that hold an event",
            "Where it is 0, A, B and C describe the window and not the cell.",
            "1 = yes",
            optional=True,
            only_with="all_cells",
        ),
        Output("diagnostics.png", "Diagnostics", "Completeness, yearly counts, three fits and the histograms."),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("events", "Events selected"),
        Result("years", "Years"),
        Result("nodes", "Cells tried"),
        Result("nodes_estimated", "Cells with an estimate"),
        Result("nodes_ruled_by_sequence", "Estimates ruled by one sequence"),
        Result("nodes_without_events", "Estimates in cells without events"),
        Result("a_median", "Median A"),
        Result("b_median", "Median B"),
        Result("c_median", "Median C"),
    ),
)

# The settings of the estimator, which other tools that fit the law take too.
METHOD = tuple(
    USLE.parameter(name) for name in ("window", "estimator", "levels", "rotations", "mag_edges", "level_ratio")
)

DEMO = Tool(
    name="demo",
    title="Example: Japan",
    group="Getting started",
    summary="Map A, B and C for Japan from the bundled catalog.",
    help="Runs usle on the U.S. Geological Survey's ComCat catalog round Japan, 1973 to 2024, down to 100 km.",
    parameters=(),
    outputs=tuple(output for output in USLE.outputs if not output.only_with),
    results=USLE.results,
)

_B = replace(shared.B_VALUE, label="B", help="The magnitude slope.", unset="estimated")
_C = number("fractal_dimension", "C", "The fractal dimension.", (0.1, 3), unset="estimated", advanced=True)
_SELECTION_WITHOUT_AREA = (shared.START, shared.END, shared.MIN_MAG, shared.MIN_DEPTH, shared.MAX_DEPTH)

USLE_SITES = Tool(
    name="usle-sites",
    title="Unified Scaling Law at sites",
    group=USLE.group,
    summary="Find A, B and C at points such as towns, also in sliding spans of time.",
    help="The law is fitted in a window round each site. "
    "The area factor is (size of a region/size of a town)^(2 − C). "
    "Scaling a region's rate of earthquakes down by area underestimates a town's rate by that factor.",
    parameters=(
        shared.CATALOG,
        *shared.SITES,
        number(
            "span",
            "Sliding span",
            "The law is also fitted in 24 spans of this length, spread evenly over the period.",
            (0.01, 10_000),
            unit="years",
            unset="a quarter of the period",
        ),
        number(
            "region_size",
            "Size of a region",
            "The side of the region in the area factor.",
            (1, 10_000),
            400,
            unit="km",
            advanced=True,
        ),
        number(
            "town_size",
            "Size of a town",
            "The side of the town in the area factor.",
            (0.1, 1000),
            40,
            unit="km",
            advanced=True,
        ),
        *_SELECTION_WITHOUT_AREA,
        *METHOD,
        _MAIN_SHOCKS,
        shared.SEED,
        shared.THREADS,
        *shared.READING,
    ),
    outputs=(
        Output("sites.gpkg", "C at the sites", "A, B, C and the area factor, with their errors.", primary=True),
        Output("coefficients.csv", "Table of the sites", "A, B, C and the area factor, with their errors."),
        Output("fits.png", "Fits", "The counts and the fitted law at the first 24 sites."),
        Output("history.csv", "Table through time", "A, B and C for each site and span."),
        Output(
            "through_time.png",
            "A, B and C through time",
            "The coefficients of the first eight sites, through time and against each other.",
            optional=True,
        ),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("events", "Events selected"),
        Result("sites_estimated", "Sites with an estimate"),
        Result("sites_ruled_by_sequence", "Sites ruled by one sequence"),
    ),
)

CONTROL_PARAMETER = Tool(
    name="control-parameter",
    title="Control parameter η through time",
    group=USLE.group,
    summary="Follow η round a site, and find its stable levels and their changes at strong events.",
    help="η = τ·10^(B(5 − M))·L^C, for successive events τ days and L degrees apart. "
    "A level within 80–120% of the one before counts as unchanged. "
    "A change of network or of magnitude scale also changes the level.",
    parameters=(
        shared.CATALOG,
        replace(shared.SITE, unset="the busiest place"),
        number(
            "radius",
            "Radius",
            "The events within this distance of the site are used; 278 km is 2.5° of arc.",
            (1, 3000),
            278,
            unit="km",
        ),
        *_SELECTION_WITHOUT_AREA,
        number(
            "strong_mag",
            "Strong events from",
            "The change of level is listed for events from this magnitude up.",
            (-5, 10),
            unset="0.8 below the largest event",
        ),
        integer(
            "average",
            "Events in the moving mean",
            "It is also the fewest events that a level may have.",
            (5, 5000),
            50,
            advanced=True,
        ),
        _B,
        _C,
        *shared.READING,
    ),
    outputs=(
        Output("control.png", "η through time", "The control parameter with its stable levels and the strong events."),
        Output("eta.csv", "Table of η", "The value of lg η and its moving mean at each event."),
        Output("periods.csv", "Levels", "Every level; one that lasts at least 2% of the time is stable."),
        Output("changes.csv", "Changes at strong events", "The stable levels before and after each strong event."),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("events", "Events"),
        Result("b", "B"),
        Result("c", "C"),
        Result("stable_periods", "Stable periods"),
    ),
)

WAITING_TIMES = Tool(
    name="waiting-times",
    title="Collapse of waiting times",
    group=USLE.group,
    summary="Test whether waiting times in cells of every size and magnitude follow one curve.",
    help="Times T between events of M or more in cells of side L are rescaled to T·L^C·10^(B(5 − M)). "
    "The distance of two curves is the largest difference of their cumulative shares: "
    "0 if they coincide, 1 if they do not overlap.",
    parameters=(
        shared.CATALOG,
        *(shared.MIN_MAG if parameter.name == "min_mag" else parameter for parameter in shared.SELECTION),
        Parameter(
            "sides",
            Kind.NUMBERS,
            "Sides of the cells",
            "The sizes of square cell to compare, in degrees of arc.",
            unset="three sizes, up to an eighth of the width of the catalog",
            minimum=0.0001,
            maximum=60,
        ),
        Parameter(
            "thresholds",
            Kind.NUMBERS,
            "Thresholds",
            "The lowest magnitude of each curve.",
            unset="three magnitudes 0.5 apart, from the minimum magnitude up",
            minimum=-5,
            maximum=10,
        ),
        _B,
        _C,
        *shared.READING,
    ),
    outputs=(
        Output("collapse.png", "Collapse", "The distributions of waiting times before and after rescaling."),
        Output("curves.csv", "Table of the curves", "The density of the rescaled times for each side and threshold."),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("events", "Events"),
        Result("curves", "Curves"),
        Result("distance_unscaled", "Mean distance before rescaling"),
        Result("distance", "Mean distance after it"),
        Result("distance_max", "Largest distance after it"),
    ),
)
