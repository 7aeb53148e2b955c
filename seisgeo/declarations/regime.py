"""Tools of the seismic regime: maps of λ and b, their tests, and simulation."""

from dataclasses import replace

from . import shared
from .catalogs import EXPORT, FILES, OVERVIEW
from .clustering import DIMENSION, GROUP
from .model import Kind, Output, Parameter, Result, Tool, choice, flag, integer, number

MAX_LAYERS = 4
COMPLETENESS = Parameter(
    "completeness",
    Kind.TEXT,
    "Completeness table",
    "Years with the magnitudes that are complete from them, such as 1900:6.5,1964:5,1990:3.5.",
    unset="found from the main shocks; one level if --start and --min-mag are both given",
    advanced=True,
    section="events",
)
FAULTS = Parameter("faults", Kind.LINES, "Faults", "Traces, from which the method best learns where events gather.")
FAULTS_LAYER = replace(
    shared.REGION_LAYER,
    name="faults_layer",
    label="Faults' layer",
    help="The layer to use where their file holds several.",
    layer_of="faults",
)
_RATES_OF_LAYERS = tuple(
    Output(
        f"lambda_layer{number}.tif",
        f"λ of depth layer {number}",
        "With the margin. Its depth, b and cap are in the tags depth_km, b_regional and max_mag.",
        "events/cell/year",
        optional=True,
        only_with="depth_layers" if number > 1 else "",
    )
    for number in range(1, MAX_LAYERS + 1)
)
_B_OF_LAYERS = tuple(
    replace(
        rate,
        file=f"b_layer{number}.tif",
        label=f"b of depth layer {number}",
        help="With the margin.",
        unit="per magnitude unit",
    )
    for number, rate in enumerate(_RATES_OF_LAYERS, start=1)
)

