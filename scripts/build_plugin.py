"""Build the plugin's zip: python scripts/build_plugin.py [ZIP]. It needs the standard library only."""

import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
_FILES = ("metadata.txt", "LICENSE", "README.md", "pyproject.toml")
_FOLDERS = ("qgis_plugin", "processing_algorithms", "seisgeo")
_ENTRY = '''"""seisgeo for QGIS."""

from .qgis_plugin.plugin import classFactory

__all__ = ["classFactory"]
'''


def build(target: Path) -> None:
    """The repository's layout under the one folder seisgeo_qgis, with the core's source for the setup to install."""
    paths = [ROOT / name for name in _FILES] + sorted(path for name in _FOLDERS for path in (ROOT / name).rglob("*"))
    target.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.writestr("seisgeo_qgis/__init__.py", _ENTRY)
        archive.getinfo("seisgeo_qgis/__init__.py").external_attr = 0o100644 << 16
        for path in paths:
            parts = path.relative_to(ROOT).parts
            if path.is_file() and not any(part.startswith((".", "__pycache__")) for part in parts):
                archive.write(path, "/".join(("seisgeo_qgis", *parts)))


if __name__ == "__main__":
    build(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "dist" / "seisgeo_qgis.zip")
