"""Build the plugin's zip: python scripts/build_plugin.py [ZIP]. It needs the standard library only."""

import stat
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
_PLUGIN_FOLDER = "seisgeo_qgis"
_FILES = ("metadata.txt", "LICENSE", "README.md", "pyproject.toml")
_FOLDERS = ("qgis_plugin", "processing_algorithms", "seisgeo")
_ENTRY_POINT = '''"""seisgeo for QGIS."""

from .qgis_plugin.plugin import classFactory

__all__ = ["classFactory"]
'''
# A plain file that everybody may read. A zip keeps the Unix mode in the upper 16 bits of a file's attributes.
_READABLE_FILE = (stat.S_IFREG | 0o644) << 16


def build(target: Path) -> None:
    """The repository's layout under the one folder seisgeo_qgis, with the core's source for the setup to install."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        entry_point = f"{_PLUGIN_FOLDER}/__init__.py"
        archive.writestr(entry_point, _ENTRY_POINT)
        archive.getinfo(entry_point).external_attr = _READABLE_FILE
        for path in _shipped_files():
            archive.write(path, f"{_PLUGIN_FOLDER}/{path.relative_to(ROOT).as_posix()}")


def _shipped_files() -> list[Path]:
    top_files = [ROOT / name for name in _FILES]
    sources = sorted(path for folder in _FOLDERS for path in (ROOT / folder).rglob("*"))
    return [path for path in top_files + sources if path.is_file() and not _is_hidden_or_cached(path)]


def _is_hidden_or_cached(path: Path) -> bool:
    return any(part.startswith((".", "__pycache__")) for part in path.relative_to(ROOT).parts)


if __name__ == "__main__":
    build(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "dist" / "seisgeo_qgis.zip")
