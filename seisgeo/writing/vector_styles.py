"""QGIS styles of vector layers."""

from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from matplotlib.colors import to_rgb

from seisgeo.writing.colours import Scale

_CLASSES = {
    "marker": "SimpleMarker",
    "line": "SimpleLine",
    "fill": "SimpleFill",
    "outline": "SimpleFill",
    "hatch": "LinePatternFill",
}


def write_graduated_style(path: Path, shape: str, field: str, scale: Scale, unit: str, *, sized: bool = False) -> None:
    """Classes of a number. ``shape`` is marker, line or fill; with ``sized``, markers grow from class to class."""
    renderer = Element(
        "renderer-v2", type="graduatedSymbol", attr=field, graduatedMethod="GraduatedColor", symbollevels="1"
    )
    ranges, symbols = SubElement(renderer, "ranges"), SubElement(renderer, "symbols")
    classes = round(scale.high - scale.low) if sized else 5
    edges = [value for value, _ in scale.stops(classes + 1)]
    for k, ((low, high), (_, colour)) in enumerate(zip(pairwise(edges), scale.stops(classes), strict=True)):
        # QGIS puts a value on an edge in the class below; M 5.0 belongs with the fives.
        limits = {"lower": repr(low - 1e-6 if k else -1e30), "upper": repr(high - 1e-6 if k < classes - 1 else 1e30)}
        label = f"{low:.3g} to {high:.3g}" if 0 < k < classes - 1 else f"≥ {low:.3g}" if k else f"< {high:.3g}"
        SubElement(ranges, "range", limits, symbol=str(k), label=f"{label} {unit}".strip(), render="true")
        _symbol(symbols, k, shape, colour, 0.7 * 1.55**k if sized else 2.5)
    _save(path, renderer)


def write_category_style(path: Path, shape: str, field: str, colours: Mapping[str, str]) -> None:
    """One colour for each value of a field; later ones are drawn on top."""
    renderer = Element("renderer-v2", type="categorizedSymbol", attr=field, symbollevels="1")
    categories, symbols = SubElement(renderer, "categories"), SubElement(renderer, "symbols")
    for k, (value, colour) in enumerate(colours.items()):
        SubElement(categories, "category", value=value, label=value, symbol=str(k), render="true")
        _symbol(symbols, k, shape, colour, 1.3)
    _save(path, renderer)


def write_plain_style(path: Path, shape: str, colour: str) -> None:
    """One symbol for all; ``shape`` may also be outline or hatch."""
    renderer = Element("renderer-v2", type="singleSymbol")
    _symbol(SubElement(renderer, "symbols"), 0, shape, colour, 2.5)
    _save(path, renderer)


def _symbol(symbols: Element, number: int, shape: str, colour: str, millimetres: float) -> None:
    symbol = SubElement(
        symbols,
        "symbol",
        type="fill" if shape in ("outline", "hatch") else shape,
        name=str(number),
        alpha="0.7" if shape == "fill" else "0.9",
    )
    layer = SubElement(symbol, "layer", {"class": _CLASSES[shape], "enabled": "1", "pass": str(number)})
    rgba = ",".join(str(round(255 * part)) for part in (*to_rgb(colour), 1))
    settings = {"line_color": rgba, "line_width": "0.35"}
    if shape != "line":
        settings = {
            "color": rgba,
            "outline_color": "40,40,40,140",
            "outline_width": "0.1",
            "size": f"{millimetres:.2f}",
        }
    if shape == "outline":
        settings = {"style": "no", "outline_color": rgba, "outline_width": "0.5"}
    if shape == "hatch":
        settings = {"angle": "45", "distance": "1.3", "color": rgba, "line_width": "0.12", "outline_width": "0.12"}
    options = SubElement(layer, "Option", type="Map")
    for name, value in settings.items():
        SubElement(options, "Option", type="QString", name=name, value=value)


def _save(path: Path, renderer: Element) -> None:
    root = Element("qgis", version="3.22.0", styleCategories="Symbology")
    root.append(renderer)
    indent(root)
    ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)
