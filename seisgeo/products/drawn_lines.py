"""Lines that are drawn over maps."""

from typing import Literal, NamedTuple

from seisgeo.geometry.plane import Traces

LineKind = Literal["fault", "outline", "border"]


class DrawnLines(NamedTuple):
    """An outline is that of a region or of zones."""

    kind: LineKind
    traces: Traces
