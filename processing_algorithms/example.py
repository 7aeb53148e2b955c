"""``seisgeo:example``."""

from __future__ import annotations

import gzip
from pathlib import Path
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QUrl

from ..qgis_plugin.core import SOURCE, example_folder, tr
from ..qgis_plugin.lock import take_lock
from ..seisgeo.declarations import Tool
from ..seisgeo.storage.failures import folder_failure
from ..seisgeo.storage.folder import Change, hold
from ..seisgeo.storage.scratch import scratch_folder
from .base import Algorithm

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
_LAYERS = {"CATALOG": ("japan.csv", "Earthquakes of Japan"), "FAULTS": ("faults.geojson", "Faults of Japan")}


class ExampleAlgorithm(Algorithm):
    """Unpacks the bundled data, which needs no core."""

    def __init__(self) -> None:
        super().__init__(_EXAMPLE)

    def createInstance(self) -> ExampleAlgorithm:
        return ExampleAlgorithm()

    def initAlgorithm(self, config: Any = None) -> None:
        usual = str(example_folder())
        folder = core.QgsProcessingParameterFolderDestination("OUTPUT", tr("Folder for the data"), usual)
        self.add(folder, "Default: in your QGIS profile.")
        for name, (_, title) in _LAYERS.items():
            self.addOutput(core.QgsProcessingOutputVectorLayer(name, tr(title)))

    def work(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        folder = Path(self.parameterAsString(parameters, "OUTPUT", context)).absolute()
        _unpack(folder)
        outputs = {"OUTPUT": str(folder)}
        for name, (file, title) in _LAYERS.items():
            outputs[name] = str(folder / file)
            if context.project():
                layer = _styled(folder / file, tr(title))
                context.temporaryLayerStore().addMapLayer(layer)
                details = core.QgsProcessingContext.LayerDetails(tr(title), context.project(), name)
                details.forceName = True
                context.addLayerToLoadOnCompletion(layer.id(), details)
        return outputs


def _unpack(out: Path) -> None:
    """Files that are already there as they should be are left alone, since QGIS may have them open."""
    with hold(out, take_lock) as folder, scratch_folder(take_lock) as scratch:
        try:
            for file, _ in _LAYERS.values():
                data = gzip.decompress((SOURCE / "seisgeo" / "example" / f"{file}.gz").read_bytes())
                if not ((out / file).is_file() and (out / file).read_bytes() == data):
                    (scratch / file).write_bytes(data)
        except OSError as error:
            raise folder_failure(Path(error.filename or scratch).parent, error) from None
        folder.publish(scratch, _EXAMPLE.name, Change(written=()))


def _styled(path: Path, title: str) -> Any:
    if path.suffix == ".csv":
        address = f"{QUrl.fromLocalFile(str(path)).toString()}?xField=longitude&yField=latitude&crs=EPSG:4326"
        layer = core.QgsVectorLayer(address, title, "delimitedtext")
        symbol = core.QgsMarkerSymbol.createSimple({"color": "39,71,110,110", "outline_style": "no", "size": "0.9"})
    else:
        layer = core.QgsVectorLayer(str(path), title, "ogr")
        symbol = core.QgsLineSymbol.createSimple({"color": "#c8451d", "width": "0.35"})
    layer.setRenderer(core.QgsSingleSymbolRenderer(symbol))
    return layer
