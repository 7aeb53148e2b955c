"""The algorithm of a declared tool."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingException, QgsProcessingParameterBoolean, QgsProcessingParameterFolderDestination

from ..qgis_plugin.core import core_python, reword, run_tool
from ..seisgeo.declarations import Kind, Parameter
from ..seisgeo.errors import InputError
from . import definitions
from .base import Algorithm
from .layers import file_of, hand_over
from .loading import load_on_completion
from .values import option, plain


class ToolAlgorithm(Algorithm):
    """Runs ``seisgeo TOOL`` in the core's process."""

    def createInstance(self) -> ToolAlgorithm:
        return ToolAlgorithm(self.tool)

    def initAlgorithm(self, config: Any = None) -> None:
        for name, own in definitions.shown(self.tool).items():
            self.add(definitions.parameter_definition(name, own), own.description, advanced=own.advanced)
            if name == "INPUT" and own.many:
                self.add(definitions.more_inputs_definition(own), "They are read as one catalog.", advanced=True)
        load = QgsProcessingParameterBoolean("LOAD", "Load the main results into the project", True)
        self.add(load, "The others are in the results folder.", advanced=True)
        folder = QgsProcessingParameterFolderDestination("OUTPUT", "Results folder")
        self.add(folder, "Earlier results of this tool there are replaced once the run has succeeded.")
        for output in self.tool.outputs:
            self.addOutput(definitions.output_definition(self.tool, output))
        for result in self.tool.results:
            self.addOutput(definitions.result_definition(result))

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        """Check by the declaration. QGIS's own check would refuse the files that only the core can open."""
        try:
            core_python()
            self._options(parameters, context)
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
        with tempfile.TemporaryDirectory(prefix="seisgeo-") as scratch:
            inputs: list[str] = []
            for name, own in definitions.shown(self.tool).items():
                if own.is_file:
                    values = _listed(parameters.get(name), context)
                    values += _listed(parameters.get(definitions.MORE), context) if name == "INPUT" else []
                    inputs += self._files(own, values, context, feedback, Path(scratch))
            results = run_tool(
                python, [self.tool.name, *inputs, *options, f"--out={folder}"], feedback, self._wording()
            )

        outputs = {
            "OUTPUT": str(folder),
            **{definitions.result_name(r): _flat(results.get(r.name)) for r in self.tool.results},
        }
        for output in self.tool.outputs:
            if (folder / output.file).exists():
                outputs[definitions.output_name(self.tool, output)] = str(folder / output.file)
                if output.primary and context.project() and self.parameterAsBoolean(parameters, "LOAD", context):
                    load_on_completion(output, folder / output.file, context)
        return outputs

    def _wording(self) -> dict[str, str]:
        return {"--out": "OUTPUT", **{own.flag: name for name, own in definitions.shown(self.tool).items()}}

    def _options(self, parameters: dict[str, Any], context: Any) -> list[str]:
        words = []
        for name, own in definitions.shown(self.tool).items():
            if own.needed and not _listed(parameters.get(name), context):
                raise QgsProcessingException(f"{name} is missing. {own.help}")
            try:
                words += [] if own.is_file else option(self.parameterDefinition(name), own, parameters, context)
            except InputError as error:
                raise QgsProcessingException(reword(str(error), self._wording())) from None
        return words

    def _files(self, own: Parameter, values: list[Any], context: Any, feedback: Any, scratch: Path) -> list[str]:
        if len(values) > 1 and not own.many:
            raise QgsProcessingException(f"{own.label} takes one layer; it has {len(values)}.")
        picker = next((other for other in self.tool.parameters if other.layer_of == own.name), None)
        catalogs = sum(other.kind is own.kind for other in self.tool.parameters if other.positional)
        alone = picker is not None and len(values) == 1 and catalogs <= 1
        words = []
        for value in values:
            whole = own.kind in (Kind.RASTER, Kind.FILE, Kind.FOLDER)
            handed = file_of(value, context) if whole else hand_over(value, context, feedback, scratch, alone=alone)
            words.append(handed.path if own.positional else f"{own.flag}={handed.path}")
            words += [f"{picker.flag}={handed.layer}"] if picker and handed.layer else []
        return words


def _flat(value: Any) -> Any:
    return ",".join(map(str, value)) if isinstance(value, list) else value


def _listed(value: Any, context: Any) -> list[Any]:
    value = plain(value, context)
    items = [plain(item, context) for item in (value if isinstance(value, (list, tuple)) else [value])]
    return [item for item in items if item is not None]
