"""The menu, and the prompt to set up the core."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Callable

from qgis.core import QgsProject
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QMenu, QPushButton

from .core import needs_setup
from .places import ICON, example_folder
from .wording import tr

if TYPE_CHECKING:
    from qgis.gui import QgisInterface, QgsProcessingAlgorithmDialogBase

_JAPAN = "128,148,30,46 [EPSG:4326]"  # In QGIS's order: west, east, south, north.
_UNTIL_CLOSED = 0  # As the duration of a message.


class Desktop:
    """What the plugin adds to the main window.

    The module ``processing`` is imported only when it is used, since it is a plugin too and may load after this one.
    """

    def __init__(self, iface: QgisInterface) -> None:
        self.iface = iface
        self._dialogs: list[QgsProcessingAlgorithmDialogBase] = []  # Kept, or Python would destroy an open dialog.
        self.menu = self._add_menu()
        if needs_setup():
            text = "seisgeo must download its libraries once. This takes a few minutes and about 1.2 GB."
            self._prompt(text, "Set up seisgeo", self.set_up)

    def _add_menu(self) -> QMenu:
        menu = QMenu("seisgeo", self.iface.pluginMenu())
        menu.setIcon(QIcon(ICON))
        menu.addAction(tr("Set up seisgeo"), self.set_up)
        menu.addAction(tr("Load example"), self.load_example)
        menu.addAction(tr("Seismic zoning: every map"), lambda: self.open_dialog("zoning", {}))
        menu.addAction(tr("Report: project, PDF and sheets"), lambda: self.open_dialog("report", {}))
        self.iface.pluginMenu().addMenu(menu)
        return menu

    def remove(self) -> None:
        """Take the menu away."""
        self.iface.pluginMenu().removeAction(self.menu.menuAction())

    def _prompt(self, text: str, button_text: str, action: Callable[[], None]) -> None:
        """Show a message with a button that closes it and starts the action."""
        bar = self.iface.messageBar()
        message = bar.createMessage(tr(text))

        def close_and_act() -> None:
            bar.popWidget(message)
            action()

        button = QPushButton(tr(button_text))
        button.clicked.connect(close_and_act)
        message.layout().addWidget(button)
        bar.pushWidget(message, duration=_UNTIL_CLOSED)

    def open_dialog(self, algorithm: str, parameters: Mapping[str, object]) -> QgsProcessingAlgorithmDialogBase:
        """Show an algorithm's dialog, with these parameters filled in."""
        import processing

        dialog = processing.createAlgorithmDialog(f"seisgeo:{algorithm}", parameters)
        self._dialogs.append(dialog)
        dialog.show()
        return dialog

    def set_up(self) -> None:
        """Open the setup, and offer the example once it has succeeded."""

        def offer_example(has_succeeded: bool, outputs: Mapping[str, object]) -> None:
            if has_succeeded:
                self._prompt("seisgeo is ready.", "Load example", self.load_example)

        self.open_dialog("setup", {}).algorithmFinished.connect(offer_example)

    def load_example(self) -> None:
        """Add Japan to the project, and open zoning on it."""
        import processing

        project = QgsProject.instance()
        earlier_ids = set(project.mapLayers())
        processing.runAndLoadResults("seisgeo:example", {"OUTPUT": str(example_folder())})
        added = [layer for layer in project.mapLayers().values() if layer.id() not in earlier_ids]
        by_provider = {layer.providerType(): layer for layer in added}
        parameters = {
            "INPUT": by_provider["delimitedtext"],
            "FAULTS": by_provider["ogr"],
            "TITLE": tr("Japan"),
            "EXTENT": _JAPAN,
            "OUTPUT": str(example_folder() / "zoning"),
        }
        self.open_dialog("zoning", parameters)
