"""Handing QGIS layers to the core as files."""

from __future__ import annotations

import hashlib
import re
import shutil
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFields,
    QgsMapLayer,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProviderRegistry,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ..qgis_plugin.child import Cancelled
from ..seisgeo.storage.failures import folder_failure
from .compatibility import FIELD_TYPES
from .values import iso_text, plain


class Handed(NamedTuple):
    """A file for the core, and the layer in it."""

    path: str
    layer: str | None = None


def hand_over(value: Any, context: Any, feedback: Any, scratch: Path, store: Path, *, alone: bool) -> Handed:
    """The file itself where it is just what QGIS shows, else a copy of the features in ``store``.

    A path goes straight to the core, which reads more formats than QGIS. A layer in a file of several can be named
    only for an input that stands ``alone``.
    """
    if isinstance(value, QgsProcessingFeatureSourceDefinition) and _takes_all(value):
        value = plain(value.source, context)
    if isinstance(value, str) and _exists(value) and not _loaded(value, context):
        return Handed(str(Path(value).absolute()))
    partial = isinstance(value, QgsProcessingFeatureSourceDefinition)
    named = plain(value.source, context) if partial else value
    layer = (
        _loaded(named, context) or QgsProcessingUtils.mapLayerFromString(named, context)
        if isinstance(named, str)
        else named
    )
    if not isinstance(layer, QgsVectorLayer) or not layer.isValid():
        raise QgsProcessingException(f"There is no file or vector layer {named}. Check its name and folder.")
    own = None if partial else _own_file(layer)
    if own and (alone or not own.layer):
        return own
    source = QgsProcessingUtils.variantToSource(value if partial else layer, context)
    path = Path(tempfile.mkdtemp(dir=scratch), re.sub(r"[^\w -]", "_", layer.name())[:60] + ".gpkg")
    feedback.setProgressText("Collecting the features")
    digest = hashlib.sha256(f"{source.fields().names()}{source.sourceCrs().toWkt()}".encode())
    if not _export(source, path, context, feedback, digest, z_is_depth=layer.storageType() == "GeoJSON"):
        what = "selected feature" if partial and value.selectedFeaturesOnly else "feature"
        raise QgsProcessingException(f"The layer {layer.name()} has no {what}: check its selection and its filter.")
    kept = store / digest.hexdigest()[:12] / path.name  # The same features give the same file, so steps are skipped.
    try:
        if not kept.exists():
            kept.parent.mkdir(parents=True, exist_ok=True)
            Path(shutil.move(path, kept.with_suffix(".part"))).replace(kept)
    except OSError as error:
        raise folder_failure(store.parent, error) from None
    return Handed(str(kept))


def file_of(value: Any, context: Any) -> Handed:
    """The path of a file, a folder or a raster layer."""
    layer = (
        QgsProcessingUtils.mapLayerFromString(value, context)
        if isinstance(value, str) and not _exists(value)
        else value
    )
    path = layer.source() if isinstance(layer, QgsMapLayer) else str(value)
    if not _exists(path):
        raise QgsProcessingException(
            f"There is no file or folder {path}. Check its name; a raster must be saved as a file."
        )
    return Handed(str(Path(path).absolute()))


def _exists(text: str) -> bool:
    try:
        return Path(text).exists()
    except (OSError, ValueError):  # A long URI is no valid name.
        return False


def _loaded(text: str, context: Any) -> Any:
    """The project's layer with this id or source. It may have a coordinate system or edits that its file lacks."""
    layers = context.project().mapLayers().values() if context.project() else []
    return next((layer for layer in layers if text in (layer.id(), layer.source())), None)


def _takes_all(definition: Any) -> bool:
    filtered = getattr(definition, "filterExpression", "")
    return not definition.selectedFeaturesOnly and definition.featureLimit < 0 and not filtered


def _own_file(layer: Any) -> Handed | None:
    if layer.providerType() != "ogr" or layer.subsetString() or layer.isModified():
        return None
    provider = layer.dataProvider()
    parts = QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
    whole = not any(value for key, value in parts.items() if key not in ("path", "layerName"))
    unchanged = layer.fields().names() == provider.fields().names() and layer.crs() == provider.crs()
    if not (whole and unchanged and _exists(parts["path"])):
        return None
    if layer.storageType() == "CSV" and not layer.isSpatial():
        return Handed(parts["path"])
    return Handed(parts["path"], parts.get("layerName") or None) if layer.storageType() != "CSV" else None


def _export(source: Any, path: Path, context: Any, feedback: Any, digest: Any, *, z_is_depth: bool) -> int:
    """Write a GeoPackage and return the number of features. Times become text, or QGIS would drop their offsets."""
    fields, taken = QgsFields(), set()
    times = [k for k, field in enumerate(source.fields()) if field.isDateOrTime()]
    for field in source.fields():
        name = field.name()
        while name.lower() in taken:  # A GeoPackage cannot tell mb from mB.
            name += " "
        taken.add(name.lower())
        kind = "text" if not field.isNumeric() else "real" if field.type() == FIELD_TYPES["real"] else "integer"
        fields.append(QgsField(name, FIELD_TYPES[kind]))
    shape = source.wkbType()
    z_is_depth = z_is_depth and QgsWkbTypes.flatType(shape) == QgsWkbTypes.Type.Point and QgsWkbTypes.hasZ(shape)
    z_is_depth = z_is_depth and "z" not in taken and fields.append(QgsField("z", FIELD_TYPES["real"]))

    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerName, options.fileEncoding = "GPKG", "features", "UTF-8"
    options.layerOptions = ["FID=seisgeo_fid", "GEOMETRY_NAME=seisgeo_geometry", "SPATIAL_INDEX=NO"]
    any_shape = shape if shape == QgsWkbTypes.Type.NoGeometry else QgsWkbTypes.Type.Unknown
    writer = QgsVectorFileWriter.create(
        str(path), fields, any_shape, source.sourceCrs(), context.transformContext(), options
    )
    count, curved = 0, QgsWkbTypes.isCurvedType(shape)
    try:
        unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks  # The core repairs, and says so.
        for count, feature in enumerate(source.getFeatures(QgsFeatureRequest(), unchecked), start=1):
            if count % 500 == 0 and feedback.isCanceled():
                raise Cancelled
            values, geometry, copy = feature.attributes(), feature.geometry(), QgsFeature(fields)
            for k in times:
                values[k] = iso_text(values[k])
            if z_is_depth:
                values.append(None if geometry.isEmpty() else geometry.vertexAt(0).z())
            if curved:
                geometry.convertToStraightSegment()
            digest.update(repr(values).encode(errors="replace") + bytes(geometry.asWkb()))
            copy.setAttributes(values)
            copy.setGeometry(geometry)
            if writer.hasError() or not writer.addFeature(copy):
                raise QgsProcessingException(f"Feature {feature.id()} cannot be copied: {writer.errorMessage()}")
    finally:
        del writer  # Closes the file.
    return count
