"""``tail`` with no options on the regions of the world."""

import warnings

import pandas as pd

from benchmarks.world_regions import CATALOGS, REGIONS, extract
from seisgeo import api

_SHOWN = ("threshold", "exceedances", "years", "largest", "quantile", "quantile_high", "m_max", "checks_failed")


def main() -> None:
    """Print the figures."""
    warnings.simplefilter("ignore")
    rows = {}
    for source in CATALOGS:
        for region in REGIONS:
            figures = api.tail(extract(source, region.extent)).figures
            rows[f"{source} {region.name}"] = {name: figures[name] for name in _SHOWN}
    table = pd.DataFrame.from_dict(rows, orient="index").astype(float)
    print(table.round(2).to_string())
    above_largest = table["quantile"] - table["largest"]
    print(f"Of {len(table)} runs, {table['quantile'].count()} bound the quantile, and {table['m_max'].count()} M_max")
    print(f"The quantile less the largest event: from {above_largest.min():.2f} to {above_largest.max():.2f}")
    print(f"Failed checks: {table['checks_failed'].sum():.0f}")


if __name__ == "__main__":
    main()
