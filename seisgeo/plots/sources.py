"""A map of the sources of ``psha``."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from seisgeo.arrays import Floats
from seisgeo.geometry import Extent
from seisgeo.geometry.sphere import wrap_longitude
from seisgeo.hazard.source_model.model import SourceModel
from seisgeo.hazard.source_model.seismicity import Seismicity
from seisgeo.plots.base_map import add_shores
from seisgeo.plots.figures import label_degrees, literal, panels
from seisgeo.plots.labels import Room, label_towns

_SURROUNDINGS_KM = 150
_PIXELS = 160
_SHOWN_MAGNITUDE = 5
_PER_KM2 = 1e4  # Rates are shown for this area.
_DECADES_SHOWN = 3
_SLAB_OUTLINE_SHARE = 0.8  # A deep layer is outlined where this share of its earthquakes is.
_SLAB_COLOURS = ("#2a9d5c", "#1f6fd0", "#8a3fc4")
_INTERFACE_COLOUR = "#e08a00"
_FAULT_COLOURS = {True: "#d7191c", False: "#7a4a2b"}  # By whether it has a slip rate.


@dataclass(frozen=True)
class SourcesInBrief:
    """Little enough to send to the process that draws. Lines are ``[vertex, 2]``, in the longitudes of ``shown``."""

    mapped: Extent
    shown: Extent
    densities: Sequence[Floats]  # Of each layer, on a picture's pixels from the south-west.
    depths_km: Sequence[float]  # Of the layers after the first.
    interfaces: Sequence[tuple[str, Floats, Floats]]  # The name, the trench and the outline of each.
    faults: Sequence[tuple[Floats, bool]]

    @classmethod
    def of(cls, layers: Sequence[Seismicity], model: SourceModel, mapped: Extent) -> "SourcesInBrief":
        """``layers`` are those of the seismicity as it was smoothed."""
        shown = mapped.widened(_SURROUNDINGS_KM)
        middle = (shown.west + shown.east) / 2

        def line(lon: Floats, lat: Floats) -> Floats:
            near_middle = middle + wrap_longitude(lon - middle)
            return np.column_stack([np.unwrap(near_middle, period=360), lat])

        lon, lat = np.meshgrid(*_pixel_centres(shown))
        return cls(
            mapped=mapped,
            shown=shown,
            densities=[_density_at(layer, lon, lat) for layer in layers],
            depths_km=[layer.kinds[0].shaking.depth_km for layer in layers[1:]],
            interfaces=[
                (source.trace.name, line(source.trace.lon, source.trace.lat), line(*source.surface.outline))
                for source in model.interfaces.sources
            ],
            faults=[(line(s.trace.lon, s.trace.lat), s.moment_rate > 0) for s in model.faults.sources],
        )


def _pixel_centres(box: Extent) -> tuple[Floats, Floats]:
    shares = (np.arange(_PIXELS) + 0.5) / _PIXELS
    return box.west + shares * (box.east - box.west), box.south + shares * (box.north - box.south)


def _density_at(layer: Seismicity, lon: Floats, lat: Floats) -> Floats:
    cells = layer.field.locate(lon.ravel(), lat.ravel())
    rank = np.minimum(np.searchsorted(layer.cells, cells), layer.cells.size - 1)
    density = (
        _PER_KM2
        * layer.uncut[rank][:, layer.bins.centres > _SHOWN_MAGNITUDE].sum(axis=1)
        / layer.field.areas(layer.cells[rank])
    )
    return np.where(layer.cells[rank] == cells, density, 0).reshape(lon.shape)


def map_of_sources(sources: SourcesInBrief) -> Figure:
    """The first layer in grey, the deep ones as outlines, and the interfaces and faults over them."""
    figure, (axes,) = panels(1, size=(10.5, 8))
    axes.set_position((0.07, 0.06, 0.65, 0.88))
    box = sources.shown
    crust = sources.densities[0]
    if highest := crust.max():
        norm = LogNorm(highest / 10**_DECADES_SHOWN, highest * 3)
        extent = (box.west, box.east, box.south, box.north)
        image = axes.imshow(np.ma.masked_equal(crust, 0), "Greys", norm, origin="lower", extent=extent)
        label = f"M ≥ {_SHOWN_MAGNITUDE:g} a year in 10,000 km², first layer"
        figure.colorbar(image, figure.add_axes((0.77, 0.08, 0.02, 0.42)), label=label)
    handles = [*_draw_slabs(axes, sources), *_draw_interfaces(axes, sources), *_draw_faults(axes, sources)]
    mapped = sources.mapped
    corner = (box.west + (mapped.west - box.west) % 360, mapped.south)
    frame = Rectangle(
        corner, mapped.east - mapped.west, mapped.north - mapped.south, fill=False, linestyle=":", label="The map"
    )
    axes.legend(
        handles=[*handles, axes.add_patch(frame)], loc="upper left", bbox_to_anchor=(1.0, 1), frameon=False, fontsize=9
    )
    label_degrees(axes, box)
    axes.set_adjustable("box")
    axes.set(xlim=(box.west, box.east), ylim=(box.south, box.north), title="Sources")
    add_shores(axes, box)
    axes.apply_aspect()
    label_towns(Room(axes, [name.get_window_extent() for name in axes.texts]), box)
    return figure


def _draw_slabs(axes: Axes, sources: SourcesInBrief) -> list[Line2D]:
    handles = []
    for number, (density, depth_km) in enumerate(zip(sources.densities[1:], sources.depths_km, strict=True)):
        falling = np.sort(density.ravel())[::-1]
        level = falling[np.searchsorted(np.cumsum(falling), _SLAB_OUTLINE_SHARE * falling.sum())]
        if falling[-1] < level < falling[0]:
            colour = _SLAB_COLOURS[number % len(_SLAB_COLOURS)]
            axes.contour(*_pixel_centres(sources.shown), density, [level], colors=colour, linewidths=1.2)
            handles.append(Line2D([], [], color=colour, label=f"Seismicity at {depth_km:g} km"))
    return handles


def _draw_interfaces(axes: Axes, sources: SourcesInBrief) -> list[Line2D | Patch]:
    for name, trench, outline in sources.interfaces:
        axes.fill(*outline.T, color=_INTERFACE_COLOUR, alpha=0.25, linewidth=0)
        axes.plot(*trench.T, color=_INTERFACE_COLOUR, linewidth=2.5)
        in_sight = trench[sources.mapped.contains(*trench.T)]
        if in_sight.size:
            label = literal(name.removesuffix(" interface"))
            axes.annotate(label, in_sight[len(in_sight) // 2], (5, -10), textcoords="offset points", fontsize=9)
    if not sources.interfaces:
        return []
    return [
        Line2D([], [], color=_INTERFACE_COLOUR, linewidth=2.5, label="Trench"),
        Patch(color=_INTERFACE_COLOUR, alpha=0.25, linewidth=0, label="Subduction interface"),
    ]


def _draw_faults(axes: Axes, sources: SourcesInBrief) -> list[Line2D]:
    handles = []
    for has_slip, label in ((True, "Fault with a slip rate"), (False, "Fault without one")):
        if lines := [line for line, is_rated in sources.faults if is_rated == has_slip]:
            axes.add_collection(LineCollection(lines, colors=_FAULT_COLOURS[has_slip], linewidths=0.8))
            handles.append(Line2D([], [], color=_FAULT_COLOURS[has_slip], linewidth=0.8, label=label))
    return handles
