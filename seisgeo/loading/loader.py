"""What a tool's ``load`` works with."""

import threading
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import Any, TypeVar

from seisgeo.declarations import InMemory, Tool
from seisgeo.log import Log
from seisgeo.options import Source
from seisgeo.options.declared import OptionName
from seisgeo.products.run import Provenance
from seisgeo.products.steps import StepStore
from seisgeo.reading.datasets import fingerprints

_Loaded = TypeVar("_Loaded")


class Loader:
    """Keeps the account of one run's inputs.

    ``shared`` holds what the steps of a zoning have in common, so that each file is read once. ``store`` has the
    steps of earlier zonings.
    """

    def __init__(
        self, tool: Tool, log: Log, shared: dict[Hashable, Any] | None = None, store: StepStore | None = None
    ) -> None:
        self.tool = tool
        self.log = log
        self.provenance = Provenance()
        self.shared = shared
        self.store = store or StepStore()

    def share_with_steps(self) -> dict[Hashable, Any]:
        """Keep whatever is read from now on. Returns what the loaders of the steps take as ``shared``."""
        self.shared = {}
        return self.shared

    def flag(self, name: OptionName) -> str:
        """A parameter as messages spell it, such as --b-map."""
        return self.tool.parameter(name).flag

    def register(self, name: OptionName, source: Source) -> None:
        """List an input in the summary, with the checksum of each of its files. Data in memory have none."""
        if isinstance(source, InMemory):
            files = [{"path": source.name, "sha256": ""}]
        else:
            files = self.once(("fingerprints", source), lambda: fingerprints(Path(source)))
        for file in files:
            entry = {"parameter": name, **file}
            if entry not in self.provenance.inputs:
                self.provenance.inputs.append(entry)

    def once(self, key: Hashable, read: Callable[[], _Loaded]) -> _Loaded:
        """What ``read`` gives, or gave an earlier step under the same key."""
        if self.shared is None:
            return read()
        if key not in self.shared:
            self.shared[key] = read()
        return self.shared[key]

    def meanwhile(self, preparation: Callable[[], object]) -> None:
        """Start work that only saves time later, such as loading kernels while a file is read."""
        threading.Thread(target=preparation).start()
