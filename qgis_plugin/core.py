"""Which Python interpreter holds the core."""

import os
import shutil

from qgis.core import QgsProcessingException, QgsSettings

from ..seisgeo import __version__

PYTHON_VARIABLE = "SEISGEO_PYTHON"
RUN_SETUP = 'run "Set up seisgeo" in the Processing Toolbox (seisgeo:setup)'
_PYTHON_SETTING = "seisgeo/python"
_VERSION_SETTING = "seisgeo/version"


def needs_setup() -> bool:
    """Whether there is no core, or one that another version of the plugin set up."""
    if overriding_python():
        return False
    saved_version = QgsSettings().value(_VERSION_SETTING, __version__)
    return not shutil.which(saved_python()) or saved_version != __version__


def core_python() -> str:
    """The interpreter that holds the core."""
    override = overriding_python()
    python = override or saved_python()
    if python and shutil.which(python):
        return python
    if override:
        raise QgsProcessingException(
            f"{PYTHON_VARIABLE} names {override}, which is not a program. Correct it, or unset it and {RUN_SETUP}."
        )
    raise QgsProcessingException(f"seisgeo is not set up yet: {RUN_SETUP} once, then run this again.")


def overriding_python() -> str:
    """The interpreter that the user's environment variable puts in place of the setup's, or ''."""
    return os.environ.get(PYTHON_VARIABLE, "")


def saved_python() -> str:
    """The interpreter that the last setup left, or ''."""
    return str(QgsSettings().value(_PYTHON_SETTING, ""))


def save_python(python: str) -> None:
    """Use this interpreter from now on."""
    settings = QgsSettings()
    settings.setValue(_PYTHON_SETTING, python)
    settings.setValue(_VERSION_SETTING, __version__)
    settings.sync()
