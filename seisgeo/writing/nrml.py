"""A hazard model for OpenQuake, in NRML 0.5. It holds only numbers and our names, so nothing needs escaping."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from seisgeo.arrays import Floats, Singles
from seisgeo.hazard import MODELS, Setting
from seisgeo.hazard.probabilistic import BIN_WIDTH
from seisgeo.hazard.setting import ASPECT, STRIKES
from seisgeo.hazard.sources import Sources

_HEAD = (
    '<?xml version="1.0" encoding="utf-8"?>\n'
    '<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">\n'
)
RAKES = {"strike-slip": 0, "normal": -90, "reverse": 90}  # In degrees.


def write_source_model(path: Path, sources: Sources, magnitudes: Floats, rates: Singles) -> None:
    """A group of point sources for each setting, whose tectonic region is named for its model.

    ``rates`` are yearly, as ``[source, magnitude]``.
    """
    with path.open("w", encoding="utf-8") as file:
        file.write(f'{_HEAD}<sourceModel name="seisgeo">\n')
        for number, setting in enumerate(sources.groups, start=1):
            file.write(f'<sourceGroup name="group {number}" tectonicRegion="{setting.model}">\n')
            file.writelines(_point_sources(sources, setting, magnitudes, rates))
            file.write("</sourceGroup>\n")
        file.write("</sourceModel>\n</nrml>\n")


def write_logic_tree(path: Path, settings: Iterable[Setting]) -> None:
    """The one ground-motion model of each tectonic region that ``write_source_model`` names."""
    with path.open("w", encoding="utf-8") as file:
        file.write(f'{_HEAD}<logicTree logicTreeID="models">\n')
        for number, model in enumerate(dict.fromkeys(setting.model for setting in settings)):
            file.write(
                '<logicTreeBranchSet uncertaintyType="gmpeModel" '
                f'branchSetID="set{number}" applyToTectonicRegionType="{model}">'
                f'<logicTreeBranch branchID="model{number}">'
                f"<uncertaintyModel>{MODELS[model].openquake}</uncertaintyModel>"
                "<uncertaintyWeight>1</uncertaintyWeight>"
                "</logicTreeBranch>"
                "</logicTreeBranchSet>\n"
            )
        file.write("</logicTree>\n</nrml>\n")


def _point_sources(sources: Sources, setting: Setting, magnitudes: Floats, rates: Singles) -> Iterator[str]:
    """A line for each source of the setting that has any events."""
    members = sources.groups[setting]
    scaling = "WC1994" if setting.measures_to_plane else "PointMSR"
    planes = _nodal_planes(setting)
    for source in members[rates[members].any(axis=1)]:
        rates_up_to_cap = np.trim_zeros(rates[source], "b").tolist()
        listed_rates = " ".join(f"{rate:.6g}" for rate in rates_up_to_cap)
        yield (
            f'<pointSource id="{source + 1}" name="cell {source + 1}">'
            "<pointGeometry>"
            f"<gml:Point><gml:pos>{sources.lon[source]:.5f} {sources.lat[source]:.5f}</gml:pos></gml:Point>"
            "<upperSeismoDepth>0</upperSeismoDepth>"
            f"<lowerSeismoDepth>{setting.bottom_km:g}</lowerSeismoDepth>"
            "</pointGeometry>"
            f"<magScaleRel>{scaling}</magScaleRel>"
            f"<ruptAspectRatio>{ASPECT}</ruptAspectRatio>"
            f'<incrementalMFD minMag="{magnitudes[0]:.4f}" binWidth="{BIN_WIDTH}">'
            f"<occurRates>{listed_rates}</occurRates>"
            "</incrementalMFD>"
            f"<nodalPlaneDist>{planes}</nodalPlaneDist>"
            f'<hypoDepthDist><hypoDepth probability="1" depth="{setting.depth_km:g}"/></hypoDepthDist>'
            "</pointSource>\n"
        )


def _nodal_planes(setting: Setting) -> str:
    """Vertical planes whose strikes cover half a turn evenly. A point rupture needs only one."""
    strikes = (np.arange(2 * STRIKES) + 0.5) * 90 / STRIKES if setting.measures_to_plane else np.zeros(1)
    probability = 1 / strikes.size
    rake = RAKES[setting.mechanism]
    return "".join(
        f'<nodalPlane probability="{probability!r}" strike="{strike:g}" dip="90" rake="{rake}"/>' for strike in strikes
    )
