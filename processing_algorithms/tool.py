"""The algorithm of a declared tool."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingException,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFolderDestination,
    QgsVectorLayer,
)

from ..qgis_plugin.core import core_python, reword, run_tool, tr
from ..qgis_plugin.lock import take_lock
from ..seisgeo.declarations import Kind, Parameter
from ..seisgeo.errors import InputError
from ..seisgeo.storage.scratch import scratch_folder
from ..seisgeo.storage.summary import files_of_run
from . import definitions
from .base import Algorithm
from .layers import file_of, hand_over
from .loading import load_on_completion
from .values import default_words, listed, option


class ToolAlgorithm(Algorithm):
    """Runs ``seisgeo TOOL`` in the core's process."""

    def createInstance(self) -> ToolAlgorithm:
        return ToolAlgorithm(self.tool)

    def initAlgorithm(self, config: Any = None) -> None:
        for name, own in definitions.shown(self.tool).items():
            self.add(definitions.parameter_definition(name, own), own.description, advanced=own.advanced)
            if name == "INPUT" and own.many:
                self.add(definitions.more_inputs_definition(own), "They are read as one catalog.", advanced=True)
        load = QgsProcessingParameterBoolean("LOAD", tr("Load the main results into the project"), True)
        self.add(load, "The others are in the results folder.", advanced=True)
        folder = QgsProcessingParameterFolderDestination("OUTPUT", tr("Results folder"))
        self.add(folder, "Earlier results of this tool there are replaced once the run has succeeded.")
        for name, (output, _) in definitions.files(self.tool).items():
            self.addOutput(definitions.output_definition(name, output))
        for result in self.tool.results:
            self.addOutput(definitions.result_definition(result))

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        """Check by the declaration. QGIS's own check would refuse the files that only the core can open."""
        try:
            core_python()
            self._options(parameters, context)
            self._refuse_edited_results(parameters, context)
        except QgsProcessingException as error:
            return False, str(error)
        return True, ""

    def work(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        python, options = core_python(), self._options(parameters, context)
        out = self.parameterAsString({"OUTPUT": parameters.get("OUTPUT") or "TEMPORARY_OUTPUT"}, "OUTPUT", context)
        folder = Path(out).absolute()
        known = {definition.name() for definition in self.parameterDefinitions()}
        if unknown := sorted(set(parameters) - known):
            feedback.pushWarning(f"{self.id()} has no parameter {', '.join(unknown)}; it was ignored.")
        with scratch_folder(take_lock) as scratch:
            inputs: list[str] = []
            # A zoning's settings must find copied layers again.
            places = (scratch, folder / "inputs" if self.tool.name == "zoning" else scratch)
            for name, own in definitions.shown(self.tool).items():
                if own.is_file:
                    values = listed(parameters.get(name), context)
                    values += listed(parameters.get(definitions.MORE), context) if name == "INPUT" else []
                    inputs += self._files(own, values, context, feedback, places)
            results = run_tool(
                python, [self.tool.name, *inputs, *options, f"--out={folder}"], feedback, self._wording()
            )

        outputs = {
            "OUTPUT": str(folder),
            **{definitions.result_name(r): _flat(results.get(r.name)) for r in self.tool.results},
        }
        written = files_of_run(folder)
        for name, (output, file) in definitions.files(self.tool).items():
            if file in written:
                outputs[name] = str(folder / file)
                if output.primary and context.project() and self.parameterAsBoolean(parameters, "LOAD", context):
                    shown = (
                        self.tool.name != "zoning"
                        or name == "HAZARD_INTENSITY"
                        or "hazard/intensity.tif" not in written
                    )
                    load_on_completion(name, output, folder / file, context, shown=shown)
        return outputs

    def _refuse_edited_results(self, parameters: dict[str, Any], context: Any) -> None:
        """Edits that are saved after their file has been replaced would be lost without a word."""
        if not (context.project() and parameters.get("OUTPUT")):
            return
        folder = Path(self.parameterAsString(parameters, "OUTPUT", context))
        results = {(folder / file).resolve() for file in files_of_run(folder)}
        for layer in context.project().mapLayers().values():
            is_edited = isinstance(layer, QgsVectorLayer) and layer.isEditable() and layer.providerType() == "ogr"
            if is_edited and Path(layer.source().partition("|")[0]).resolve() in results:
                raise QgsProcessingException(
                    f"The layer {layer.name()} is being edited, and is a result in OUTPUT. "
                    "Stop editing it, or choose another OUTPUT."
                )

    def _wording(self) -> dict[str, str]:
        return {"--out": "OUTPUT", **{own.flag: name for name, own in definitions.shown(self.tool).items()}}

    def _options(self, parameters: dict[str, Any], context: Any) -> list[str]:
        words = []
        for name, own in definitions.shown(self.tool).items():
            if own.needed and not listed(parameters.get(name), context):
                raise QgsProcessingException(f"{name} is missing. {own.help}")
            try:
                words += [] if own.is_file else option(self.parameterDefinition(name), own, parameters, context)
            except InputError as error:
                raise QgsProcessingException(reword(str(error), self._wording())) from None
        if listed(parameters.get("CONFIG"), context):  # A dialog sends its defaults too, which must not override.
            usual = {word for own in definitions.shown(self.tool).values() for word in default_words(own)}
            words = [word for word in words if word not in usual]
        return words

    def _files(
        self, own: Parameter, values: list[Any], context: Any, feedback: Any, places: tuple[Path, Path]
    ) -> list[str]:
        if len(values) > 1 and not own.many:
            raise QgsProcessingException(f"{own.label} takes one layer; it has {len(values)}.")
        picker = next((other for other in self.tool.parameters if other.layer_of == own.name), None)
        catalogs = sum(other.kind is own.kind for other in self.tool.parameters if other.positional)
        alone = picker is not None and len(values) == 1 and catalogs <= 1
        words = []
        for value in values:
            whole = own.kind in (Kind.RASTER, Kind.FILE, Kind.FOLDER)
            handed = file_of(value, context) if whole else hand_over(value, context, feedback, *places, alone=alone)
            words.append(handed.path if own.positional else f"{own.flag}={handed.path}")
            words += [f"{picker.flag}={handed.layer}"] if picker and handed.layer else []
        return words


def _flat(value: Any) -> Any:
    return ",".join(map(str, value)) if isinstance(value, list) else value
