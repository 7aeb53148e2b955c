"""The same events as each kind of QGIS layer."""

import json
from pathlib import Path

import processing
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


def main(folder, table):
    report = {}

    def attempt(name, source, **more):
        given = {"INPUT": source, "MIN_MAG": 4, "WINDOW": 4, "CELL": 1, "ROTATIONS": 8, "OUTPUT": str(folder / name)}
        try:
            outputs = processing.run("seisgeo:usle", {**given, **more}, feedback=QgsProcessingFeedback())
            report[name] = json.loads(Path(outputs["SUMMARY"]).read_text("utf-8"))["results"]
        except QgsProcessingException as error:
            report[name] = str(error)

    text = QgsVectorLayer(f"file://{table}?xField=longitude&yField=latitude&crs=EPSG:4326", "t", "delimitedtext")
    attempt("delimited", text)
    memory = text.materialize(QgsFeatureRequest())
    memory.setName('Каталог <b>"1"/[% 1+1 %]')
    QgsProject.instance().addMapLayer(memory)
    attempt("memory", memory.id())
    selection = QgsProcessingFeatureSourceDefinition(memory.id(), selectedFeaturesOnly=True)
    attempt("nothing selected", selection)
    memory.selectByExpression("mag >= 4.15")
    attempt("selected", selection)

    moved = {"INPUT": memory, "TARGET_CRS": "EPSG:32654", "OUTPUT": str(folder / "utm.gpkg")}
    stored = QgsVectorLayer(processing.run("native:reprojectlayer", moved)["OUTPUT"], "stored")
    attempt("stored", stored)
    stored.setSubsetString("mag >= 4.25")
    attempt("filtered", stored)

    region, feature = QgsVectorLayer("CurvePolygon?crs=EPSG:4326", "region", "memory"), QgsFeature()
    feature.setGeometry(QgsGeometry.fromWkt("CurvePolygon(CircularString(138 35, 140 37, 142 35, 140 33, 138 35))"))
    region.dataProvider().addFeatures([feature])
    attempt("region", memory, REGION=region)
    box = QgsRectangle(15_370_000, 4_040_000, 15_690_000, 4_290_000)  # Inside 138 to 141°E, 34 to 36°N.
    attempt("extent", memory, EXTENT=QgsReferencedRectangle(box, QgsCoordinateReferenceSystem("EPSG:3857")))
    memory.setCrs(QgsCoordinateReferenceSystem())
    attempt("no crs", memory)
    return report
