"""The inputs of a request, as checked values and as files in the job's own folder."""

import base64
import json
import os
import re
import shutil
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from seisgeo.declarations import Kind, Parameter, Tool, check_values
from seisgeo.errors import InputError
from seisgeo.geometry import Extent, Grid
from seisgeo.service.descriptions import offered
from seisgeo.service.formats import check_start
from seisgeo.service.store import Store

MAX_FILES = 100
_LINK = re.compile(r"/jobs/([\w-]+)(?:/results|/files/?(.*))?")
_NO_PATHS = (
    "The service opens no path and no URL. Send the file as its value, or a link of another job's results as href."
)


def take_inputs(tool: Tool, given: Any, store: Store, name: str, url: str) -> dict[str, Any]:
    """Values for the worker. Paths are relative to the job's results, so that no result names the server's folders."""
    if not isinstance(given, dict):
        raise InputError('"inputs" must be an object of names and values.')
    parameters, values = offered(tool), {}
    for key, value in given.items():
        if key not in parameters:
            raise InputError(f"{tool.name} has no input {key[:40]!r}. It has: {', '.join(parameters) or 'none'}.")
        own = parameters[key]
        if value is None:
            continue
        if not own.is_file:
            values[key] = _plain(own, value)
            continue
        items, most = value if isinstance(value, list) else [value], MAX_FILES if own.many else 1
        if not 1 <= len(items) <= most:
            raise InputError(f"{key} has {len(items)} files; it takes from 1 to {most}.")
        places = [store.results(name) / "inputs" / f"{key}-{number + 1}" for number in range(len(items))]
        files = [_place(own, item, place, store, url) for item, place in zip(items, places, strict=True)]
        paths = [file.relative_to(store.results(name)).as_posix() for file in files]
        values[key] = paths if own.many else paths[0]
    if tool.name == "zoning" and not values.get("catalog"):
        raise InputError("catalog is missing.")
    checked = check_values(tool, values)
    if checked.get("extent") and checked.get("cell") and not checked.get("region"):
        Grid.over(Extent.between(*checked["extent"]), checked["cell"])  # Refuses a grid above the limit.
    return values


def _plain(parameter: Parameter, value: Any) -> Any:
    if isinstance(value, dict):
        if not str(value.get("crs", "CRS84")).endswith("CRS84"):
            raise InputError(f"{parameter.name} must be in degrees of longitude and latitude (CRS84).")
        value = value.get("value", value.get("bbox", value))
    listed = parameter.kind in (Kind.NUMBERS, Kind.EXTENT, Kind.POINT)
    if not isinstance(value, (list, str) if listed else (str, int, float)) or len(str(value)) > 10_000:
        raise InputError(f"{parameter.name} needs {'a list of numbers' if listed else 'one short value'}.")
    if isinstance(value, bool) and parameter.kind in (Kind.NUMBER, Kind.INTEGER):
        raise InputError(f"{parameter.name} needs a number.")
    if parameter.kind is Kind.CRS and not re.fullmatch(r"[A-Za-z]+:\w+", str(value)):  # A definition can name files.
        raise InputError(f"{parameter.name} needs a code such as EPSG:32654.")
    return value


def _place(parameter: Parameter, item: Any, folder: Path, store: Store, url: str) -> Path:
    """Each file has a folder to itself, so that none is read as another's side file."""
    if isinstance(item, str) and "\n" in item:
        item = {"value": item}
    if isinstance(item, dict) and "type" in item and not {"value", "href"} & set(item):
        item = {"value": item}  # Bare GeoJSON.
    if not isinstance(item, dict) or ("value" in item) == ("href" in item):
        raise InputError(f"{parameter.name} needs either a value or an href. {_NO_PATHS}")
    folder.mkdir(parents=True)
    if "href" in item:
        return _borrow(parameter, str(item["href"]), folder, store, url)
    if parameter.kind is Kind.FOLDER:
        raise InputError(f"{parameter.name} takes the link of another job as href.")
    data, name = _content(parameter, item), str(item.get("filename") or parameter.name)
    if re.search(r"[/\\:]", name):
        raise InputError(f"The filename of {parameter.name} must be a bare name. {_NO_PATHS}")
    path = folder / (re.sub(r"[^\w .+()-]", "_", name)[-50:].strip(" .") or parameter.name)
    check_start(path.name, data)
    if data.startswith(b"PK") and not path.suffix:  # GDAL knows an archive only by its name.
        path = path.with_suffix(".zip")
    path.write_bytes(data)
    return path


def _content(parameter: Parameter, item: dict[str, Any]) -> bytes:
    value, encoding = item["value"], str(item.get("encoding", "utf-8")).lower()
    if isinstance(value, dict):
        return json.dumps(value).encode()
    if not isinstance(value, str) or encoding not in ("base64", "utf-8"):
        raise InputError(f'The value of {parameter.name} must be text, GeoJSON, or have the encoding "base64".')
    if encoding == "utf-8" and "\n" not in value and not value.lstrip().startswith(("{", "<")):
        raise InputError(f'The value of {parameter.name} is one line: is "encoding": "base64" missing? {_NO_PATHS}')
    try:
        return base64.b64decode("".join(value.split()), validate=True) if encoding == "base64" else value.encode()
    except ValueError:
        raise InputError(f"The value of {parameter.name} is no valid {encoding}.") from None


def _borrow(parameter: Parameter, href: str, folder: Path, store: Store, url: str) -> Path:
    """Another job's file is looked up, never fetched. It is linked or copied, so that job may expire meanwhile."""
    link = _LINK.fullmatch(href.removeprefix(url).removesuffix("?f=json"))
    if not link:
        raise InputError(f"The href of {parameter.name} is no result of this service. {_NO_PATHS}")
    source = store.file(link[1], unquote(link[2] or ""))
    if source.is_dir() != (parameter.kind is Kind.FOLDER):
        raise InputError(f"{parameter.name} takes the link of {'one file' if source.is_dir() else 'a whole job'}.")
    for file in source.glob("*.tif") if source.is_dir() else [source]:
        try:
            os.link(file, folder / file.name)
        except OSError:
            shutil.copyfile(file, folder / file.name)
    return folder if source.is_dir() else folder / source.name
