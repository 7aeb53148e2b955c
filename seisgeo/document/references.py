"""The papers that a report cites."""

from __future__ import annotations

import re
from typing import NamedTuple


class Reference(NamedTuple):
    """``key`` is how a text cites it."""

    key: str
    work: str


_BSSA = "Bulletin of the Seismological Society of America"

# By the start of a model's name.
OF_MODELS = {
    "akkar2014": Reference(
        "Akkar et al. (2014)",
        "Empirical ground-motion models for point- and extended-source crustal earthquake scenarios in Europe and the "
        "Middle East. Bulletin of Earthquake Engineering 12(1), 359–387.",
    ),
    "atkinson-boore2006": Reference(
        "Atkinson & Boore (2006)",
        f"Earthquake ground-motion prediction equations for eastern North America. {_BSSA} 96(6), 2181–2205.",
    ),
    "atkinson-boore2011": Reference(
        "Atkinson & Boore (2011)",
        "Modifications to existing ground-motion prediction equations in light of new data. "
        f"{_BSSA} 101(3), 1121–1135.",
    ),
    "bchydro2016": Reference(
        "Abrahamson et al. (2016)",
        "BC Hydro ground motion prediction equations for subduction earthquakes. Earthquake Spectra 32(1), 23–44.",
    ),
    "boore2014": Reference(
        "Boore et al. (2014)",
        "NGA-West2 equations for predicting PGA, PGV, and 5% damped PSA for shallow crustal earthquakes. "
        "Earthquake Spectra 30(3), 1057–1085.",
    ),
    "parker2020": Reference(
        "Parker et al. (2020)",
        "NGA-Subduction global ground-motion models with regional adjustment factors. PEER Report 2020/03.",
    ),
    "sadigh1997": Reference(
        "Sadigh et al. (1997)",
        "Attenuation relationships for shallow crustal earthquakes based on California strong motion data. "
        "Seismological Research Letters 68(1), 180–189.",
    ),
    "somerville2009": Reference(
        "Somerville et al. (2009)",
        "Source and ground motion models for Australian earthquakes. Report to Geoscience Australia.",
    ),
    "yenier-atkinson2015": Reference(
        "Yenier & Atkinson (2015)",
        "Regionally adjustable generic ground-motion prediction equation based on equivalent point-source simulations: "
        f"application to central and eastern North America. {_BSSA} 105(4), 1989–2009.",
    ),
    "zhao2006": Reference(
        "Zhao et al. (2006)",
        "Attenuation relations of strong ground motion in Japan using site classification based on predominant period. "
        f"{_BSSA} 96(3), 898–913.",
    ),
}
MODEL_NAME = re.compile(rf"\b({'|'.join(OF_MODELS)})(-[a-z]+)*\b")

OF_METHODS = (
    Reference("Cornell (1968)", f"Engineering seismic risk analysis. {_BSSA} 58(5), 1583–1606."),
    Reference(
        "Kossobokov & Nekrasova (2004)", "Unified scaling law for earthquakes: global map of parameters. In Russian."
    ),
    Reference(
        "Nekrasova & Kossobokov (2020)",
        "The Unified Scaling Law for Earthquakes. In Russian. doi:10.31857/S0203030620060152.",
    ),
    Reference(
        "Rodkin et al. (2014)", "On potential representations of the distribution law of rare strongest earthquakes."
    ),
    Reference(
        "Shebalin et al. (2024)",
        "Determination of seismic regime parameters for seismic hazard assessment within the territory of the Irkutsk "
        "oblast. In Russian. doi:10.31857/S0203030624060035.",
    ),
    Reference(
        "Weichert (1980)",
        "Estimation of the earthquake recurrence parameters for unequal observation periods for different magnitudes. "
        f"{_BSSA} 70(4), 1337–1346.",
    ),
)


def reference_of_model(name: str) -> Reference | None:
    """That of a model such as parker2020-slab-low."""
    found = MODEL_NAME.match(name)
    return OF_MODELS[found[1]] if found else None


def paper_of_model(name: str) -> str:
    """Such as Parker et al. (2020)."""
    reference = reference_of_model(name)
    return reference.key if reference else name
