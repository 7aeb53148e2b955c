"""Outputs as an HTTP answer: a JSON document, one bare value, several parts, or links alone.

Values are streamed, because a job's files may be larger than the server's memory.
"""

import base64
import json
import uuid
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from flask import Response

from seisgeo.service.descriptions import is_text
from seisgeo.service.outputs import CHUNK_BYTES, JobOutput
from seisgeo.service.roots import JSON, OGC_RELATION


def as_document(outputs: list[JobOutput]) -> Response:
    """An object with a value or a link for each output."""
    pieces = _document_pieces(outputs)
    holds_files = any(output.by_value and isinstance(output.content, Path) for output in outputs)
    return Response(pieces if holds_files else "".join(pieces), content_type=JSON)


def as_raw(outputs: list[JobOutput]) -> Response:
    """The form follows from the number of outputs, and from whether any is wanted by value."""
    if not any(output.by_value for output in outputs):
        response = Response(status=204)
        del response.headers["Content-Type"]
        for output in outputs:
            details = f'rel="{OGC_RELATION}results"; title="{output.name}"; type="{output.media_type}"'
            response.headers.add("Link", f"<{output.url}>; {details}")
        return response
    if len(outputs) == 1:
        return Response(outputs[0].chunks(), mimetype=outputs[0].media_type)
    boundary = uuid.uuid4().hex
    first_type = outputs[0].media_type.partition(";")[0]  # RFC 2387 asks for it, without its parameters.
    content_type = f'multipart/related; boundary={boundary}; type="{first_type}"'
    return Response(_parts(outputs, boundary), content_type=content_type)


def _parts(outputs: list[JobOutput], boundary: str) -> Iterator[bytes]:
    """An output by reference is an empty part with a Content-Location."""
    for output in outputs:
        headers = [f"Content-ID: {output.name}", f"Content-Type: {output.media_type}"]
        headers.append("Content-Transfer-Encoding: binary" if output.by_value else f"Content-Location: {output.url}")
        yield "\r\n".join([f"--{boundary}", *headers, "", ""]).encode()
        if output.by_value:
            yield from output.chunks()
        yield b"\r\n"
    yield f"--{boundary}--\r\n".encode()


def _document_pieces(outputs: list[JobOutput]) -> Iterator[str]:
    yield "{"
    for position, output in enumerate(outputs):
        if position:
            yield ", "
        yield f"{json.dumps(output.name)}: "
        if not output.by_value:
            yield json.dumps(output.link)
        elif isinstance(output.content, Path):
            yield from _file_value(output, output.content)
        elif isinstance(output.content, dict):
            yield json.dumps({"value": output.content})  # A bare object could be taken for a link.
        else:
            yield json.dumps(output.content)
    yield "}"


def _file_value(output: JobOutput, path: Path) -> Iterator[str]:
    """A qualified value, which a request can send back as an input."""
    yield f'{{"mediaType": {json.dumps(output.media_type)}, '
    if output.media_type == JSON:
        yield f'"value": {path.read_text("utf-8")}}}'
    elif is_text(output.media_type):
        yield '"value": "'
        with path.open(encoding="utf-8", errors="replace", newline="") as file:
            for text in iter(partial(file.read, CHUNK_BYTES), ""):
                yield json.dumps(text)[1:-1]  # Escaped, without the quotes.
        yield '"}'
    else:
        yield '"encoding": "base64", "value": "'
        for chunk in output.chunks():
            yield base64.b64encode(chunk).decode()
        yield '"}'
