"""``seisgeo:example``, which adds the bundled data of Japan to the project."""

from __future__ import annotations

import gzip
from pathlib import Path
from typing import NamedTuple

from qgis.core import (
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterFolderDestination,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QUrl

from ..qgis_plugin.lock import take_lock
from ..qgis_plugin.places import SOURCE, example_folder
from ..qgis_plugin.wording import tr
from ..seisgeo.declarations import Tool
from ..seisgeo.storage.failures import folder_failure
from ..seisgeo.storage.folder import Change, hold
from ..seisgeo.storage.scratch import scratch_folder
from .base import Algorithm, Values
from .loading import layer_details

_EXAMPLE = Tool(
    name="example",
    title="Load example",
    group="Getting started",
    summary="Add the earthquakes and faults of Japan to the project.",
    help="The earthquakes are from USGS ComCat, and the faults from the GEM Global Active Faults (CC BY-SA 4.0).",
    parameters=(),
    outputs=(),
    results=(),
)


class _Sample(NamedTuple):
    output_name: str
    file: str
    title: str


_SAMPLES = (
    _Sample("CATALOG", "japan.csv", "Earthquakes of Japan"),
    _Sample("FAULTS", "faults.geojson", "Faults of Japan"),
)
# Colours are red, green, blue and opacity; sizes are in millimetres.
_EPICENTRE_STYLE = {"color": "39,71,110,110", "outline_style": "no", "size": "0.9"}
_FAULT_STYLE = {"color": "#c8451d", "width": "0.35"}


class ExampleAlgorithm(Algorithm):
    """Unpacks the bundled data, which needs no core."""

    def __init__(self) -> None:
        super().__init__(_EXAMPLE)

    def createInstance(self) -> ExampleAlgorithm:
        return ExampleAlgorithm()

    def initAlgorithm(self, config: Values | None = None) -> None:
        folder = QgsProcessingParameterFolderDestination("OUTPUT", tr("Folder for the data"), str(example_folder()))
        self.add_parameter(folder, "Default: in your QGIS profile.")
        for sample in _SAMPLES:
            self.addOutput(QgsProcessingOutputVectorLayer(sample.output_name, tr(sample.title)))

    def work(self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Values:
        folder = Path(self.parameterAsString(parameters, "OUTPUT", context)).absolute()
        _unpack(folder)
        outputs: Values = {"OUTPUT": str(folder)}
        for sample in _SAMPLES:
            outputs[sample.output_name] = str(folder / sample.file)
            if context.project():
                _load_on_completion(sample, folder, context)
        return outputs


def _unpack(out: Path) -> None:
    """Write the samples. A file that is already there and equal is left alone, since QGIS may have it open."""
    with hold(out, take_lock) as folder, scratch_folder(take_lock) as scratch:
        try:
            for sample in _SAMPLES:
                packed = SOURCE / "seisgeo" / "example" / f"{sample.file}.gz"
                content = gzip.decompress(packed.read_bytes())
                target = out / sample.file
                if not (target.is_file() and target.read_bytes() == content):
                    (scratch / sample.file).write_bytes(content)
        except OSError as error:
            raise folder_failure(Path(error.filename or scratch).parent, error) from None
        folder.publish(scratch, _EXAMPLE.name, Change(written=()))


def _load_on_completion(sample: _Sample, folder: Path, context: QgsProcessingContext) -> None:
    title = tr(sample.title)
    layer = _styled_layer(folder / sample.file, title)
    context.temporaryLayerStore().addMapLayer(layer)
    context.addLayerToLoadOnCompletion(layer.id(), layer_details(title, sample.output_name, context))


def _styled_layer(path: Path, title: str) -> QgsVectorLayer:
    if path.suffix == ".csv":
        address = f"{QUrl.fromLocalFile(str(path)).toString()}?xField=longitude&yField=latitude&crs=EPSG:4326"
        layer = QgsVectorLayer(address, title, "delimitedtext")
        symbol = QgsMarkerSymbol.createSimple(_EPICENTRE_STYLE)
    else:
        layer = QgsVectorLayer(str(path), title, "ogr")
        symbol = QgsLineSymbol.createSimple(_FAULT_STYLE)
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))
    return layer
