"""QGIS styles. ``name.qml`` beside ``name.tif`` is applied when the raster is loaded."""

import math
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

import numpy as np

from seisgeo.products.scale import Scale
from seisgeo.translations import translate

_GROUPED_FROM = 10_000
_OPACITY = "0.85"  # Lets a tectonic map show through.
_UNITS_NOT_SHOWN = ("dimensionless", "1 = yes")
_BELOW_BREAK = 1 - 1e-7  # QGIS puts a value on a break in the class below, but intensity 7.5 is VIII.


def save_style(path: Path, symbology: Element) -> None:
    """Write a style that QGIS 3.22 and later read."""
    root = Element("qgis", version="3.22.0", styleCategories="Symbology")
    root.append(symbology)
    indent(root)
    ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def write_raster_style(path: Path, scale: Scale, unit: str) -> None:
    """A ramp or a set of classes, whose legend lists round values with their unit."""
    pipe = Element("pipe")
    renderer = SubElement(
        pipe,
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
    suffix = "" if unit in _UNITS_NOT_SHOWN else f" {translate(unit)}"
    for value, colour, label in _legend_entries(scale):
        SubElement(shader, "item", value=value, color=colour, alpha="255", label=label + suffix)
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
    save_style(path, pipe)


def _legend_entries(scale: Scale) -> list[tuple[str, str, str]]:
    """The value, colour and label of each."""
    if scale.classes:
        tops = [*(f"{value * _BELOW_BREAK:.9g}" for value in scale.breaks), "inf"]
        return list(zip(tops, scale.classes, scale.labels, strict=True))
    return [(f"{value:.9g}", colour, _label(value, scale)) for value, colour in scale.round_stops()]


def _label(value: float, scale: Scale) -> str:
    """A round number. Rounding first, and adding 0, keep a stop at zero from reading -1e-16 or -0."""
    shown = f"{value:.2g}" if scale.logarithmic else f"{round(value, 12):.4g}"
    beyond = "≤ " if math.isclose(value, scale.low) else "≥ " if math.isclose(value, scale.high) else ""
    number = float(shown) + 0
    is_large = abs(number) >= _GROUPED_FROM
    return beyond + (translate(f"{number:,.0f}") if is_large else np.format_float_positional(number, trim="-"))
