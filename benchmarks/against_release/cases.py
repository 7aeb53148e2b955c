"""The commands that both sides run. Together they reach nearly every line of seisgeo/tools."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Case:
    """One command, without ``--out``.

    In ``arguments``, ``{data}`` is the folder of real data, ``{inputs}`` that of inputs.py, and ``{released}/NAME``
    the named commit's results of an earlier case. Both sides read those, so a difference stays with its tool.
    """

    tool: str
    variant: str
    arguments: str
    refused: bool = False  # It must end in an error message, which is compared.

    @property
    def name(self) -> str:
        """Also the name of its results folder."""
        return f"{self.tool}_{self.variant}"

    @property
    def needs(self) -> list[str]:
        """The names of the cases whose results it reads."""
        return re.findall(r"\{released\}/([\w-]+)", self.arguments)


_JAPAN = "{data}/japan/comcat_japan_1990-2023.csv.gz"
_JAPAN_EARLY = f"{_JAPAN} --start 1990-01-01 --end 2010-01-01 --min-mag 4.8"
_JAPAN_LATE = f"{_JAPAN} --start 2010-01-01 --end 2023-01-01"
_ITALY = "{data}/italy/ingv_M3_2000-2022.txt"
_ITALY_EARLY = "{data}/italy/ingv_M3_1985-1999.txt"
_BAIKAL = "{data}/baikal/baikal_gsras_1994-2020.csv"
_AEGEAN = "{data}/greece/aegean_hmtk_1904-2012.csv"
_NEW_ZEALAND = "{data}/newzealand/geonet_2001-2004.csv.gz"
_WORLD = "{data}/historical/iscgem_v5_main.csv.gz"
_TONGA = f"{_WORLD} --start 1964-01-01 --min-mag 5.6 --extent 165,-40,-170,-12"
_FAULTS = "{data}/faults/gem_active_faults.geojson.gz"
_PLATE_BOUNDARIES = "{data}/faults/PB2002_boundaries.geojson"
_IRKUTSK = "{data}/baikal/irkutsk_oblast_ne50m.geojson"
_GSHAP = "{data}/published/gshap_pga475_from_figure.tif"
_NEAREST = "--method nearest-neighbour"
_HONSHU = "--region {inputs}/honshu.geojson"
_ZONES = "--zones {inputs}/zones.geojson --zone-field name"
_TOWNS = "--sites {inputs}/towns.csv --site-field name"
_VS30_MAP = "--vs30-map {inputs}/vs30.tif"
_RATES = "--rate {released}/regime_japan/lambda.tif --b-map {released}/regime_japan/b_value.tif"
_HAZARD = "{released}/hazard_japan"

CASES = (
    Case("demo", "japan", ""),
    Case("catalog", "exports", f"{_JAPAN} {_HONSHU} --min-mag 5 --max-depth 70 --export all"),
    Case("catalog", "two-files", f"{_ITALY_EARLY} {_ITALY} --start 1990-01-01 --drop-repeats --all-types"),
    Case("catalog", "antimeridian", f"{_TONGA} --export csep"),
    Case("catalog", "rejected-rows", "{data}/historical/italy_cpti15_v1p5.csv.gz"),
    Case("catalog", "local-time", f"{_BAIKAL} --time-zone +8 --max-depth 30"),
    Case("catalog", "elsewhere", f"{_BAIKAL} --extent 0,0,10,10", refused=True),
    Case("merge", "japan", f"{_JAPAN} {_WORLD} --start 1990-01-01 --extent 128,30,148,46 --export hmtk"),
    Case("merge", "three", f"{_ITALY} {_WORLD} {_AEGEAN} --start 2000-01-01 --extent 6,35,22,47 --threshold 4"),
    Case("merge", "wrong-clock", f"{_ITALY} {_ITALY} --other-time-zone +1 --min-mag 4"),
    Case("homogenize", "fitted", "{data}/formats/isc_bulletin.isf"),
    Case("homogenize", "built-in", f"{_JAPAN} --min-mag 5.5 --export zmap"),
    Case("homogenize", "given", f"{_BAIKAL} --mag-type ML --relations '0.9*ML + 0.5 for 3..6' --fit none"),
    Case("homogenize", "again", "{released}/homogenize_built-in/catalog.gpkg --fit none"),
    Case("prepare", "history", f"{_JAPAN} --history {{data}}/historical/iscgem_v5_main.csv.gz --min-mag 5"),
    Case("recurrence", "zones", f"{_JAPAN} {_ZONES} --max-depth 100 --cell 0.5"),
    Case("recurrence", "periods", f"{_AEGEAN} --completeness 1910:6.5,1965:4.8 --max-mag 8.2 --mc-method stability"),
    Case("recurrence", "region", f"{_BAIKAL} --region {_IRKUTSK} --mc 3 --radius 150"),
    Case("recurrence", "antimeridian", f"{_NEW_ZEALAND} --extent 172,-42,-177,-34 --mc-method fit"),
    Case("usle", "japan", f"{_JAPAN_EARLY} --max-depth 100 --cell 0.5"),
    Case("usle", "defaults", _BAIKAL),
    Case("usle", "published", f"{_JAPAN_EARLY} {_HONSHU} --estimator published --level-ratio 1.5 --all-cells"),
    Case("usle", "antimeridian", f"{_TONGA} --window 8 --cell 1 --levels 4 --mag-edges 5.6,6,6.5,7 --seed 3"),
    Case("usle", "cut-edges", f"{_JAPAN_EARLY} --extent 138,34,142,38 --mag-edges 4,4.5,5.5,6,6.5 --rotations 10"),
    Case("usle", "elsewhere", f"{_BAIKAL} {_HONSHU}", refused=True),
    Case("usle-sites", "towns", f"{_JAPAN} {_TOWNS} --min-mag 4.8 --span 12"),
    Case("usle-sites", "one", f"{_ITALY} --site 13.4,42.35 --estimator published --window 4"),
    Case("control-parameter", "aquila", f"{_ITALY} --site 13.4,42.35"),
    Case("control-parameter", "given", f"{_JAPAN} --site 142,38 --b-value 1 --fractal-dimension 1.3 --strong-mag 7"),
    Case("waiting-times", "italy", _ITALY),
    Case("waiting-times", "given", f"{_JAPAN} --sides 1,2,4 --thresholds 5,5.5 --b-value 1 --fractal-dimension 1.2"),
    Case("decluster", "nearest", f"{_ITALY} {_NEAREST} --min-mag 3"),
    Case("decluster", "hypocentral", f"{_JAPAN_EARLY} {_HONSHU} {_NEAREST} --hypocentral --keep largest --log-eta0 -2"),
    Case("decluster", "windows", f"{_BAIKAL} --method gardner-knopoff --foreshock-window 0.5"),
    Case("decluster", "antimeridian", f"{_TONGA} --method knopoff-kagan"),
    Case("decluster", "again", "{released}/decluster_antimeridian/background.gpkg --method knopoff-kagan --b-value 1"),
    Case("decluster", "missing-depths", f"{_AEGEAN} {_NEAREST} --min-mag 4.8 --hypocentral"),
    Case("regime", "japan", f"{_JAPAN_EARLY} --max-depth 100 --cell 0.5"),
    Case("regime", "adaptive", f"{_JAPAN_EARLY} --max-depth 100 --cell 0.5 --method adaptive --csep no"),
    Case("regime", "best", "{released}/decluster_nearest/background.gpkg --method best --cell 0.25 --max-mag 7.5"),
    Case("regime", "centre", f"{_BAIKAL} --region {_IRKUTSK} --method centre --keep-total --radius 80 --b-radius 200"),
    Case("regime", "antimeridian", f"{_TONGA} --cell 1 --fractal-dimension 1.5 --csep yes --forecast-years 5"),
    Case("evaluate", "two-maps", f"{_JAPAN_LATE} {_RATES} --other-rate {{released}}/regime_adaptive/lambda.tif"),
    Case("evaluate", "csep", f"{_JAPAN_LATE} {_HONSHU} --rate {{released}}/regime_japan/forecast.dat --min-mag 5.5"),
    Case("simulate", "maps", f"{_RATES} --years 10 --aftershocks --export all"),
    Case("simulate", "known-set", "--set koch --events 2000 --centre 179,-20 --seed 2"),
    Case("simulate", "regional-b", "--rate {released}/regime_adaptive/lambda.tif --years 5"),
    Case(
        "simulate",
        "other-grid",
        "--rate {released}/regime_japan/lambda.tif --b-map {released}/usle_published/B.tif --b-value 1",
    ),
    Case("simulate", "untagged-raster", "--rate {inputs}/vs30.tif --mc 2 --b-value 1 --years 0.1"),
    Case(
        "fault-dimension",
        "japan",
        f"{_FAULTS} --extent 128,30,146,46 {_ZONES} --group-field slip_type --cell 0.5 "
        "--c-map {released}/usle_japan/C.tif --b-map {released}/regime_japan/b_value.tif",
    ),
    Case("fault-dimension", "antimeridian", f"{_PLATE_BOUNDARIES} --extent 160,-45,-165,-10 --all-cells"),
    Case("fault-dimension", "outline", f"{_IRKUTSK} --min-size 20 --max-size 300"),
    Case("dimensions", "zones", f"{_JAPAN_EARLY} {_ZONES}"),
    Case("dimensions", "hypocentral", f"{_ITALY} --hypocentral --min-size 5 --max-size 80"),
    Case("failure-cycle", "italy", f"{_ITALY} --cell 0.5"),
    Case("failure-cycle", "epicentres", f"{_BAIKAL} --epicentres --radius 150 --reference-mag 6 --all-cells"),
    Case("multifractal", "aquila", f"{_ITALY} --centre 13.2,42.6"),
    Case("multifractal", "defaults", f"{_NEW_ZEALAND} --side 200 --grids 20"),
    Case("coupled-cascade", "defaults", ""),
    Case("coupled-cascade", "given", "--multipliers 0.4,0.3,0.2,0.1 --omega 2 --levels 5 --seed 1"),
    Case("tail", "zones", f"{_JAPAN} {_ZONES} --max-depth 70"),
    Case("tail", "given", f"{_TONGA} --threshold 6.3 --declustering gardner-knopoff --block-days 365"),
    Case("cascade", "straight", "--events 20000"),
    Case("cascade", "characteristic", "--preset characteristic --events 20000 --seed 1"),
    Case("hazard", "japan", f"{_JAPAN_EARLY} --extent 134,32,144,42 --cell 0.5"),
    Case(
        "hazard",
        "zones",
        f"{_JAPAN} --usle {{released}}/usle_japan {_HONSHU} {_ZONES} {_VS30_MAP} --site-cell 0.25 --sigmas 1",
    ),
    Case(
        "hazard",
        "antimeridian",
        f"{_TONGA} --model bchydro2016-interface --probability 0.02 --intensity-coefficients 1.5,3.6,3.1",
    ),
    Case("psha", "towns", f"{_RATES} {_HONSHU} {_ZONES} {_TOWNS} {_VS30_MAP} --vs30 600"),
    Case(
        "psha",
        "antimeridian",
        "--rate {released}/regime_antimeridian/lambda.tif --b-value 1 --model bchydro2016-slab --depth 80 "
        "--max-mag 8 --site -175.2,-21.1 --nrml no",
    ),
    Case("check-hazard", "intensity", f"{_JAPAN_LATE} --map {_HAZARD}/intensity.tif"),
    Case("check-hazard", "magnitude", f"{_JAPAN_LATE} {_HONSHU} --map {_HAZARD}/mmax.tif --min-mag 6 --alert 7"),
    Case("check-hazard", "pga", f"{_JAPAN_LATE} --map {_HAZARD}/pga.tif --other {_GSHAP} --other-unit g"),
    Case("check-hazard", "after-the-map", f"{_JAPAN} --map {_HAZARD}/mmax.tif"),
    Case("check-hazard", "seen-events", f"{_JAPAN} --map {_HAZARD}/intensity.tif --start 2005-01-01"),
    Case(
        "check-hazard",
        "observations",
        f"--map {_GSHAP} --unit g --extent 6,36,19,47 --observed-field mcs --observed-unit intensity "
        "--observations {data}/observed/italy_cfti5med_intensities.csv.gz",
    ),
    Case("exposure", "towns", f"--map {_HAZARD}/intensity.tif"),
    Case("zoning", "japan", f"{_JAPAN} {_HONSHU} {_ZONES} --faults {_FAULTS} --cell 0.5 --min-mag 5 --title Honshu"),
    Case("zoning", "italy", f"{{data}}/italy/horus_1960-2019.csv.gz --faults {_FAULTS}"),
    Case("zoning", "russian", f"{_BAIKAL} --language ru --title Прибайкалье --cell 0.5"),
    Case("zoning", "antimeridian", f"{_TONGA} --cell 1 --method adaptive"),
    Case("zoning", "few-events", "--config {released}/zoning_russian/zoning.toml --min-mag 4.8 --language en"),
)