REGIME = Tool(
    name="regime",
    title="Rate and b maps (λ, b)",
    group=GROUP,
    summary="Map the yearly rate λ and the b-value from a declustered catalog.",
    help=(
        "Each magnitude counts over the years in which it is complete, after Weichert (1980). "
        "mean-position is the method of Shebalin et al. (2024): "
        "events are counted in circles, scaled to a cell by their fractal dimension, "
        "and moved to their mean position. "
        "centre leaves them at the circle's centre. "
        "adaptive smooths each event by the distance to its neighbours. "
        "best also learns from smaller events and from faults, and is the one to use for forecasts."
    ),
    caution=(
        "λ is the yearly number of main shocks from Mc up in a cell, and b the slope of their magnitudes. "
        "Aftershocks are left out, unless the map says that they are counted."
    ),
    parameters=(
        shared.CATALOG,
        *shared.MAP_SELECTION,
        COMPLETENESS,
        replace(
            COMPLETENESS,
            name="pattern_completeness",
            label="Completeness table for the pattern",
            help="A second table, of the main shocks that say where the rate lies. "
            "The first still says how high it is.",
            unset="the first table",
        ),
        replace(shared.CELL, unset="0.1°, or coarser for a very large map"),
        choice(
            "method",
            "Method",
            "How the events are spread over the cells.",
            ("mean-position", "centre", "adaptive", "best"),
        ),
        choice(
            "count",
            "Events to count",
            "given takes the catalog to be declustered. "
            "main-shocks reads the roles in the catalog.gpkg of decluster, or else declusters. "
            "all does so too, and then raises the rates to count foreshocks and aftershocks.",
            ("given", "main-shocks", "all"),
        ),
        replace(FAULTS, advanced=True),
        FAULTS_LAYER,
        Parameter(
            "depth_layers",
            Kind.NUMBERS,
            "Bounds of depth layers",
            "Up to three depths, such as 50,100,200. Each layer gets its own rate and b.",
            unset="one layer",
            unit="km",
            minimum=1,
            maximum=700,
            advanced=True,
        ),
        number(
            "margin",
            "Margin round the map",
            "The rasters of the depth layers reach so far beyond the map, to serve as the sources of its hazard.",
            (0, 1000),
            0,
            unit="km",
            advanced=True,
        ),
        choice(
            "fit_on",
            "Fit the model on",
            "Where the regional b, the smoothing and the total rate are fitted. "
            "With catalog, all selected events count, and the model does not depend on the map.",
            ("map", "catalog"),
            advanced=True,
        ),
        number(
            "radius",
            "Radius for λ",
            "The events within this distance of a cell's centre are counted.",
            (1, 2000),
            unit="km",
            unset="100",
            advanced=True,
        ),
        number(
            "b_radius",
            "Radius for b",
            "b is estimated from the events within this distance, if there are at least 50.",
            (1, 3000),
            unit="km",
            unset="200",
            advanced=True,
        ),
        replace(DIMENSION, advanced=True),
        integer(
            "neighbours",
            "Neighbours",
            "The method adaptive smooths each event over the distance to its k-th nearest neighbour; this is k.",
            (1, 200),
            2,
            advanced=True,
        ),
        flag("keep_total", "Keep the method's total", "Do not rescale to the observed rate.", advanced=True),
        number(
            "max_mag",
            "Upper bound of magnitude",
            "The estimate of b takes it that no magnitude can exceed this.",
            (0, 12),
            unset="the largest near the map plus 0.5",
            advanced=True,
        ),
        choice(
            "csep",
            "Write a CSEP forecast",
            "With auto, forecast.dat is written if it has at most 5 million rows.",
            ("auto", "yes", "no"),
            advanced=True,
        ),
        number(
            "forecast_years",
            "Years of the CSEP forecast",
            "forecast.dat gives the number of events that is expected in so many years.",
            (0.001, 10_000),
            1,
            advanced=True,
        ),
        shared.SEED,
        shared.THREADS,
        *shared.READING,
    ),
    outputs=(
        Output(
            "lambda.tif",
            "λ: rate of M ≥ Mc",
            "Mc is in the tag mc.",
            "events/cell/year",
            doubt="under 5 events in the circle",
            primary=True,
        ),
        Output(
            "b_value.tif",
            "b-value",
            "The likeliest, after Bender and Weichert.",
            "per magnitude unit",
            doubt="regional b, or error above 0.15",
            primary=True,
        ),
        Output(
            "b_error.tif",
            "Error of b",
            "One standard error. Where the regional b stands in, this is the error of the regional b.",
            "per magnitude unit",
        ),
        Output(
            "events.tif",
            "Events in the circle for λ",
            "The number of events in the circle round the cell's centre.",
            "events",
        ),
        Output(
            "b_events.tif",
            "Events in the circle for b",
            "The number of events in the circle round the cell's centre.",
            "events",
        ),
        Output(
            "b_regional.tif",
            "Regional b stands in",
            "The cells whose circles hold too few events for a local b.",
            "1 = yes",
        ),
        *_RATES_OF_LAYERS,
        *_B_OF_LAYERS,
        Output(
            "rates.csv",
            "Numbers by magnitude",
            "The main shocks on the map at or above each magnitude in their complete years: observed, and expected.",
        ),
        Output(
            "rates.png",
            "The model against the catalog",
            "The years in which each magnitude counts, and the numbers of main shocks beside the model's.",
        ),
        Output("checks.png", "Checks", "The observed and rebuilt recurrence graphs, and the L-test."),
        Output(
            "forecast.dat",
            "CSEP forecast",
            "Expected numbers of events in magnitude bins of 0.1, from the true magnitude that is rounded to Mc.",
            optional=True,
            only_with="csep",
            only_for=("auto", "yes"),
        ),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        shared.CHECKS_FAILED,
        Result("events", "Events inside the map"),
        Result("years", "Years"),
        Result("mc", "Mc"),
        Result("completeness", "Completeness table", numeric=False),
        Result("rate", "Events a year in all cells"),
        Result("rate_ratio", "The method's total over the observed, before rescaling"),
        Result("b_regional", "Regional b"),
        Result("b_reconstructed", "b rebuilt from the cells"),
        Result("l_test", "L-test quantile (under 0.05 fails)"),
    ),
)

