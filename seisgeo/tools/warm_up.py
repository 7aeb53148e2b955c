"""``python -m seisgeo.tools.warm_up``: compile the kernels and try the installation, ahead of the first real run."""

import tempfile

from seisgeo.scaling.usle import load_kernels
from seisgeo.tools import run_tool


def main() -> None:
    """Run what needs compiling once."""
    with tempfile.TemporaryDirectory(prefix="seisgeo-") as out:
        print("Compiling usle", flush=True)
        load_kernels("published")
        run_tool("demo", out)


if __name__ == "__main__":
    main()
