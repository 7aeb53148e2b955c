"""Where QGIS 3.22 and later versions differ."""

from qgis.core import Qgis
from qgis.PyQt.QtCore import QMetaType, QVariant

if Qgis.QGIS_VERSION_INT >= 33800:
    FIELD_TYPES = {"text": QMetaType.Type.QString, "real": QMetaType.Type.Double, "integer": QMetaType.Type.LongLong}
else:
    FIELD_TYPES = {"text": QVariant.String, "real": QVariant.Double, "integer": QVariant.LongLong}
