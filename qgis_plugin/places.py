"""Where the plugin keeps its files."""

from pathlib import Path

from qgis.core import QgsApplication

SOURCE = Path(__file__).parent.parent  # The unpacked zip, which holds the core's source too.
ICON = str(SOURCE / "qgis_plugin" / "icon.svg")


def environments_folder() -> Path:
    """Where the setup builds the core's environment."""
    return Path(QgsApplication.qgisSettingsDirPath(), "seisgeo")


def example_folder() -> Path:
    """Where the example is unpacked, unless the user names a folder."""
    return Path(QgsApplication.qgisSettingsDirPath(), "seisgeo-example")
