"""The files of a request, put into the job's folder. No path is opened and no URL fetched for a client."""

import base64
import json
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from seisgeo.declarations import Kind, Parameter
from seisgeo.errors import InputError
from seisgeo.service.formats import check_start, looks_like_a_file
from seisgeo.service.input_schemas import max_occurs
from seisgeo.service.roots import STANDARD_PREFIX
from seisgeo.service.store import Store

_RESULT_LINK = re.compile(rf"(?:{STANDARD_PREFIX})?/jobs/(?P<job_id>[\w-]+)(?:/results|/files/?(?P<file>.*))?")
_MAX_NAME_CHARACTERS = 50
_NO_PATHS = (
    "The service opens no path and no URL. Send the file as its value, or a link of another job's results as href."
)


class Uploads:
    """Stores the input files of one job."""

    def __init__(self, store: Store, job_id: str, server_url: str) -> None:
        self._store = store
        self._job_id = job_id
        self._server_url = server_url

    def take(self, parameter: Parameter, value: Any) -> str | list[str]:
        """The parameter's path or paths. They are relative, so that no result names the server's folders."""
        items = value if isinstance(value, list) else [value]
        if not 1 <= len(items) <= max_occurs(parameter):
            raise InputError(f"{parameter.name} has {len(items)} files; it takes from 1 to {max_occurs(parameter)}.")
        results = self._store.results(self._job_id)
        paths = []
        for number, item in enumerate(items, start=1):
            # Each file has a folder to itself, so that none is read as another's side file.
            folder = results / "inputs" / f"{parameter.name}-{number}"
            folder.mkdir(parents=True)
            paths.append(self._place(parameter, item, folder).relative_to(results).as_posix())
        return paths if parameter.many else paths[0]

    def _place(self, parameter: Parameter, item: Any, folder: Path) -> Path:
        is_geojson = isinstance(item, dict) and "type" in item and not item.keys() & {"value", "href"}
        if is_geojson or isinstance(item, str):
            item = {"value": item}
        if not isinstance(item, dict) or ("value" in item) == ("href" in item):
            raise InputError(f"{parameter.name} needs either a value or an href. {_NO_PATHS}")
        if "href" in item:
            return self._borrow(parameter, str(item["href"]), folder)
        if parameter.kind is Kind.FOLDER:
            return self._borrow(parameter, _job_link(parameter, item["value"]), folder)
        content = _content(parameter, item)
        path = folder / _file_name(parameter, item)
        check_start(path.name, content)
        if content.startswith(b"PK") and not path.suffix:  # GDAL knows an archive only by its name.
            path = path.with_suffix(".zip")
        self._store.quota.write_input(self._job_id, path, content)
        return path

    def _borrow(self, parameter: Parameter, href: str, folder: Path) -> Path:
        """Another job's file is looked up, never fetched. It is linked or copied, so that job may expire meanwhile."""
        link = _RESULT_LINK.fullmatch(href.removeprefix(self._server_url).removesuffix("?f=json"))
        if not link:
            raise InputError(f"The href of {parameter.name} is no result of this service. {_NO_PATHS}")
        source = self._store.file(link["job_id"], unquote(link["file"] or ""))
        is_folder = source.is_dir()
        if is_folder != (parameter.kind is Kind.FOLDER):
            raise InputError(f"{parameter.name} takes the link of {'one file' if is_folder else 'a whole job'}.")
        try:
            for file in source.glob("[!.]*.tif") if is_folder else [source]:
                self._link_or_copy(file, folder / file.name)
        except FileNotFoundError:
            raise InputError(f"The job that {parameter.name} links to has just been removed. Run it again.") from None
        return folder if is_folder else folder / source.name

    def _link_or_copy(self, source: Path, target: Path) -> None:
        try:
            os.link(source, target)
        except OSError:
            self._store.quota.write_input(self._job_id, target, source.read_bytes())


def _job_link(parameter: Parameter, value: Any) -> str:
    """The value of a folder is an object with a job's link."""
    if not isinstance(value, dict) or "href" not in value:
        raise InputError(f"{parameter.name} takes the link of another job as href. {_NO_PATHS}")
    return str(value["href"])


def _file_name(parameter: Parameter, item: dict[str, Any]) -> str:
    name = str(item.get("filename") or parameter.name)
    if re.search(r"[/\\:]", name):
        raise InputError(f"The filename of {parameter.name} must be a bare name. {_NO_PATHS}")
    harmless = re.sub(r"[^\w .+()-]", "_", name)
    return harmless[-_MAX_NAME_CHARACTERS:].strip(" .") or parameter.name


def _content(parameter: Parameter, item: dict[str, Any]) -> bytes:
    """The bytes of a qualified value. Its mediaType is not needed, because formats are known by their content."""
    value = item["value"]
    if isinstance(value, dict):
        return json.dumps(value).encode()
    nested_format = item["format"] if isinstance(item.get("format"), dict) else {}
    encoding = str(item.get("encoding") or nested_format.get("encoding") or "").lower()
    if not isinstance(value, str) or encoding not in ("", "base64", "binary", "utf-8"):
        raise InputError(f'The value of {parameter.name} must be text, GeoJSON, or have the encoding "base64".')
    if not encoding:
        with suppress(ValueError):
            if looks_like_a_file(content := _from_base64(value)):  # A path may be valid base64 by chance.
                return content
    is_text = encoding in ("", "utf-8")
    if is_text and "\n" not in value and not value.lstrip().startswith(("{", "<")):
        raise InputError(f"The value of {parameter.name} is one line, and no file in base64. {_NO_PATHS}")
    try:
        return value.encode() if is_text else _from_base64("".join(value.split()))
    except ValueError:
        raise InputError(f"The value of {parameter.name} is no valid {'utf-8' if is_text else 'base64'}.") from None


def _from_base64(text: str) -> bytes:
    return base64.b64decode(text.replace("\r", "").replace("\n", ""), validate=True)
