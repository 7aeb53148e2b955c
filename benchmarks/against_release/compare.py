"""What differs between two results folders. Numbers must be equal exactly; new files, keys and fields are allowed."""

import difflib
import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import matplotlib.image
import numpy as np
import pyogrio
import pyogrio.raw
import rasterio

from benchmarks.against_release.rewordings import in_todays_words

# Keys of summary.json and of a raster's tags that differ between equal runs, or between any two releases.
_UNSTABLE_KEYS = {"seconds", "sizes", "recipe", "version"}
_EMBEDDED_PICTURE = re.compile(r"data:image/\w+;base64,[\w+/=]+")
_CAPTION = re.compile(r"<figcaption>.*?</figcaption>")  # It repeats the help on the picture's file.
_FOOTER = re.compile(r"<p>seisgeo [\w.]+</p>")  # It gives the version.
_PATH_TO_EXAMPLE = re.compile(r'"[^"\n]*/seisgeo/example/')  # Each side has its own copy.
_SHOWN_LINES = 6
_SHOWN_CHARACTERS = 240


@dataclass
class Comparison:
    """The outcome for one folder."""

    files: int = 0
    pictures: int = 0
    differences: list[str] = field(default_factory=list)
    redrawn: list[str] = field(default_factory=list)  # Pictures whose pixels differ, which is not a failure.


def compare_folders(released: Path, current: Path) -> Comparison:
    """Compare every file of ``released`` with its namesake in ``current``."""
    comparison = Comparison()
    for old in sorted(path for path in released.rglob("*") if path.is_file()):
        name = old.relative_to(released).as_posix()
        new = current / name
        comparison.files += 1
        if not new.is_file():
            comparison.differences.append(f"{name}: is no longer written")
        elif old.suffix == ".png":
            comparison.pictures += 1
            if not _same_pixels(old, new):
                comparison.redrawn.append(name)
        else:
            compare = _COMPARERS.get(old.suffix, _compare_texts)
            comparison.differences += [f"{name}: {difference}" for difference in compare(old, new)]
    return comparison


def compare_lines(old: list[str], new: list[str]) -> Iterator[str]:
    """The first lines that went (-) or came (+)."""
    if len(old) == len(new):  # difflib would take minutes over a long table in which every row has changed.
        pairs = [(was, now) for was, now in zip(old, new, strict=True) if was != now]
        changes = [line for was, now in pairs for line in _excerpts(was, now)]
    else:
        lines = list(difflib.unified_diff(old, new, n=0, lineterm=""))[2:]
        changes = [line[:_SHOWN_CHARACTERS] for line in lines if not line.startswith("@@")]
    yield from changes[:_SHOWN_LINES]
    if len(changes) > _SHOWN_LINES:
        yield f"and {len(changes) - _SHOWN_LINES:,} more lines"


