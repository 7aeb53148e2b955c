"""QGIS styles of vector layers."""

from itertools import pairwise
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

from matplotlib.colors import to_rgb

from seisgeo.products.styles import Categories, Graduated, Plain, Style, Symbol
from seisgeo.writing.styles import save_style

_QGIS_CLASSES = {
    "marker": "SimpleMarker",
    "line": "SimpleLine",
    "fill": "SimpleFill",
    "outline": "SimpleFill",
    "hatch": "LinePatternFill",
}
_USUAL_CLASSES = 5
_USUAL_MARKER_MM = 2.5
_CATEGORY_MARKER_MM = 1.3
_SMALLEST_MARKER_MM = 0.7
_MARKER_GROWTH = 1.55  # From one class to the next.
_UNBOUNDED = 1e30
_BELOW_EDGE = 1e-6  # QGIS puts a value on an edge in the class below, but M 5.0 belongs with the fives.


def write_vector_style(path: Path, style: Style) -> None:
    """``name.qml`` beside ``name.gpkg`` is applied when the layer is loaded."""
    match style:
        case Graduated():
            save_style(path, _graduated(style))
        case Categories():
            save_style(path, _categories(style))
        case Plain():
            save_style(path, _plain(style))


def _graduated(style: Graduated) -> Element:
    renderer = Element(
        "renderer-v2", type="graduatedSymbol", attr=style.field, graduatedMethod="GraduatedColor", symbollevels="1"
    )
    ranges = SubElement(renderer, "ranges")
    symbols = SubElement(renderer, "symbols")
    edges, colours = _edges_and_colours(style)
    for number, (low, high) in enumerate(pairwise(edges)):
        is_first = number == 0
        is_last = number == len(colours) - 1
        label = f"< {high:.3g}" if is_first else f"≥ {low:.3g}" if is_last else f"{low:.3g} to {high:.3g}"
        SubElement(
            ranges,
            "range",
            lower=repr(-_UNBOUNDED if is_first else low - _BELOW_EDGE),
            upper=repr(_UNBOUNDED if is_last else high - _BELOW_EDGE),
            symbol=str(number),
            label=f"{label} {style.unit}".strip(),
            render="true",
        )
        size_mm = _SMALLEST_MARKER_MM * _MARKER_GROWTH**number if style.sized else _USUAL_MARKER_MM
        symbols.append(_symbol(number, style.symbol, colours[number], size_mm))
    return renderer


def _edges_and_colours(style: Graduated) -> tuple[list[float], list[str]]:
    scale = style.scale
    if scale.classes:
        return [scale.low, *scale.breaks, scale.high], list(scale.classes)
    count = round(scale.high - scale.low) if style.sized else _USUAL_CLASSES
    return [value for value, _ in scale.stops(count + 1)], [colour for _, colour in scale.stops(count)]


def _categories(style: Categories) -> Element:
    renderer = Element("renderer-v2", type="categorizedSymbol", attr=style.field, symbollevels="1")
    categories = SubElement(renderer, "categories")
    symbols = SubElement(renderer, "symbols")
    for number, (value, colour) in enumerate(style.colours.items()):
        SubElement(categories, "category", value=value, label=value, symbol=str(number), render="true")
        symbols.append(_symbol(number, style.symbol, colour, _CATEGORY_MARKER_MM))
    return renderer


def _plain(style: Plain) -> Element:
    renderer = Element("renderer-v2", type="singleSymbol")
    SubElement(renderer, "symbols").append(_symbol(0, style.symbol, style.colour, _USUAL_MARKER_MM))
    return renderer


def _symbol(number: int, kind: Symbol, colour: str, size_mm: float) -> Element:
    symbol = Element(
        "symbol",
        type="fill" if kind in ("outline", "hatch") else kind,
        name=str(number),
        alpha="0.7" if kind == "fill" else "0.9",
    )
    layers = [_symbol_settings(kind, colour, size_mm)]
    if kind == "hatch":  # A white line beside each dark one shows on dark cells.
        layers.append(_symbol_settings(kind, "white", size_mm) | {"offset": "0.14"})
    for settings in layers:
        layer = SubElement(symbol, "layer", {"class": _QGIS_CLASSES[kind], "enabled": "1", "pass": str(number)})
        options = SubElement(layer, "Option", type="Map")
        for name, value in settings.items():
            SubElement(options, "Option", type="QString", name=name, value=value)
    return symbol


def _symbol_settings(kind: Symbol, colour: str, size_mm: float) -> dict[str, str]:
    rgba = ",".join(str(round(255 * part)) for part in (*to_rgb(colour), 1))
    if kind == "line":
        return {"line_color": rgba, "line_width": "0.35"}
    if kind == "outline":
        return {"style": "no", "outline_color": rgba, "outline_width": "0.5"}
    if kind == "hatch":
        return {"angle": "45", "distance": "1.3", "color": rgba, "line_width": "0.12", "outline_width": "0.12"}
    return {"color": rgba, "outline_color": "40,40,40,140", "outline_width": "0.1", "size": f"{size_mm:.2f}"}
