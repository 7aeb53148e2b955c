"""The same events as each kind of QGIS layer."""

import json
from pathlib import Path

import processing
from driving import delimited_text_layer
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProject,
    QgsRectangle,
    QgsReferencedRectangle,
    QgsVectorLayer,
)

OPTIONS = {"MIN_MAG": 4, "WINDOW": 4, "CELL": 1, "ROTATIONS": 8}


def main(folder, table):
    """The report has the results of usle, or its refusal, for each kind."""
    report = {}

    def attempt(name, source, **more_parameters):
        parameters = {"INPUT": source, **OPTIONS, **more_parameters, "OUTPUT": str(folder / name)}
        try:
            outputs = processing.run("seisgeo:usle", parameters, feedback=QgsProcessingFeedback())
            report[name] = json.loads(Path(outputs["SUMMARY"]).read_text("utf-8"))["results"]
        except QgsProcessingException as error:
            report[name] = str(error)

    delimited = delimited_text_layer(table)
    attempt("delimited", delimited)

    memory = delimited.materialize(QgsFeatureRequest())
    memory.setName('Каталог <b>"1"/[% 1+1 %]')  # No file could have this name.
    QgsProject.instance().addMapLayer(memory)
    attempt("memory", memory.id())

    selection = QgsProcessingFeatureSourceDefinition(memory.id(), selectedFeaturesOnly=True)
    attempt("nothing selected", selection)
    memory.selectByExpression("mag >= 4.15")
    attempt("selected", selection)

    stored = stored_in_utm(memory, folder / "utm.gpkg")
    attempt("stored", stored)
    stored.setSubsetString("mag >= 4.25")
    attempt("filtered", stored)

    attempt("region", memory, REGION=circular_region())
    box = QgsRectangle(15_370_000, 4_040_000, 15_690_000, 4_290_000)  # Inside 138 to 141°E, 34 to 36°N.
    attempt("extent", memory, EXTENT=QgsReferencedRectangle(box, QgsCoordinateReferenceSystem("EPSG:3857")))

    memory.setCrs(QgsCoordinateReferenceSystem())
    attempt("no crs", memory)
    return report


def stored_in_utm(layer, path):
    parameters = {"INPUT": layer, "TARGET_CRS": "EPSG:32654", "OUTPUT": str(path)}
    outputs = processing.run("native:reprojectlayer", parameters)
    return QgsVectorLayer(outputs["OUTPUT"], "stored")


def circular_region():
    """A true curve, with a radius of 2° about 140°E 35°N."""
    circle = QgsFeature()
    circle.setGeometry(QgsGeometry.fromWkt("CurvePolygon(CircularString(138 35, 140 37, 142 35, 140 33, 138 35))"))
    region = QgsVectorLayer("CurvePolygon?crs=EPSG:4326", "region", "memory")
    region.dataProvider().addFeatures([circle])
    return region
