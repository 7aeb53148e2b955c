"""The tool that counts what lies in each zone of a hazard map."""

from dataclasses import replace

from . import shared
from .model import Kind, Output, Parameter, Result, Tool, choice
from .shaking import GROUP

# What a zoning hands on as it is.
EXPOSED = (
    Parameter(
        "population",
        Kind.RASTER,
        "Population",
        "A raster of people, on any grid.",
        unset="the bundled towns of 1,000 people or more",
    ),
    choice(
        "population_unit",
        "Unit of the population",
        "Whether a cell holds its number of people, or their number in a km².",
        ("per-cell", "per-km2"),
        advanced=True,
    ),
    Parameter(
        "assets",
        Kind.POINTS,
        "Assets",
        "Points, lines or polygons to count in place of people. A line or a polygon is shared among its zones.",
    ),
    replace(
        shared.REGION_LAYER,
        name="assets_layer",
        label="Assets' layer",
        help="The layer to use where their file holds several.",
        layer_of="assets",
    ),
    Parameter(
        "assets_field",
        Kind.COLUMN,
        "Field to sum",
        "Such as a value, a floor area or a number of people.",
        unset="each feature counts as 1",
        column_of="assets",
    ),
)

EXPOSURE = Tool(
    name="exposure",
    title="Exposure: people or assets in each zone",
    group=GROUP,
    summary="Count the people or the assets in each zone of a map of intensity.",
    help="It counts the bundled towns, a raster of population, or a layer of yours. "
    "It estimates no damage and no losses.",
    caution="This is a count of what lies in each zone. It estimates no damage and no losses.",
    parameters=(
        Parameter("map", Kind.RASTER, "Maps of intensity", "Such as intensity.tif of psha.", required=True, many=True),
        *EXPOSED,
        replace(shared.REGION, help="Polygons. What lies outside them is in no zone."),
        shared.REGION_LAYER,
        replace(shared.EXTENT, help="What lies outside it is in no zone.", unset="the map's"),
    ),
    outputs=(
        Output("exposure.csv", "Table of exposure", "What lies in each zone of each map, and what lies in none."),
        shared.SUMMARY,
    ),
    results=(
        Result("total", "People or assets in all"),
        Result("in_zones", "Of those, in a zone of the first map"),
        Result("from_vii", "Of those, in zone VII or higher"),
    ),
)
