"""Tools that prepare and examine catalogs."""

from dataclasses import replace

from . import shared
from .model import Kind, Output, Parameter, Result, Tool

_GROUP = "Catalogs"
EXPORT = Parameter(
    "export",
    Kind.CHOICE,
    "Also write for another program",
    "hmtk for OpenQuake, csep for pyCSEP, or zmap.",
    unset="none",
    choices=("hmtk", "csep", "zmap", "all"),
)


def _exported(file: str, label: str, choice: str) -> Output:
    """The file that ``--export`` writes for this choice."""
    return Output(file, label, "With --export.", optional=True, only_with="export", only_for=(choice, "all"))


FILES = (
    shared.EVENTS,
    _exported("hmtk.csv", "Catalog for OpenQuake", "hmtk"),
    _exported("csep.csv", "Catalog for pyCSEP", "csep"),
    _exported("zmap.dat", "Catalog for ZMAP", "zmap"),
)
FIGURES = (
    Result("events", "Events"),
    Result("first_time", "First event (UTC)", numeric=False),
    Result("last_time", "Last event (UTC)", numeric=False),
    Result("min_magnitude", "Smallest magnitude"),
    Result("max_magnitude", "Largest magnitude"),
    Result("rejected", "Rows left out"),
    Result("not_earthquakes", "Of those, blasts and other non-earthquakes"),
    Result("not_selected", "Events outside the selection"),
)
OVERVIEW = Output("catalog.png", "Overview", "Epicentres, magnitudes through time, and counts by magnitude and depth.")

CATALOG = Tool(
    name="catalog",
    title="Read and clean a catalog",
    group=_GROUP,
    summary="Turn catalog files of any usual format into one clean GeoPackage.",
    help="The format is recognised by content: "
    "ComCat, FDSN text, QuakeML, ZMAP, NDK, ISF, ISC-GEM, HMTK, CSEP, SCEDC, GeoNet, EMSC, "
    "spreadsheets, and any table of text, also packed. "
    "Every row is either read or listed with the reason. "
    "For files of different agencies that list the same earthquakes, use merge.",
    parameters=(shared.CATALOG, *shared.SELECTION, EXPORT, *shared.READING),
    outputs=(*FILES, OVERVIEW, shared.REJECTED, shared.SUMMARY),
    results=FIGURES,
)

MERGE = Tool(
    name="merge",
    title="Merge catalogs",
    group=_GROUP,
    summary="Join catalogs of different agencies, keeping each earthquake once.",
    help="Where two catalogs list one earthquake, the record of the catalog that was given first is kept, "
    "with the other's magnitude beside it. "
    "Duplicates are told from aftershocks by the differences in time, place and magnitude that these catalogs show, "
    "and are paired one to one.\n\n"
    "The options for reading apply to every file. If they need different ones, run catalog on each first.",
    parameters=(
        Parameter("main", Kind.CATALOG, "Main catalog", "Its records are preferred.", positional=True),
        Parameter("other", Kind.CATALOG, "Other catalogs", "In order of preference.", positional=True, many=True),
        *shared.SELECTION,
        Parameter(
            "other_time_zone",
            Kind.TEXT,
            "Time zone of the other catalogs",
            "As --time-zone, for the other catalogs alone.",
            advanced=True,
        ),
        Parameter(
            "max_seconds",
            Kind.NUMBER,
            "Largest difference in time",
            "Events further apart are never duplicates.",
            default=120,
            unit="s",
            minimum=1,
            maximum=86_400,
            advanced=True,
        ),
        Parameter(
            "max_distance",
            Kind.NUMBER,
            "Largest distance",
            "Events further apart are never duplicates.",
            default=300,
            unit="km",
            minimum=1,
            maximum=2000,
            advanced=True,
        ),
        Parameter(
            "threshold",
            Kind.NUMBER,
            "Threshold",
            "How far two records of one event may differ, in standard deviations.",
            unset="where missed and false duplicates balance",
            minimum=0,
            maximum=60,
            advanced=True,
        ),
        EXPORT,
        *shared.READING,
    ),
    outputs=(
        *FILES,
        Output("duplicates.csv", "Duplicates", "Each record that was dropped, beside the one that was kept."),
        Output("duplicates.png", "Diagnostics", "The differences of the duplicates, and the threshold."),
        OVERVIEW,
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("duplicates", "Duplicates"),
        Result("expected_missed", "Duplicates expected to be missed"),
        Result("expected_false", "Duplicates expected to be false"),
        *FIGURES,
    ),
)

SELECTION_AFTER_CONVERSION = tuple(
    replace(parameter, help="After conversion, smaller events are left out.")
    if parameter.name == "min_mag"
    else parameter
    for parameter in shared.SELECTION
)

