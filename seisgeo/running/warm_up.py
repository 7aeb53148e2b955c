"""``python -m seisgeo.running.warm_up``: compile the kernels and try the installation, ahead of the first real run."""

import tempfile
from pathlib import Path
from typing import Any

from seisgeo.running.entry import run_tool
from seisgeo.scaling.usle import load_kernels

_RUNS: tuple[tuple[str, dict[str, Any]], ...] = (
    ("decluster", {"method": "nearest-neighbour"}),
    ("dimensions", {}),
    ("tail", {}),
)


def main() -> None:
    """Run what needs compiling once."""
    with tempfile.TemporaryDirectory(prefix="seisgeo-") as out:
        print("Compiling usle", flush=True)
        load_kernels("published")
        print("Compiling the other tools", flush=True)
        example = Path(__file__).parent.parent / "example" / "japan.toml"
        run_tool("zoning", Path(out, "zoning"), config=example, extent=[138, 34, 143, 39], cell=0.5)
        run_tool("simulate", out, events=600, side=3, aftershocks=True)
        catalog = Path(out, "catalog.gpkg")
        for tool, options in _RUNS:
            run_tool(tool, Path(out, "trial"), catalog=catalog, **options)


if __name__ == "__main__":
    main()
