"""The algorithm of a declared tool."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFolderDestination,
    QgsVectorLayer,
)

from ..qgis_plugin.core import core_python
from ..qgis_plugin.lock import take_lock
from ..qgis_plugin.running import run_tool
from ..qgis_plugin.wording import error_in_words, tr
from ..seisgeo.declarations import Kind, Parameter, Tool
from ..seisgeo.errors import InputError
from ..seisgeo.storage.scratch import scratch_folder
from ..seisgeo.storage.summary import files_of_run
from . import definitions
from .base import Algorithm, Values
from .definitions import MORE_INPUTS, OutputFile
from .layers import Handover, path_of
from .loading import load_on_completion
from .options import default_argument, option_argument
from .values import as_list, comma_separated

_MAIN_MAP_OF_ZONING = "PSHA_INTENSITY"


class ToolAlgorithm(Algorithm):
    """Runs ``seisgeo TOOL`` in the core's process."""

    def __init__(self, tool: Tool) -> None:
        super().__init__(tool)
        self._offered = definitions.offered_parameters(tool)
        self.names_by_flag |= {parameter.flag: name for name, parameter in self._offered.items()}

    def createInstance(self) -> ToolAlgorithm:
        return ToolAlgorithm(self.tool)

    def initAlgorithm(self, config: Values | None = None) -> None:
        for name, parameter in self._offered.items():
            definition = definitions.parameter_definition(name, parameter)
            self.add_parameter(definition, parameter.description, advanced=parameter.advanced)
            if name == "INPUT" and parameter.many:
                more_inputs = definitions.more_inputs_definition(parameter)
                self.add_parameter(more_inputs, "They are read as one catalog.", advanced=True)
        load = QgsProcessingParameterBoolean("LOAD", tr("Load the main results into the project"), defaultValue=True)
        self.add_parameter(load, "The others are in the results folder.", advanced=True)
        folder = QgsProcessingParameterFolderDestination("OUTPUT", tr("Results folder"))
        self.add_parameter(folder, "Earlier results of this tool there are replaced once the run has succeeded.")

        for name, file in definitions.output_files(self.tool).items():
            self.addOutput(definitions.output_definition(name, file.output))
        for result in self.tool.results:
            self.addOutput(definitions.result_definition(result))

    def checkParameterValues(self, parameters: Values, context: QgsProcessingContext) -> tuple[bool, str]:
        """Check by the declaration. QGIS's check would refuse the files that only the core can open."""
        try:
            core_python()
            self._option_arguments(parameters, context)
            self._refuse_edited_results(parameters, context)
        except (InputError, QgsProcessingException) as error:
            return False, error_in_words(error, self.names_by_flag)
        return True, ""

    def work(self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Values:
        python = core_python()
        options = self._option_arguments(parameters, context)
        folder = self._results_folder(parameters, context)
        self._warn_of_unknown(parameters, feedback)
        with scratch_folder(take_lock) as scratch:
            # A zoning keeps the copies of its layers, because its saved settings name them.
            store = folder / "inputs" if self.tool.name == "zoning" else scratch
            inputs = self._input_arguments(parameters, Handover(context, feedback, scratch, store))
            arguments = [*inputs, *options, f"--out={folder}"]
            figures = run_tool(python, self.tool.name, arguments, feedback, self.names_by_flag)

        files = self._written_files(folder)
        if context.project() and self.parameterAsBoolean(parameters, "LOAD", context):
            self._load_main_results(files, folder, context)
        return self._outputs(folder, files, figures)

    def _results_folder(self, parameters: Values, context: QgsProcessingContext) -> Path:
        destination = parameters.get("OUTPUT") or "TEMPORARY_OUTPUT"
        return Path(self.parameterAsString({"OUTPUT": destination}, "OUTPUT", context)).absolute()

    def _warn_of_unknown(self, parameters: Values, feedback: QgsProcessingFeedback) -> None:
        """Processing itself would pass over a misspelt parameter in silence."""
        known = {definition.name() for definition in self.parameterDefinitions()}
        if unknown := sorted(set(parameters) - known):
            feedback.pushWarning(f"{self.id()} has no parameter {', '.join(unknown)}; it was ignored.")

    def _refuse_edited_results(self, parameters: Values, context: QgsProcessingContext) -> None:
        """Edits that are saved after their file has been replaced would be lost without a word."""
        if not (context.project() and parameters.get("OUTPUT")):
            return
        folder = Path(self.parameterAsString(parameters, "OUTPUT", context))
        results = {(folder / file).resolve() for file in files_of_run(folder)}
        for layer in context.project().mapLayers().values():
            if _is_file_being_edited(layer) and path_of(layer).resolve() in results:
                raise QgsProcessingException(
                    f"The layer {layer.name()} is being edited, and is a result in OUTPUT. "
                    "Stop editing it, or choose another OUTPUT."
                )

    def _option_arguments(self, parameters: Values, context: QgsProcessingContext) -> list[str]:
        """The checked arguments for all parameters but the files, of which only the presence is checked."""
        arguments = []
        for name, parameter in self._offered.items():
            value = parameters.get(name)
            if parameter.needed and not as_list(value, context):
                raise QgsProcessingException(f"{name} is missing. {parameter.help}")
            if parameter.is_file:
                continue
            argument = option_argument(self.parameterDefinition(name), parameter, value, context)
            if argument is not None:
                arguments.append(argument)
        if as_list(parameters.get("CONFIG"), context):
            # A dialog sends its defaults too, which must not override the file's settings.
            defaults = {default_argument(parameter) for parameter in self._offered.values()}
            return [argument for argument in arguments if argument not in defaults]
        return arguments

    def _input_arguments(self, parameters: Values, handover: Handover) -> list[str]:
        """The arguments for all files and layers."""
        arguments = []
        for name, parameter in self._offered.items():
            if parameter.is_file:
                values = as_list(parameters.get(name), handover.context)
                if name == "INPUT":
                    values += as_list(parameters.get(MORE_INPUTS), handover.context)
                arguments += self._arguments_of_input(parameter, values, handover)
        return arguments

    def _arguments_of_input(self, parameter: Parameter, values: list[object], handover: Handover) -> list[str]:
        if len(values) > 1 and not parameter.many:
            raise QgsProcessingException(f"{parameter.label} takes one layer; it has {len(values)}.")
        layer_flag = self._layer_flag(parameter) if len(values) == 1 else None
        arguments = []
        for value in values:
            if parameter.kind in (Kind.RASTER, Kind.FILE, Kind.FOLDER):
                file = handover.whole_file(value)
            else:
                file = handover.vector_file(value, can_name_layer=layer_flag is not None)
            arguments.append(file.path if parameter.positional else f"{parameter.flag}={file.path}")
            if file.layer:
                arguments.append(f"{layer_flag}={file.layer}")
        return arguments

    def _layer_flag(self, parameter: Parameter) -> str | None:
        """The option that names a layer in this input's file, if there is one and it applies to no other input."""
        alike_inputs = [other for other in self.tool.parameters if other.positional and other.kind is parameter.kind]
        if len(alike_inputs) > 1:
            return None
        return next((other.flag for other in self.tool.parameters if other.layer_of == parameter.name), None)

    def _written_files(self, folder: Path) -> dict[str, OutputFile]:
        """Those of the declared files that the run wrote, by their names in QGIS."""
        written = files_of_run(folder)
        return {name: file for name, file in definitions.output_files(self.tool).items() if file.path in written}

    def _load_main_results(self, files: Mapping[str, OutputFile], folder: Path, context: QgsProcessingContext) -> None:
        """The many maps of a zoning would hide each other, so only its main one is switched on."""
        has_main_map = self.tool.name == "zoning" and _MAIN_MAP_OF_ZONING in files
        for name, file in files.items():
            if file.output.primary:
                visible = not has_main_map or name == _MAIN_MAP_OF_ZONING
                load_on_completion(name, file.output, folder / file.path, context, visible=visible)

    def _outputs(self, folder: Path, files: Mapping[str, OutputFile], figures: Mapping[str, object]) -> Values:
        outputs: Values = {"OUTPUT": str(folder)}
        for result in self.tool.results:
            outputs[definitions.result_name(result)] = comma_separated(figures.get(result.name))
        for name, file in files.items():
            outputs[name] = str(folder / file.path)
        return outputs


def _is_file_being_edited(layer: QgsMapLayer) -> bool:
    return isinstance(layer, QgsVectorLayer) and layer.isEditable() and layer.providerType() == "ogr"
