"""Long lists in pages, by the parameters limit and offset."""

import re
from collections.abc import Sequence
from typing import TypeVar
from urllib.parse import urlencode

from werkzeug.datastructures import MultiDict

from seisgeo.service.refusals import Refusal
from seisgeo.service.roots import Link, Root

DEFAULT_LIMIT = 100
MAX_LIMIT = 10_000  # The standard's. A larger limit counts as this one.

Item = TypeVar("Item")


def one_page(items: Sequence[Item], query: MultiDict[str, str], root: Root, path: str) -> tuple[list[Item], list[Link]]:
    """The items that the query asks for, and links to this page and its neighbours that keep the query's filters."""
    limit = min(_whole_number(query, "limit", minimum=1, default=DEFAULT_LIMIT), MAX_LIMIT)
    offset = _whole_number(query, "offset", minimum=0, default=0)
    kept = [(name, value) for name, value in query.items(multi=True) if name not in ("f", "offset")]

    def page_from(start: int) -> str:
        parameters = [*kept, ("offset", str(start))] if start else kept
        return f"{path}?{urlencode(parameters)}" if parameters else path

    links = root.self_links(page_from(offset), "This list")
    if offset:
        links.append(root.link(page_from(max(offset - limit, 0)), "prev", "Previous page"))
    if offset + limit < len(items):
        links.append(root.link(page_from(offset + limit), "next", "Next page"))
    return list(items[offset : offset + limit]), links


def _whole_number(query: MultiDict[str, str], name: str, *, minimum: int, default: int) -> int:
    text = query.get(name, str(default))
    if not re.fullmatch(r"[0-9]{1,18}", text) or int(text) < minimum:
        raise Refusal(400, f"{name} needs a whole number of at least {minimum}; it has {text[:40]!r}.")
    return int(text)
