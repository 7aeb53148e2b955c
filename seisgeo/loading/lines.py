"""Loading layers of lines, such as faults."""

from typing import NamedTuple

from seisgeo.geometry.plane import Traces
from seisgeo.loading.loader import Loader
from seisgeo.options import Source
from seisgeo.options.declared import OptionName
from seisgeo.reading.layers import Layer, read_shapes


class Lines(NamedTuple):
    """A layer as it was read, and its lines and outlines as short pieces. There may be no piece at all."""

    layer: Layer
    traces: Traces


def load_lines(name: OptionName, source: Source, layer: str | None, loader: Loader, *, fields: bool) -> Lines:
    """The lines that the parameter ``name`` gave. Their attributes are read only if ``fields`` asks for them."""
    fields |= loader.shared is not None  # One reading with all fields then serves every step.
    layer_flag = next(parameter.flag for parameter in loader.tool.parameters if parameter.layer_of == name)

    def read() -> Lines:
        found = read_shapes(source, layer, option=layer_flag, shape="Line", fields=fields)
        return Lines(found, Traces.of(found.shapes, found.crs))

    lines = loader.once(("lines", source, layer), read)
    loader.register(name, source)
    return lines
