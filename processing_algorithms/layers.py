"""Handing QGIS layers to the core as files."""

from __future__ import annotations

import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from ..seisgeo.storage.failures import folder_failure
from .copying import copy_features
from .values import evaluated

_LONGEST_FILE_STEM = 60
_CHECKSUM_DIGITS = 12  # In the name of a copy's folder.


class InputFile(NamedTuple):
    """A file for the core, and the layer in it."""

    path: str
    layer: str | None = None


@dataclass(frozen=True)
class Handover:
    """Turns the inputs of one run into files. Copies of layers are written in ``scratch`` and kept in ``store``."""

    context: QgsProcessingContext
    feedback: QgsProcessingFeedback
    scratch: Path
    store: Path

    def vector_file(self, value: object, *, can_name_layer: bool) -> InputFile:
        """The file itself where it is just what QGIS shows, else a copy of the features.

        A path goes straight to the core, which reads more formats than QGIS.
        One layer of a file that has several is copied too, unless the command ``can_name_layer``.
        """
        subset = value if _is_subset(value) else None
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            value = evaluated(value.source, self.context)
        if subset is not None:
            return self._copy(self._vector_layer(value), subset)
        if isinstance(value, str) and _exists(value) and self._project_layer(value) is None:
            return InputFile(str(Path(value).absolute()))
        layer = self._vector_layer(value)
        file = _file_equal_to(layer)
        if file is not None and (can_name_layer or not file.layer):
            return file
        return self._copy(layer, None)

    def whole_file(self, value: object) -> InputFile:
        """The path of a file, a folder or a raster layer."""
        layer = value
        if isinstance(value, str) and not _exists(value):
            layer = QgsProcessingUtils.mapLayerFromString(value, self.context)
        path = layer.source() if isinstance(layer, QgsMapLayer) else str(value)
        if not _exists(path):
            raise QgsProcessingException(
                f"There is no file or folder {path}. Check its name; a raster must be saved as a file."
            )
        return InputFile(str(Path(path).absolute()))

    def _vector_layer(self, value: object) -> QgsVectorLayer:
        """The layer that is given as itself, or by its id, name or source."""
        layer = value
        if isinstance(value, str):
            layer = self._project_layer(value) or QgsProcessingUtils.mapLayerFromString(value, self.context)
        if not isinstance(layer, QgsVectorLayer) or not layer.isValid():
            raise QgsProcessingException(f"There is no file or vector layer {value}. Check its name and folder.")
        return layer

    def _project_layer(self, id_or_source: str) -> QgsMapLayer | None:
        """The layer in the project, which may have a coordinate system or edits that its file lacks."""
        project = self.context.project()
        layers = project.mapLayers().values() if project else []
        return next((layer for layer in layers if id_or_source in (layer.id(), layer.source())), None)

    def _copy(self, layer: QgsVectorLayer, subset: QgsProcessingFeatureSourceDefinition | None) -> InputFile:
        """A GeoPackage of the layer's features, or of a subset of them."""
        source = QgsProcessingUtils.variantToSource(layer if subset is None else subset, self.context)
        stem = re.sub(r"[^\w -]", "_", layer.name())[:_LONGEST_FILE_STEM]
        path = Path(tempfile.mkdtemp(dir=self.scratch), f"{stem}.gpkg")
        self.feedback.setProgressText("Collecting the features")
        copy = copy_features(source, path, self.context, self.feedback, z_is_depth=layer.storageType() == "GeoJSON")
        if copy.feature_count == 0:
            missing = "selected feature" if subset is not None and subset.selectedFeaturesOnly else "feature"
            raise QgsProcessingException(
                f"The layer {layer.name()} has no {missing}: check its selection and its filter."
            )
        return InputFile(str(self._keep(path, copy.checksum)))

    def _keep(self, path: Path, checksum: str) -> Path:
        """Move a copy into the store. Equal features get the same file, so a second zoning can skip its steps."""
        kept = self.store / checksum[:_CHECKSUM_DIGITS] / path.name
        try:
            if not kept.exists():
                kept.parent.mkdir(parents=True, exist_ok=True)
                unfinished = kept.with_suffix(".part")
                shutil.move(path, unfinished)
                unfinished.replace(kept)
        except OSError as error:
            raise folder_failure(self.store.parent, error) from None
        return kept


def path_of(layer: QgsMapLayer) -> Path:
    """The file of a layer whose source may go on, as in ``zones.gpkg|layername=zones``."""
    path, _, _ = layer.source().partition("|")
    return Path(path)


def _exists(text: str) -> bool:
    try:
        return Path(text).exists()
    except (OSError, ValueError):  # A long URI is not a valid file name.
        return False


def _is_subset(value: object) -> bool:
    """Whether a value asks for some of a layer's features only: the selected, the first few or those of a filter."""
    if not isinstance(value, QgsProcessingFeatureSourceDefinition):
        return False
    has_limit = value.featureLimit >= 0
    has_filter = bool(getattr(value, "filterExpression", ""))  # QGIS 3.22 has no such filter.
    return value.selectedFeaturesOnly or has_limit or has_filter


def _file_equal_to(layer: QgsVectorLayer) -> InputFile | None:
    """The layer's file, if the core would read there just what QGIS shows."""
    if layer.providerType() != "ogr" or _differs_from_its_file(layer):
        return None
    address = QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
    has_options = any(value for key, value in address.items() if key not in ("path", "layerName"))
    if has_options or not _exists(address["path"]):
        return None
    if layer.storageType() == "CSV":  # If QGIS found coordinates in it, the core might choose other columns.
        return None if layer.isSpatial() else InputFile(address["path"])
    return InputFile(address["path"], address.get("layerName") or None)


def _differs_from_its_file(layer: QgsVectorLayer) -> bool:
    """Whether a layer is filtered or edited, or has other fields or another coordinate system than its file."""
    provider = layer.dataProvider()
    return (
        bool(layer.subsetString())
        or layer.isModified()
        or layer.fields().names() != provider.fields().names()
        or layer.crs() != provider.crs()
    )
