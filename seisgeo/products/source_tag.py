"""A map's own sources as the text of a raster's tag: JSON, compressed by zlib, in base64."""

import base64
import json
import zlib
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from seisgeo.hazard import MODELS, Setting
from seisgeo.hazard.own_model import SourceGroup

SOURCES_TAG = "source_model"

_FORMAT = 1
_DECIMALS = {"lon": 5, "lat": 5, "b": 3, "max_mag": 3}
_LG_RATE_DECIMALS = 3
_LEAST_RATE = 1e-30
_MOST_BYTES = 200_000_000


def sources_as_tag(groups: Sequence[SourceGroup]) -> dict[str, str]:
    """The tag, by its name."""
    text = json.dumps({"format": _FORMAT, "groups": [_as_record(group) for group in groups]}, separators=(",", ":"))
    return {SOURCES_TAG: base64.b64encode(zlib.compress(text.encode())).decode()}


def sources_of_tag(text: str) -> list[SourceGroup] | None:
    """None if the text is damaged, or is not ours."""
    try:
        stored = json.loads(zlib.decompressobj().decompress(base64.b64decode(text), _MOST_BYTES))
        return [_as_group(record) for record in stored["groups"]] if stored["format"] == _FORMAT else None
    except (ValueError, TypeError, KeyError, zlib.error):
        return None


def _as_record(group: SourceGroup) -> dict[str, object]:
    return {
        "setting": asdict(group.setting),
        "cell": group.cell,
        "is_deep": group.is_deep,
        "piles_at_cap": group.piles_at_cap,
        "lg_rate": np.log10(np.maximum(group.rate, _LEAST_RATE)).round(_LG_RATE_DECIMALS).tolist(),
        **{name: getattr(group, name).round(decimals).tolist() for name, decimals in _DECIMALS.items()},
    }


def _as_group(record: dict[str, Any]) -> SourceGroup:
    setting = Setting(**record["setting"])
    lon, lat, b, max_mag, lg_rate = np.array([record[name] for name in (*_DECIMALS, "lg_rate")], float)
    if setting.model not in MODELS or not lon.size or not np.isfinite(lon + lat + max_mag).all():
        raise ValueError("These are no sources.")
    cell = float(record["cell"])
    return SourceGroup(setting, cell, lon, lat, 10**lg_rate, b, max_mag, record["is_deep"], record["piles_at_cap"])
