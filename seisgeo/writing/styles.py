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
        SubElement(shader, "item", value=f"{value:.9g}", color=colour, alpha="255", label=_label(value, scale) + suffix)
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


def _label(value: float, scale: Scale) -> str:
    """A round number. Rounding first, and adding 0, keep a stop at zero from reading -1e-16 or -0."""
    shown = f"{value:.2g}" if scale.logarithmic else f"{round(value, 12):.4g}"
    beyond = "≤ " if math.isclose(value, scale.low) else "≥ " if math.isclose(value, scale.high) else ""
    return f"{beyond}{float(shown) + 0:g}"