EVALUATE = Tool(
    name="evaluate",
    title="Test a rate forecast",
    group=GROUP,
    summary="Test a map of rates, or a CSEP forecast, against a catalog.",
    help=(
        "The N, L, S and M tests of the CSEP, and the information gain over an even spread or over a second model. "
        "Use years that the forecast has not seen, and decluster them if it was made from a declustered catalog."
    ),
    parameters=(
        shared.CATALOG,
        replace(shared.RATE, help="Events a year in each cell, such as lambda.tif; or a CSEP gridded forecast."),
        shared.B_MAP,
        shared.START,
        shared.END,
        replace(shared.MIN_MAG, unset="the forecast's lowest"),
        shared.MIN_DEPTH,
        shared.MAX_DEPTH,
        replace(shared.REGION, help="Polygons. Only the cells that they touch are tested."),
        shared.REGION_LAYER,
        replace(shared.EXTENT, help="Only the cells whose centres lie inside are tested.", unset=""),
        replace(
            shared.RATE,
            name="other_rate",
            label="Second model's rate",
            help="A second map of rates or CSEP forecast, to compare the first with.",
            required=False,
        ),
        replace(shared.B_MAP, name="other_b_map", label="Second model's b"),
        shared.MC,
        shared.B_VALUE,
        number(
            "forecast_years",
            "Years of a CSEP forecast",
            "The period that the forecast was made for. Its numbers are scaled to the period tested.",
            (0.001, 10_000),
            unset="the period tested",
            advanced=True,
        ),
        integer(
            "simulations",
            "Simulations",
            "The number of catalogs that are simulated for each of the L, S and M tests.",
            (10, 1_000_000),
            1000,
            advanced=True,
        ),
        shared.SEED,
        shared.THREADS,
        *shared.READING,
    ),
    outputs=(Output("tests.png", "Tests", "Simulated and observed values."), shared.REJECTED, shared.SUMMARY),
    results=(
        shared.CHECKS_FAILED,
        Result("events", "Events observed"),
        Result("expected_events", "Events expected"),
        Result("n_test", "N-test, the smaller tail (under 0.025 fails)"),
        Result("n_test_at_least", "Chance of at least so many"),
        Result("n_test_at_most", "Chance of at most so many"),
        Result("l_test", "L-test quantile (under 0.05 fails)"),
        Result("s_test", "S-test quantile"),
        Result("m_test", "M-test quantile"),
        Result("l_log_likelihood", "Log-likelihood"),
        Result("failed", "Tests failed", numeric=False),
        Result("information_gain", "Gain over an even spread, nats an event"),
        Result("information_gain_low", "Its 95% interval, from"),
        Result("information_gain_high", "Its 95% interval, to"),
        Result("gain_over_other", "Gain over the second model, nats an event"),
        Result("gain_over_other_low", "That gain's 95% interval, from"),
        Result("gain_over_other_high", "That gain's 95% interval, to"),
    ),
)

SIMULATE = Tool(
    name="simulate",
    title="Simulate a catalog",
    group=GROUP,
    summary="Draw a catalog from maps of λ and b, or on a set of known dimension.",
    help=(
        "Background events are Poisson, at 10 km depth. "
        "Aftershocks have an exponentially distributed productivity and Omori times. "
        "The fields true_parent and true_background hold the truth. "
        "At most 10 million events are drawn."
    ),
    parameters=(
        replace(shared.RATE, required=False),
        shared.B_MAP,
        Parameter(
            "set",
            Kind.CHOICE,
            "Set of known dimension",
            "The epicentres are spread evenly over this set, in place of a map of rates.",
            unset="plane, without --rate",
            choices=("plane", "line", "koch", "carpet", "ring-carpet", "triangle", "cross", "dust"),
        ),
        number("years", "Years", "The catalog's length.", (0.001, 250_000), 50),
        flag("aftershocks", "Add aftershocks", "Aftershocks have aftershocks in turn."),
        replace(
            shared.MIN_MAG,
            help="The lowest magnitude that is drawn.",
            unset="the rate's Mc, or 4 on a set",
            section="options",
        ),
        number(
            "max_mag", "Maximum magnitude", "The Gutenberg–Richter law is cut off at this magnitude.", (-4, 10), 8.5
        ),
        replace(shared.B_VALUE, unset="the rate's regional b, or 1 on a set"),
        shared.MC,
        integer(
            "events",
            "Events on a set",
            "The number of background events, to which any aftershocks are added.",
            (1, 10_000_000),
            5000,
            advanced=True,
        ),
        Parameter("centre", Kind.POINT, "Centre of a set", "Longitude and latitude.", unset="0,0", advanced=True),
        number("side", "Side of a set", "In degrees of arc.", (0.001, 60), 12, unit="°", advanced=True),
        Parameter("start", Kind.DATE, "Start date", "The first day.", default="2000-01-01", advanced=True),
        number(
            "delta_m",
            "Rounding of magnitudes",
            "The step that magnitudes are rounded to; 0 leaves them unrounded.",
            (0, 1),
            0.1,
            advanced=True,
        ),
        number(
            "productivity",
            "Productivity",
            "The mean number of direct aftershocks within 2 of an event's magnitude.",
            (0, 100),
            unset="4, or less where a low b would keep sequences from ending",
            advanced=True,
        ),
        number(
            "omori_p",
            "Omori's p",
            "The rate of aftershocks falls with time t as 1/(t + c)^p.",
            (1.01, 3),
            1.2,
            advanced=True,
        ),
        number(
            "omori_c",
            "Omori's c",
            "The time after an event for which the rate of its aftershocks hardly falls.",
            (0.0001, 10),
            0.01,
            unit="days",
            advanced=True,
        ),
        shared.SEED,
        EXPORT,
    ),
    outputs=(*FILES, OVERVIEW, shared.SUMMARY),
    results=(
        Result("events", "Events"),
        Result("background_events", "Background events"),
        Result("max_magnitude", "Largest magnitude"),
    ),
)
