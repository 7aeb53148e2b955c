"""``seisgeo fault-dimension``: the box dimension of fault traces."""

import numpy as np

from seisgeo.errors import InputError
from seisgeo.fractal.features import measure_features
from seisgeo.fractal.traces import clip_traces, extent_of
from seisgeo.geometry.plane import Traces
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import FaultDimensionOptions
from seisgeo.products.result import Result
from seisgeo.tools.fault_dimension.features import feature_products
from seisgeo.tools.fault_dimension.inputs import Inputs, load
from seisgeo.tools.fault_dimension.mapping import map_dimension
from seisgeo.tools.fault_dimension.network import fit_network

__all__ = ["Inputs", "compute", "load"]


def compute(inputs: Inputs, options: FaultDimensionOptions, log: Log) -> Result:
    """Count boxes on the whole network with its groups and zones, on each feature, and in a moving window."""
    choices = Choices(options, log)
    log.stage("Counting boxes", until=0.4)
    in_area = _traces_in_area(inputs)
    network_figures, network_products = fit_network(in_area, inputs, options, log)

    log.stage("Measuring each feature", until=0.65)
    features = np.unique(in_area.feature)
    measures = measure_features(inputs.traces, features, log.progress)  # Whole, even if they leave the area.
    products_of_features = feature_products(inputs.layer, features, measures, in_area)

    log.stage("Mapping the dimension", until=1)
    map_figures, map_products = map_dimension(in_area, inputs, options, choices, log)
    return Result(network_figures | map_figures, [*map_products, *products_of_features, *network_products], choices)


def _traces_in_area(inputs: Inputs) -> Traces:
    if not inputs.area.box:
        return inputs.traces
    in_area = clip_traces(inputs.traces, inputs.area.contains)
    if not len(in_area):
        raise InputError(f"No line lies within --region and --extent; the lines span {extent_of(inputs.traces)}.")
    return in_area
