"""Parameters and outputs that mean the same in every tool."""

from dataclasses import replace

from .model import Kind, Output, Parameter, Result, number

CATALOG = Parameter(
    "catalog",
    Kind.CATALOG,
    "Earthquake catalog",
    "A point layer, or a catalog file of any usual format, which may be packed. Several are read as one.",
    positional=True,
    many=True,
)

START = Parameter(
    "start",
    Kind.DATE,
    "Start date",
    "The first day, such as 1973-01-01. Rates are divided by the time from start to end.",
    unset="the first event",
    section="events",
)
END = Parameter("end", Kind.DATE, "End date", "The day after the last one.", unset="the last event", section="events")
MIN_MAG = Parameter(
    "min_mag",
    Kind.NUMBER,
    "Minimum magnitude",
    "Smaller events are left out.",
    unset="the magnitude from which the catalog is complete",
    minimum=-5,
    maximum=10,
    section="events",
)
MIN_DEPTH = Parameter(
    "min_depth",
    Kind.NUMBER,
    "Minimum depth",
    "Only deeper events stay; those at this very depth or without a depth are left out.",
    unset="all depths",
    unit="km",
    minimum=0,
    maximum=1000,
    section="events",
)
MAX_DEPTH = Parameter(
    "max_depth",
    Kind.NUMBER,
    "Maximum depth",
    "Deeper events are left out; those without a depth stay.",
    unset="all depths",
    unit="km",
    minimum=0,
    maximum=1000,
    section="events",
)

REGION = Parameter(
    "region",
    Kind.POLYGONS,
    "Region",
    "Polygons in any coordinate system. Every cell that they touch is mapped; events outside still count in the "
    "windows that reach them.",
    section="area",
)
REGION_LAYER = Parameter(
    "region_layer",
    Kind.TEXT,
    "Region's layer",
    "The layer to use where the region's file holds several.",
    layer_of="region",
    section="area",
)
EXTENT = Parameter(
    "extent",
    Kind.EXTENT,
    "Extent",
    "The box to map. A west side greater than the east side crosses the antimeridian.",
    unset="round the region, or else round the events",
    section="area",
)
CELL = Parameter(
    "cell",
    Kind.NUMBER,
    "Cell size",
    "The side of a map cell. Edges lie on multiples of it.",
    unset="about an eighth of the window",
    unit="°",
    minimum=0.0001,
    maximum=30,
    section="area",
)

MAP_SELECTION = (START, END, MIN_MAG, MIN_DEPTH, MAX_DEPTH, REGION, REGION_LAYER, EXTENT)
# For tools that use the events inside an area, where a map uses its cells.
SELECTION = (
    replace(START, help="The first day, such as 1973-01-01."),
    END,
    replace(MIN_MAG, unset="all magnitudes"),
    MIN_DEPTH,
    MAX_DEPTH,
    replace(REGION, help="Polygons in any coordinate system. Events outside are left out.", section="events"),
    replace(REGION_LAYER, section="events"),
    replace(
        EXTENT,
        help="Events outside this box are left out. A west side greater than the east side crosses the antimeridian.",
        unset="",
        section="events",
    ),
)
ZONES = (
    Parameter("zones", Kind.POLYGONS, "Zones", "Polygons, each of which gets figures of its own."),
    Parameter(
        "zones_layer", Kind.TEXT, "Zones' layer", REGION_LAYER.help.replace("region's", "zones'"), layer_of="zones"
    ),
    Parameter(
        "zone_field",
        Kind.COLUMN,
        "Field that names the zones",
        "For tables and plots.",
        unset="name, zone or id",
        column_of="zones",
        advanced=True,
    ),
)

SITE = Parameter("site", Kind.POINT, "Site", "Longitude and latitude.")
SITES = (
    Parameter("sites", Kind.POINTS, "Sites", "A point layer, or a table with longitude and latitude; up to 10,000."),
    Parameter(
        "sites_layer", Kind.TEXT, "Sites' layer", "The layer to use where their file holds several.", layer_of="sites"
    ),
    Parameter(
        "site_field",
        Kind.COLUMN,
        "Field that names the sites",
        "For tables and plots.",
        unset="name or id",
        column_of="sites",
        advanced=True,
    ),
    replace(SITE, label="Or one site"),
)

