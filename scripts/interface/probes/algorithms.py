"""The plugin's algorithms as QGIS registers them. It runs in QGIS's Python, with the plugin in QGIS_PLUGINPATH."""

import json
import os
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingAlgorithm, QgsProcessingParameterDefinition


def describe(algorithm: QgsProcessingAlgorithm) -> Iterator[str]:
    """Models and scripts may give a choice by its number, so the order of the choices counts."""
    for parameter in algorithm.parameterDefinitions():
        name = parameter.name()
        yield f"parameter {name} ({parameter.type()})"
        if parameter.type() == "enum":
            yield from (f"choice {number} of {name} is {choice}" for number, choice in enumerate(parameter.options()))
        optional = parameter.flags() & QgsProcessingParameterDefinition.Flag.FlagOptional
        if not optional and parameter.defaultValue() is None:
            yield f"requires {name}"
    for output in algorithm.outputDefinitions():
        yield f"output {output.name()} ({output.type()})"


def main() -> None:
    """Print the list."""
    application = QgsApplication([], False)
    application.initQgis()
    sys.path += [os.environ["QGIS_PLUGINPATH"], str(Path(application.pkgDataPath(), "python", "plugins"))]
    plugin = import_module("seisgeo_qgis").classFactory(None)
    plugin.initProcessing()
    algorithms = application.processingRegistry().providerById("seisgeo").algorithms()
    print(json.dumps({algorithm.id(): list(describe(algorithm)) for algorithm in algorithms}), flush=True)
    os._exit(0)  # PyQGIS may crash while Python takes its objects apart.


if __name__ == "__main__":
    main()