def _excerpts(old: str, new: str) -> tuple[str, str]:
    """Two unequal lines, from shortly before their first difference."""
    first = next(index for index in range(max(len(old), len(new))) if old[index : index + 1] != new[index : index + 1])
    start = max(first - _SHOWN_CHARACTERS // 2, 0)
    shown = slice(start, start + _SHOWN_CHARACTERS)
    return f"-{old[shown]}", f"+{new[shown]}"


def _compare_values(old: object, new: object, where: str) -> Iterator[str]:
    """Compare values of JSON, in which an object may gain keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in [key for key in old if key not in _UNSTABLE_KEYS]:
            place = f"{where}.{key}".lstrip(".")
            yield from _compare_values(old[key], new[key], place) if key in new else [f"{place} is gone"]
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, (was, now) in enumerate(zip(old, new, strict=True)):
            yield from _compare_values(was, now, f"{where}[{index}]")
    elif old != new or type(old) is not type(new):
        yield f"{where} was {old!r}, is {new!r}"


def _same_pixels(old: Path, new: Path) -> bool:
    if old.read_bytes() == new.read_bytes():
        return True
    old_colours, new_colours = (matplotlib.image.imread(path)[..., :3] for path in (old, new))  # All are opaque.
    return np.array_equal(old_colours, new_colours)


def _compare_texts(old: Path, new: Path) -> Iterator[str]:
    yield from compare_lines(_read_lines(old), _read_lines(new))


def _compare_workbooks(old: Path, new: Path) -> Iterator[str]:
    """Their cells, and not the time of their writing."""
    with ZipFile(old) as released, ZipFile(new) as current:
        for name in released.namelist():
            if name.startswith("xl/") and released.read(name) != current.read(name):
                yield f"{name} differs"


def _read_lines(path: Path) -> list[str]:
    """Line ends and a byte-order mark count. A page's pictures, their captions and its version do not."""
    text = in_todays_words(path.read_bytes().decode("utf-8"))
    text = _EMBEDDED_PICTURE.sub("PICTURE", text)
    return _FOOTER.sub("", _CAPTION.sub("", text)).split("\n")


def _compare_summaries(old: Path, new: Path) -> Iterator[str]:
    released = _read_summary(old)
    current = _read_summary(new)
    for name in sorted(set(released.pop("files", [])) - set(current.get("files", []))):
        yield f"files no longer lists {name}"
    yield from _compare_values(released, current, "")


def _read_summary(path: Path) -> dict[str, Any]:
    summary = json.loads(_PATH_TO_EXAMPLE.sub('"/example/', in_todays_words(path.read_text("utf-8"))))
    for source in summary.get("inputs", []):
        # A GeoPackage holds the time of its writing, so one that a step of this run made has another hash each time.
        if not Path(source["path"]).is_absolute():
            source["sha256"] = bool(source.get("sha256"))
    return summary


def _compare_rasters(old: Path, new: Path) -> Iterator[str]:
    with rasterio.open(old) as released, rasterio.open(new) as current:
        yield from _compare_values(_describe_raster(released), _describe_raster(current), "")
        was = released.read(masked=True).astype(float).filled(np.nan)
        now = current.read(masked=True).astype(float).filled(np.nan)
    if was.shape != now.shape:
        return
    if emptied_or_filled := np.count_nonzero(np.isnan(was) != np.isnan(now)):
        yield f"{emptied_or_filled:,} of {was.size:,} cells gained or lost their value"
    changed = (was != now) & ~np.isnan(was) & ~np.isnan(now)
    if changed.any():
        yield f"{changed.sum():,} of {was.size:,} cells differ, by up to {np.abs(was - now)[changed].max():.3g}"


def _describe_raster(raster: rasterio.DatasetReader) -> dict[str, object]:
    tags = raster.tags()
    if "parameters" in tags:
        tags["parameters"] = json.loads(tags["parameters"])
    return {
        "shape": (raster.count, *raster.shape),
        "transform": tuple(raster.transform),
        "crs": raster.crs.to_wkt(),
        "types": raster.dtypes,
        "nodata": str(raster.nodata),
        "descriptions": raster.descriptions,
        "units": raster.units,
        "structure": raster.tags(ns="IMAGE_STRUCTURE"),
        "tags": tags,
    }


def _compare_layers(old: Path, new: Path) -> Iterator[str]:
    current_layers = [layer for layer, _ in pyogrio.list_layers(new)]
    for layer, _ in pyogrio.list_layers(old):
        if layer in current_layers:
            yield from _compare_layer(old, new, layer)
        else:
            yield f"the layer {layer} is gone"


def _compare_layer(old: Path, new: Path, layer: str) -> Iterator[str]:
    old_header, released = pyogrio.raw.read_arrow(old, layer=layer)
    new_header, current = pyogrio.raw.read_arrow(new, layer=layer)
    for key in ("crs", "geometry_type"):
        yield from _compare_values(old_header[key], new_header[key], key)
    if released.num_rows != current.num_rows:
        yield f"had {released.num_rows:,} features, has {current.num_rows:,}"
        return
    kept = [name for name in current.column_names if name in released.column_names]
    if kept != released.column_names:
        yield f"the fields were {released.column_names}, are {current.column_names}"
    for name in kept:
        if released[name].type != current[name].type:
            yield f"{name} had the type {released[name].type}, has {current[name].type}"
        elif not released[name].equals(current[name]):
            yield from _compare_column(name, released[name].to_pylist(), current[name].to_pylist())


def _compare_column(name: str, old: list[object], new: list[object]) -> Iterator[str]:
    # By repr, so that NaN equals NaN.
    changed = [(was, now) for was, now in zip(old, new, strict=True) if repr(was) != repr(now)]
    if changed:
        was, now = changed[0]
        example = "" if isinstance(was, bytes) else f"; the first was {was!r}, is {now!r}"
        yield f"{name} differs in {len(changed):,} of {len(old):,} features{example}"


_COMPARERS: dict[str, Callable[[Path, Path], Iterator[str]]] = {
    ".xlsx": _compare_workbooks,
    ".tif": _compare_rasters,
    ".gpkg": _compare_layers,
    ".json": _compare_summaries,
}
