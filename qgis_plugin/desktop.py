"""The menu, and the prompt to set up the core."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QMenu, QPushButton

from .core import ICON, example_folder, needs_setup, tr


class Desktop:
    """What the plugin adds to the main window."""

    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self._dialogs: list[Any] = []
        self.menu = QMenu("seisgeo", iface.pluginMenu())
        self.menu.setIcon(QIcon(ICON))
        self.menu.addAction(tr("Set up seisgeo"), self.set_up)
        self.menu.addAction(tr("Load example"), self.load_example)
        self.menu.addAction(tr("Seismic zoning: every map"), lambda: self.open("zoning", {}))
        self.menu.addAction(tr("Report: project, PDF and sheets"), lambda: self.open("report", {}))
        iface.pluginMenu().addMenu(self.menu)
        if needs_setup():
            text = "seisgeo must download its libraries once. This takes a few minutes and about 800 MB."
            self._prompt(text, "Set up seisgeo", self.set_up)

    def remove(self) -> None:
        """Take the menu away."""
        self.iface.pluginMenu().removeAction(self.menu.menuAction())

    def _prompt(self, text: str, action: str, then: Any) -> None:
        bar = self.iface.messageBar()
        message, button = bar.createMessage(tr(text)), QPushButton(tr(action))
        button.clicked.connect(lambda: (bar.popWidget(message), then()))
        message.layout().addWidget(button)
        bar.pushWidget(message, duration=0)

    def open(self, name: str, parameters: dict[str, Any]) -> Any:
        """Show an algorithm's dialog."""
        import processing

        self._dialogs.append(processing.createAlgorithmDialog(f"seisgeo:{name}", parameters))
        self._dialogs[-1].show()
        return self._dialogs[-1]

    def set_up(self) -> None:
        """Open the setup, and offer the example once it has succeeded."""
        ready = ("seisgeo is ready.", "Load example", self.load_example)
        self.open("setup", {}).algorithmFinished.connect(lambda done, _: self._prompt(*ready) if done else None)

    def load_example(self) -> None:
        """Add Japan to the project, and open zoning on it."""
        import processing

        project = QgsProject.instance()
        before = set(project.mapLayers())
        processing.runAndLoadResults("seisgeo:example", {"OUTPUT": str(example_folder())})
        new = {own.providerType(): own for key, own in project.mapLayers().items() if key not in before}
        given = {"INPUT": new["delimitedtext"], "FAULTS": new["ogr"], "TITLE": tr("Japan")}
        self.open("zoning", given | {"EXTENT": "128,148,30,46 [EPSG:4326]", "OUTPUT": str(example_folder() / "zoning")})
