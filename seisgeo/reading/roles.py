"""The roles that ``decluster`` writes into its catalog.gpkg, read back."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Flags, Integers

_TRUE = pa.array(["true", "1"])


@dataclass(frozen=True)
class Roles:
    """Each field has one value for each event."""

    is_main_shock: Flags  # It stands for its cluster.
    cluster_size: Integers

    def __getitem__(self, events: Flags) -> "Roles":
        return Roles(self.is_main_shock[events], self.cluster_size[events])


def stored_roles(fields: pa.Table) -> Roles | None:
    """From the fields ``background`` and ``cluster_size``, or None unless every event has both."""
    if not {"background", "cluster_size"} <= set(fields.column_names):
        return None
    try:
        background = pc.utf8_lower(fields["background"].cast(pa.string()))
        sizes = fields["cluster_size"].cast(pa.int64())
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return None
    if background.null_count or sizes.null_count:
        return None
    return Roles(pc.is_in(background, _TRUE).to_numpy(), np.maximum(sizes.to_numpy(), 1))