RATE = Parameter("rate", Kind.RASTER, "Rate λ", "Events a year in each cell, such as lambda.tif.", required=True)
B_MAP = Parameter("b_map", Kind.RASTER, "Map of b", "Such as b_value.tif, on any grid.")
B_VALUE = number(
    "b_value", "b-value", "Where no map gives one.", (0.1, 5), unset="the rate's regional b", advanced=True
)
MC = number(
    "mc", "Mc of the rate", "The magnitude from which it counts events.", (-5, 10), unset="its tag mc", advanced=True
)

SEED = Parameter(
    "seed",
    Kind.INTEGER,
    "Random seed",
    "The same seed gives the same result.",
    default=0,
    minimum=0,
    maximum=2**31 - 1,
    advanced=True,
)
THREADS = Parameter(
    "threads",
    Kind.INTEGER,
    "Threads",
    "Results do not depend on it.",
    unset="one for each core",
    minimum=1,
    maximum=256,
    advanced=True,
)


def _column(role: str, label: str, help: str = "") -> Parameter:
    text = f"The name or number of the {label.lower()} column. {help}".strip()
    return Parameter(f"{role}_column", Kind.COLUMN, f"{label} column", text, unset="recognised by name")


_READING = (
    _column("time", "Time", "It holds date and time, or the time of day beside a date column."),
    _column("mag", "Magnitude", "Several, with commas between, are tried in that order for each event."),
    _column("depth", "Depth"),
    _column("lon", "Longitude", "A layer's own points are used unless this is given."),
    _column("lat", "Latitude"),
    _column("date", "Date"),
    *(_column(part, part.capitalize()) for part in ("year", "month", "day", "hour", "minute", "second")),
    _column("type", "Event type"),
    Parameter(
        "crs",
        Kind.CRS,
        "Catalog's coordinate system",
        "Such as EPSG:32654, for a layer that has none or a table that is not in degrees. It overrides a layer's own.",
    ),
    Parameter(
        "layer", Kind.TEXT, "Layer", "The layer or sheet to use where the file holds several.", layer_of="catalog"
    ),
    Parameter(
        "time_zone",
        Kind.TEXT,
        "Time zone of local times",
        "An offset such as +8 or -03:30, or a name such as Europe/Rome, for times that state none.",
        unset="UTC",
    ),
    Parameter(
        "date_order",
        Kind.CHOICE,
        "Order of day, month and year",
        "For dates such as 01/02/2003.",
        unset="settled from the whole column",
        choices=("dmy", "mdy", "ymd"),
    ),
    Parameter(
        "first_year",
        Kind.INTEGER,
        "First year, for two-digit years",
        "Two-digit years lie in the hundred years from this one.",
        minimum=0,
        maximum=2100,
    ),
    Parameter(
        "depth_unit",
        Kind.CHOICE,
        "Unit of depth",
        "With -up, depths are negative downward.",
        unset="settled from the header and the values",
        choices=("km", "m", "km-up", "m-up"),
    ),
    Parameter(
        "all_types",
        Kind.FLAG,
        "Keep blasts and other non-earthquakes",
        "Keep events whose type says that they are no earthquakes.",
        default=False,
    ),
    Parameter(
        "drop_repeats",
        Kind.FLAG,
        "Drop repeated rows",
        "Keep only the first of events with the same time, place and magnitude.",
        default=False,
    ),
)
READING = tuple(replace(parameter, advanced=True, section="reading the catalog") for parameter in _READING)

EVENTS = Output("catalog.gpkg", "Earthquakes", "time (UTC), magnitude, depth_km and the other fields.", primary=True)
REJECTED = Output(
    "rejected.csv", "Rows left out", "Each row that was not used, with its line and the reason.", optional=True
)
SUMMARY = Output("summary.json", "Summary", "Parameters as used, inputs with SHA-256, warnings, times and results.")
CHECKS_FAILED = Result("checks_failed", "Checks failed")
