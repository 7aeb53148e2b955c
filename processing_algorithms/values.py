"""The values that Processing hands over, in plain Python."""

from __future__ import annotations

from qgis.core import QgsProcessingContext, QgsProperty
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime, QVariant


def evaluated(value: object, context: QgsProcessingContext) -> object:
    """A value with its expression worked out, and None for Qt's null and for empty text."""
    if isinstance(value, QgsProperty):
        value, _ = value.value(context.expressionContext())
    if isinstance(value, QVariant):
        value = None if value.isNull() else value.value()
    if isinstance(value, str) and not value.strip():
        return None
    return value


def as_list(value: object, context: QgsProcessingContext) -> list[object]:
    """The items of a value that may be one, several or none."""
    value = evaluated(value, context)
    given = value if isinstance(value, (list, tuple)) else [value]
    items = [evaluated(item, context) for item in given]
    return [item for item in items if item is not None]


def comma_separated(value: object) -> object:
    """A list as one text, and any other value as it is."""
    return ",".join(map(str, value)) if isinstance(value, list) else value


def iso_text(value: object) -> str | None:
    """A Qt date or time as it was written, and None for a null or for any other value."""
    if isinstance(value, QDateTime):
        return None if value.isNull() else _date_and_time_text(value)
    if isinstance(value, QDate):
        return value.toString("yyyy-MM-dd") or None
    if isinstance(value, QTime):
        return value.toString("HH:mm:ss.zzz") or None
    return None


def _date_and_time_text(moment: QDateTime) -> str:
    """Local time gets no offset, since the computer's time zone has nothing to do with the catalog's."""
    if moment.timeSpec() == Qt.TimeSpec.LocalTime:
        return f"{iso_text(moment.date())}T{iso_text(moment.time()) or '00:00'}"
    utc = moment.toUTC()
    return f"{iso_text(utc.date())}T{iso_text(utc.time())}Z"
