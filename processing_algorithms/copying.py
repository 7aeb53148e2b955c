"""Copying the features of any QGIS layer into a GeoPackage that the core can read."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeedback,
    QgsVectorFileWriter,
    QgsWkbTypes,
)

from ..qgis_plugin.child import Cancelled
from .compatibility import INTEGER_FIELD, REAL_FIELD, TEXT_FIELD
from .values import iso_text

_FEATURES_BETWEEN_CHECKS = 500  # Of whether the user has cancelled.


class Copy(NamedTuple):
    """What was written. The checksum covers the fields, the coordinate system and the features."""

    feature_count: int
    checksum: str


class _Row(NamedTuple):
    """A feature as it is written."""

    feature_id: int
    values: list[object]
    geometry: QgsGeometry


def copy_features(
    source: QgsProcessingFeatureSource,
    path: Path,
    context: QgsProcessingContext,
    feedback: QgsProcessingFeedback,
    *,
    z_is_depth: bool,
) -> Copy:
    """Write a GeoPackage. With ``z_is_depth``, the third coordinate of points becomes a field ``z``."""
    fields = _storable_fields(source.fields())
    adds_z = z_is_depth and _has_points_with_z(source) and "z" not in map(str.lower, fields.names())
    if adds_z:
        fields.append(QgsField("z", REAL_FIELD))
    checksum = hashlib.sha256(f"{source.fields().names()}{source.sourceCrs().toWkt()}".encode())
    count = 0
    writer = _open_geopackage(path, fields, source, context)
    try:
        for row in _rows(source, adds_z=adds_z):
            count += 1
            if count % _FEATURES_BETWEEN_CHECKS == 0 and feedback.isCanceled():
                raise Cancelled
            checksum.update(repr(row.values).encode(errors="replace") + bytes(row.geometry.asWkb()))
            feature = QgsFeature(fields)
            feature.setAttributes(row.values)
            feature.setGeometry(row.geometry)
            if writer.hasError() or not writer.addFeature(feature):
                raise QgsProcessingException(f"Feature {row.feature_id} cannot be copied: {writer.errorMessage()}")
    finally:
        del writer  # Closes the file.
    return Copy(count, checksum.hexdigest())


def _storable_fields(fields: QgsFields) -> QgsFields:
    """The fields as text, real or integer, under names that a GeoPackage can tell apart."""
    storable = QgsFields()
    taken_names = set()
    for field in fields:
        name = field.name()
        while name.lower() in taken_names:  # A GeoPackage cannot tell mb from mB.
            name += " "
        taken_names.add(name.lower())
        if not field.isNumeric():
            storable.append(QgsField(name, TEXT_FIELD))
        elif field.type() == REAL_FIELD:
            storable.append(QgsField(name, REAL_FIELD))
        else:
            storable.append(QgsField(name, INTEGER_FIELD))
    return storable


def _has_points_with_z(source: QgsProcessingFeatureSource) -> bool:
    geometry_type = source.wkbType()
    return QgsWkbTypes.flatType(geometry_type) == QgsWkbTypes.Type.Point and QgsWkbTypes.hasZ(geometry_type)


def _open_geopackage(
    path: Path, fields: QgsFields, source: QgsProcessingFeatureSource, context: QgsProcessingContext
) -> QgsVectorFileWriter:
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "GPKG"
    options.layerName = "features"
    options.fileEncoding = "UTF-8"
    # The usual names, fid and geom, might be those of a user's fields.
    options.layerOptions = ["FID=seisgeo_fid", "GEOMETRY_NAME=seisgeo_geometry", "SPATIAL_INDEX=NO"]
    is_table = source.wkbType() == QgsWkbTypes.Type.NoGeometry
    geometry_type = QgsWkbTypes.Type.NoGeometry if is_table else QgsWkbTypes.Type.Unknown  # Unknown admits any.
    return QgsVectorFileWriter.create(
        str(path), fields, geometry_type, source.sourceCrs(), context.transformContext(), options
    )


def _rows(source: QgsProcessingFeatureSource, *, adds_z: bool) -> Iterator[_Row]:
    """The features with curves as straight segments, and with times as text, since QGIS would drop their offsets."""
    time_columns = [column for column, field in enumerate(source.fields()) if field.isDateOrTime()]
    is_curved = QgsWkbTypes.isCurvedType(source.wkbType())
    # The core repairs invalid shapes, and says so.
    keep_invalid = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    for feature in source.getFeatures(QgsFeatureRequest(), keep_invalid):
        values = feature.attributes()
        geometry = feature.geometry()
        for column in time_columns:
            values[column] = iso_text(values[column])
        if adds_z:
            values.append(None if geometry.isEmpty() else geometry.vertexAt(0).z())
        if is_curved:
            geometry.convertToStraightSegment()
        yield _Row(feature.id(), values, geometry)
