"""Windows and smoothing from OpenQuake's Hazard Modeller's Toolkit."""

import time
from typing import Any

import pandas as pd
from openquake.hmtk.seismicity.catalogue import Catalogue
from openquake.hmtk.seismicity.declusterer.dec_gardner_knopoff import GardnerKnopoffType1
from openquake.hmtk.seismicity.declusterer.distance_time_windows import GardnerKnopoffWindow
from openquake.hmtk.seismicity.smoothing.kernels.isotropic_gaussian import IsotropicGaussian


def main(times: Any, lon: Any, lat: Any, magnitudes: Any, cells: Any) -> dict[str, Any]:
    """``cells`` has the columns longitude, latitude, depth and count."""
    catalog, dates = Catalogue(), pd.DatetimeIndex(times)
    catalog.data.update(longitude=lon, latitude=lat, magnitude=magnitudes)
    catalog.data.update({part: getattr(dates, part).to_numpy() for part in ("year", "month", "day")})
    started = time.perf_counter()
    settings = {"time_distance_window": GardnerKnopoffWindow(), "fs_time_prop": 1.0}
    flags = GardnerKnopoffType1().decluster(catalog, settings)[1]
    between = time.perf_counter()
    IsotropicGaussian().smooth_data(cells, {"BandWidth": 33.3, "Length_Limit": 3.0})
    return {"windows": between - started, "smoothing": time.perf_counter() - between, "main_shocks": flags == 0}
