"""The bundled example. seisgeo/example/README.md has its credits."""

from pathlib import Path

_FOLDER = Path(__file__).parent.parent / "example"

EXAMPLE_CATALOG = _FOLDER / "japan.csv.gz"  # ComCat round Japan, from M 4 and from 1973 to 2024.
EXAMPLE_FAULTS = _FOLDER / "faults.geojson.gz"  # GEM's active faults there.
