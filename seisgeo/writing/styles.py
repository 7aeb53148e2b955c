"""QGIS styles. ``name.qml`` beside ``name.tif`` is applied when the raster is loaded."""

import math
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from seisgeo.translations import translate
from seisgeo.writing.colours import NUMERALS, Scale

_OPACITY = "0.85"  # Lets a tectonic map show through.


def write_raster_style(path: Path, scale: Scale, unit: str) -> None:
    """A continuous ramp whose legend lists round values with their unit."""
    root = Element("qgis", version="3.22.0", styleCategories="Symbology")
    renderer = SubElement(
        SubElement(root, "pipe"),
        "rasterrenderer",
        type="singlebandpseudocolor",
        band="1",
        opacity=_OPACITY,
        classificationMin=repr(scale.low),
        classificationMax=repr(scale.high),
    )
    shader = SubElement(
        SubElement(renderer, "rastershader"),
        "colorrampshader",
        colorRampType="DISCRETE" if scale.classes else "INTERPOLATED",
        classificationMode="1",
        clip="0",
        minimumValue=repr(scale.low),
        maximumValue=repr(scale.high),
    )
    suffix = "" if unit in ("dimensionless", "1 = yes") else f" {translate(unit)}"
    for degree, colour in enumerate(scale.classes):
        SubElement(
            shader, "item", value=f"{degree + 1.49999}", color=colour, alpha="255", label=NUMERALS[degree] + suffix
        )
    for value, colour in [] if scale.classes else scale.stops():
        label = (
            f"{float(f'{round(value, 12 + 99 * scale.logarithmic):.{2 if scale.logarithmic else 4}g}') + 0:g}{suffix}"
        )
        label = ("≤ " if math.isclose(value, scale.low) else "≥ " if math.isclose(value, scale.high) else "") + label
        SubElement(shader, "item", value=f"{value:.9g}", color=colour, alpha="255", label=label)
    SubElement(
        shader,
        "rampLegendSettings",
        useContinuousLegend="0" if scale.logarithmic or scale.classes else "1",
        orientation="2",
        direction="0",
        minimumLabel=f"≤ {scale.low:g}",
        maximumLabel=f"≥ {scale.high:g}",
        suffix=suffix,
    )
    indent(root)
    ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)