HOMOGENIZE = Tool(
    name="homogenize",
    title="Convert magnitudes to one scale",
    group=_GROUP,
    summary="Convert a catalog's magnitudes to Mw or another type, keeping the originals.",
    help="An event that has a magnitude of the wanted type keeps it. "
    "Others are converted by your relations, by Scordilis (2006) for Ms and mb, "
    "by M = (K − 4)/1.8 for the energy class, or by a relation fitted to the events that have both types. "
    "merge supplies such pairs. "
    "What cannot be converted stays as it is, and is reported.",
    parameters=(
        shared.CATALOG,
        Parameter("target", Kind.TEXT, "Wanted type", "The built-in relations give Mw only.", default="Mw"),
        Parameter(
            "relations",
            Kind.TEXT,
            "Your relations",
            'Separated by semicolons, such as "0.9*ML + 0.5 for 3..6; Md - 0.1". They come before all others.',
        ),
        Parameter(
            "fit",
            Kind.CHOICE,
            "Fit relations",
            "Which types get a fitted relation: those that have no other (missing), "
            "all for which you gave no relation (all), or none. "
            "A fit needs 30 events that have both types.",
            default="missing",
            choices=("missing", "all", "none"),
        ),
        Parameter(
            "mag_type",
            Kind.TEXT,
            "Type of untyped magnitudes",
            "Such as ML, for magnitudes whose type the catalog does not state.",
            unset="a type of its own, named M",
        ),
        *SELECTION_AFTER_CONVERSION,
        EXPORT,
        *shared.READING,
    ),
    outputs=(
        *FILES,
        Output("relations.csv", "Relations", "Each relation with its range, origin and number of events."),
        Output("relations.png", "Diagnostics", "Each relation over the events that have both types.", optional=True),
        OVERVIEW,
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("converted", "Magnitudes converted"),
        Result("extrapolated", "Of those, outside their relation's range"),
        Result("unconverted", "Magnitudes with no relation"),
        *FIGURES,
    ),
)

RECURRENCE = Tool(
    name="recurrence",
    title="Completeness and b-value",
    group=_GROUP,
    summary="Find the magnitude of completeness Mc, the b-value and the yearly rate.",
    help="Mc is found by maximum curvature, by the stability of b and by goodness of fit; "
    "also through time and on a map. "
    "b is estimated after Aki and Utsu, after Bender, and as b-positive. "
    "Weichert's fit also uses the earlier years in which only larger events were recorded.",
    parameters=(
        shared.CATALOG,
        *shared.SELECTION,
        Parameter(
            "mc",
            Kind.NUMBER,
            "Mc",
            "b is estimated from the events of this magnitude and above.",
            unset="by --mc-method",
            minimum=-5,
            maximum=10,
        ),
        Parameter(
            "mc_method",
            Kind.CHOICE,
            "Method for Mc",
            "All three estimates are reported, and b is estimated from the chosen one. "
            "With auto it is Mc by curvature, raised if that holds for the best recorded years only.",
            default="auto",
            choices=("auto", "curvature", "stability", "fit"),
        ),
        *shared.ZONES,
        Parameter(
            "completeness",
            Kind.TEXT,
            "Completeness table",
            "Years with the magnitudes that are complete from them, such as 1900:6.5,1964:5,1990:3.5.",
            unset="found from the rates",
            advanced=True,
        ),
        Parameter(
            "max_mag",
            Kind.NUMBER,
            "Upper bound of magnitude",
            "For Bender's and Weichert's fits.",
            unset="the largest magnitude plus 0.5",
            minimum=0,
            maximum=12,
            advanced=True,
        ),
        replace(shared.CELL, unset="about a hundredth of the map's side", advanced=True),
        Parameter(
            "radius",
            Kind.NUMBER,
            "Radius for the map of Mc",
            "A cell's Mc comes from the 200 nearest events within this radius; at least 50 are needed.",
            unset="five cells",
            unit="km",
            minimum=0.1,
            maximum=3000,
            advanced=True,
        ),
        shared.THREADS,
        *shared.READING,
    ),
    outputs=(
        Output("mc.tif", "Magnitude of completeness", "By maximum curvature.", "magnitude", primary=True),
        Output(
            "zones.gpkg",
            "b by zone",
            "With --zones: Mc, b and the rates of each zone.",
            primary=True,
            optional=True,
            only_with="zones",
        ),
        Output("recurrence.png", "Recurrence plot", "With b against Mc, Mc through time, and Weichert's fit."),
        Output(
            "zone_recurrence.png",
            "Recurrence by zone",
            "The 24 zones with the most events.",
            optional=True,
            only_with="zones",
        ),
        Output("counts.csv", "Counts by magnitude", "With the complete years and the rate of each bin."),
        Output("completeness.csv", "Completeness table", "The start of each magnitude's complete period."),
        Output("mc_time.csv", "Mc through time", "In overlapping windows of successive events."),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("events", "Events selected"),
        Result("years", "Years"),
        Result("mc", "Mc"),
        Result("mc_curvature", "Mc by maximum curvature"),
        Result("mc_stability", "Mc by stability of b"),
        Result("mc_fit", "Mc by goodness of fit"),
        Result("events_complete", "Events from Mc up"),
        Result("rate", "Their yearly rate"),
        Result("b", "b (Aki–Utsu)"),
        Result("b_error", "Error of b"),
        Result("b_bender", "b (Bender)"),
        Result("b_bender_error", "Error of Bender's b"),
        Result("b_positive", "b-positive"),
        Result("b_positive_error", "Error of b-positive"),
        Result("weichert_min_mag", "Lowest magnitude of Weichert's fit"),
        Result("weichert_b", "b (Weichert)"),
        Result("weichert_b_error", "Error of Weichert's b"),
        Result("weichert_rate", "Yearly rate (Weichert)"),
        Result("weichert_rate_error", "Error of Weichert's rate"),
    ),
)
