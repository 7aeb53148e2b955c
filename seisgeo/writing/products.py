"""Writing a run's products as files. It serves every tool."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from seisgeo.plots.figures import render_png
from seisgeo.plots.previews import preview_png
from seisgeo.products.drawn_lines import DrawnLines
from seisgeo.products.events import EventLayer
from seisgeo.products.layers import Layer
from seisgeo.products.maps import Map
from seisgeo.products.result import Export, Plot, Product
from seisgeo.products.run import Run
from seisgeo.products.styles import Plain
from seisgeo.products.tables import LargeTable, Table
from seisgeo.writing.rasters import write_raster
from seisgeo.writing.styles import write_raster_style
from seisgeo.writing.tables import write_columns, write_table
from seisgeo.writing.vector_styles import write_vector_style
from seisgeo.writing.vectors import write_layer

_HATCHING = Plain("hatch", "#303030")


@dataclass(frozen=True)
class Picture:
    """A PNG that is yet to be drawn. ``render`` gives its bytes, and may be sent to another process."""

    file: str
    render: Callable[[], bytes]


def write_products(
    run: Run, products: Iterable[Product], folder: Path, *, traces: Sequence[DrawnLines] = (), for_readers: bool = True
) -> list[Picture]:
    """Write all but the pictures, which are slow to draw, and return those.

    ``traces`` are drawn over the previews. Maps that are not ``for_readers`` get no style, hatching or picture.
    """
    pictures = []
    for product in products:
        path = folder / product.file
        match product:
            case Map():
                write_raster(path, product.grid, product.values, run.raster_tags(product))
                if for_readers:
                    _write_look(product, folder)
                    pictures.append(Picture(f"{product.output.name}.png", partial(preview_png, product, traces)))
            case Layer():
                _write_styled(product, folder)
            case EventLayer():
                _write_styled(product.as_layer(), folder)
            case Table():
                write_table(path, product.names, product.rows)
            case LargeTable():
                write_columns(path, product.columns)
            case Export():
                product.write(path)
            case Plot() if for_readers:
                pictures.append(Picture(product.file, partial(render_png, product.draw)))
    return pictures


def _write_look(shown: Map, folder: Path) -> None:
    """A raster's style, and the outline of its doubtful cells."""
    output = shown.output
    write_raster_style(folder / f"{output.name}.qml", shown.scale, output.unit)
    if shown.hatching is not None:
        file = f"{output.name}_uncertain.gpkg"
        _write_styled(Layer(file, {"reason": [output.doubt]}, [shown.hatching.wkb], "MultiPolygon", _HATCHING), folder)


def _write_styled(layer: Layer, folder: Path) -> None:
    path = folder / layer.file
    write_layer(path, layer)
    write_vector_style(path.with_suffix(".qml"), layer.style)
