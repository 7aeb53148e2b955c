"""``seisgeo demo``: ``usle`` on the bundled example."""

from pathlib import Path

from seisgeo.loading.loader import Loader
from seisgeo.log import Log
from seisgeo.options.declared import DemoOptions, UsleOptions
from seisgeo.products.result import Result
from seisgeo.tools import usle

EXAMPLE = Path(__file__).parent.parent / "example" / "japan.csv.gz"
_JAPAN = UsleOptions(
    catalog=(str(EXAMPLE),), start="1973-01-01", end="2025-01-01", max_depth=100, extent=(126, 28, 150, 48)
).checked()


def load(options: DemoOptions, loader: Loader) -> usle.Inputs:
    """Read the bundled catalog."""
    return usle.load(_JAPAN, loader)


def compute(inputs: usle.Inputs, options: DemoOptions, log: Log) -> Result:
    """``usle`` chooses whatever is not set here."""
    return usle.compute(inputs, _JAPAN, log)
