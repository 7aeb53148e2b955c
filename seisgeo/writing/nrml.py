"""A source model for OpenQuake, in NRML 0.5. It holds numbers and our own names only."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from seisgeo.arrays import Floats, Integers, Singles
from seisgeo.hazard import MODELS, Setting
from seisgeo.hazard.probabilistic import BIN_WIDTH
from seisgeo.hazard.setting import ASPECT, STRIKES

_HEAD = '<?xml version="1.0" encoding="utf-8"?>\n<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">\n'
_RAKES = {"strike-slip": 0, "normal": -90, "reverse": 90}


def write_nrml(
    folder: Path, lon: Floats, lat: Floats, magnitudes: Floats, rates: Singles, groups: Mapping[Setting, Integers]
) -> None:
    """source_model.xml with a point source for each cell, and ground_motion.xml.

    Tectonic regions are named for their models.
    """
    with (folder / "source_model.xml").open("w", encoding="utf-8") as file:
        file.write(_HEAD + '<sourceModel name="seisgeo">\n')
        for number, (setting, sources) in enumerate(groups.items(), start=1):
            file.write(f'<sourceGroup name="group {number}" tectonicRegion="{setting.model}">\n')
            extended = setting.finite and MODELS[setting.model].distance in ("joyner-boore", "rupture")
            strikes = (np.arange(2 * STRIKES) + 0.5) * 90 / STRIKES if extended else np.zeros(1)
            planes = "".join(
                f'<nodalPlane probability="{1 / strikes.size!r}" strike="{own:g}" dip="90" '
                f'rake="{_RAKES[setting.mechanism]}"/>'
                for own in strikes
            )
            for own in sources[rates[sources].any(axis=1)]:
                listed = " ".join(f"{rate:.6g}" for rate in np.trim_zeros(rates[own], "b").tolist())
                file.write(
                    f'<pointSource id="{own + 1}" name="cell {own + 1}"><pointGeometry>'
                    f"<gml:Point><gml:pos>{lon[own]:.5f} {lat[own]:.5f}</gml:pos></gml:Point>"
                    f"<upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>{setting.bottom_km:g}</lowerSeismoDepth>"
                    f"</pointGeometry><magScaleRel>{'WC1994' if extended else 'PointMSR'}</magScaleRel>"
                    f"<ruptAspectRatio>{ASPECT}</ruptAspectRatio>"
                    f'<incrementalMFD minMag="{magnitudes[0]:.4f}" '
                    f'binWidth="{BIN_WIDTH}"><occurRates>{listed}</occurRates></incrementalMFD>'
                    f"<nodalPlaneDist>{planes}</nodalPlaneDist>"
                    '<hypoDepthDist><hypoDepth probability="1" '
                    f'depth="{setting.depth_km:g}"/></hypoDepthDist></pointSource>\n'
                )
            file.write("</sourceGroup>\n")
        file.write("</sourceModel>\n</nrml>\n")
    branches = (
        f'<logicTreeBranchSet uncertaintyType="gmpeModel" branchSetID="set{k}" applyToTectonicRegionType="{name}">'
        f'<logicTreeBranch branchID="model{k}"><uncertaintyModel>{MODELS[name].openquake}</uncertaintyModel>'
        "<uncertaintyWeight>1</uncertaintyWeight></logicTreeBranch></logicTreeBranchSet>\n"
        for k, name in enumerate(dict.fromkeys(setting.model for setting in groups))
    )
    (folder / "ground_motion.xml").write_text(
        f'{_HEAD}<logicTree logicTreeID="models">\n{"".join(branches)}</logicTree>\n</nrml>\n', "utf-8"
    )
