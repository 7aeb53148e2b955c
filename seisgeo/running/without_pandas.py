"""Keeping pandas out of a process that only runs a tool.

pyarrow and pyogrio import pandas and geopandas if those are installed, which would add a third of a second to every
command. No tool uses them, and both libraries work without.
"""

import sys

_HIDDEN = ("pandas", "geopandas")


class _Refusal:
    """A finder of modules, as in ``sys.meta_path``."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name in _HIDDEN:
            raise ModuleNotFoundError(f"{name} is hidden from tools by {__name__}.", name=name)


def hide_pandas() -> None:
    """Only for a process of our own: pyogrio remembers their absence, and would later fail ``geopandas.read_file``."""
    sys.meta_path.insert(0, _Refusal())
