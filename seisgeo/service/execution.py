"""The body of an execute request, and the form of answer that it asks for."""

import json
from dataclasses import dataclass
from typing import Any

from seisgeo.declarations import Tool
from seisgeo.service.descriptions import JSON_OUTPUTS, output_media_types
from seisgeo.service.refusals import Refusal
from seisgeo.service.roots import Root

RESPONSES = ("raw", "document")
TRANSMISSION_MODES = ("value", "reference")
_KEYS = {"inputs", "outputs", "response", "mode", "id"}  # Clients of the standard's drafts send the last two.


@dataclass(frozen=True)
class ExecuteRequest:
    """``outputs`` is None where all are wanted. ``transmission`` has the mode of each wanted output."""

    inputs: dict[str, Any]
    outputs: list[str] | None
    response: str
    transmission: dict[str, str]


def default_response(root: Root) -> str:
    """For a request that names none."""
    return "raw" if root.is_standard else "document"


def read_execute_request(body: bytes, tool: Tool, root: Root) -> ExecuteRequest:
    """Check all but the values of the inputs, and fill in the defaults."""
    members = _read_members(body)
    inputs = members.get("inputs", {})
    if not isinstance(inputs, dict):
        raise Refusal(400, '"inputs" must be an object of names and values.')
    response = members.get("response") or default_response(root)
    if response not in RESPONSES:
        raise Refusal(400, '"response" is either "raw" or "document".')

    media_types = output_media_types(tool)
    named = members.get("outputs") or {}
    if not isinstance(named, dict) or not named.keys() <= media_types.keys():
        raise Refusal(400, f'"outputs" must be an object with some of these keys: {", ".join(media_types)}.')
    links_by_default = response == "document" and not root.is_standard
    transmission = {}
    for name in named or media_types:
        wishes = named[name] if isinstance(named.get(name), dict) else {}
        default_mode = "reference" if links_by_default and name not in JSON_OUTPUTS else "value"
        transmission[name] = wishes.get("transmissionMode") or default_mode
        if transmission[name] not in TRANSMISSION_MODES:
            raise Refusal(400, f'The transmissionMode of {name} is either "value" or "reference".')
        if root.is_standard or transmission[name] == "value":  # A link names its format, and so cannot mislead.
            _check_format(name, wishes.get("format"), media_types[name])
    return ExecuteRequest(inputs, list(named) or None, response, transmission)


def _read_members(body: bytes) -> dict[str, Any]:
    try:
        members = json.loads(body)
    except (ValueError, RecursionError):
        members = None
    if not isinstance(members, dict):
        raise Refusal(400, 'The body must be a JSON object such as {"inputs": {…}}.')
    if "subscriber" in members:
        raise Refusal(400, "The key 'subscriber' is not taken. The service calls no URL; poll the job.")
    if unknown := members.keys() - _KEYS:
        raise Refusal(400, f'The key {min(unknown)[:40]!r} is not taken. Options go into "inputs".')
    return members


def _check_format(name: str, wanted_format: object, media_type: str) -> None:
    """Each output comes in one format. The parameters of a media type, after its semicolon, are not compared."""
    wanted = wanted_format.get("mediaType") if isinstance(wanted_format, dict) else wanted_format
    if wanted and str(wanted).partition(";")[0].strip().lower() != media_type.partition(";")[0]:
        raise Refusal(400, f'{name} comes only as {media_type}. Leave out its "format".')
