"""The tool that makes a catalog fit for a model of seismicity."""

from dataclasses import replace

from . import catalogs, shared
from .model import Kind, Output, Parameter, Result, Tool

HISTORY = Parameter(
    "history",
    Kind.CATALOG,
    "Older catalogs",
    "They supply the years and magnitudes that the main catalog lacks. No event is counted twice. "
    "The options for reading do not apply to them.",
    many=True,
)
MAGNITUDES = Parameter(
    "magnitudes",
    Kind.CHOICE,
    "Magnitudes",
    "With mw, the types that have a known relation are converted to Mw.",
    default="mw",
    choices=("mw", "as-given"),
)
BLASTS = Parameter(
    "blasts",
    Kind.CHOICE,
    "Blasts",
    "They are found place by place, by the hour of day, and nuclear tests by their firing on the full minute.",
    default="remove",
    choices=("remove", "keep"),
)
MAX_EVENTS = Parameter(
    "max_events",
    Kind.INTEGER,
    "Most events to keep",
    "The lowest magnitude is raised by steps of 0.1 until no more are left.",
    unset="no limit",
    minimum=1,
    maximum=100_000_000,
    advanced=True,
)

PREPARE = Tool(
    name="prepare",
    title="Prepare a catalog for a model",
    group=catalogs.CATALOG.group,
    summary="Bring magnitudes to Mw, add older catalogs, and leave out false magnitudes and blasts.",
    help="Ms and mb are converted by relations that keep the numbers of events above each magnitude right. "
    "Local and unknown types are taken as Mw, unless the catalog pairs them with Mw. "
    "Where an older catalog has an event too, the main catalog's record stays, "
    "and takes the other's Mw if it has none.",
    parameters=(
        shared.CATALOG,
        HISTORY,
        *catalogs.SELECTION_AFTER_CONVERSION,
        MAGNITUDES,
        BLASTS,
        MAX_EVENTS,
        shared.SEED,
        *shared.READING,
    ),
    outputs=(
        replace(shared.EVENTS, help="With magnitude in Mw, original_magnitude, original_mag_type and historical."),
        Output("magnitudes.csv", "Magnitudes by type", "The events of each type, with its relation and the source."),
        Output("magnitudes.png", "Magnitudes", "Counts before and after conversion, and magnitudes through time."),
        Output("blasts.gpkg", "Probable blasts", "The events removed, or those that would be.", optional=True),
        Output("blasts.png", "Blasts", "Events by the hour of day, and where the blasts are.", optional=True),
        shared.REJECTED,
        shared.SUMMARY,
    ),
    results=(
        Result("converted", "Magnitudes converted"),
        Result("taken_as_mw", "Magnitudes taken as Mw"),
        Result("historical", "Events from older catalogs"),
        Result("duplicates", "Events of older catalogs that were there already"),
        Result("false_magnitudes", "Events left out for a false magnitude"),
        Result("blasts", "Probable blasts"),
        shared.CHECKS_FAILED,
        *catalogs.FIGURES,
    ),
)
