"""What the tools that measure multifractal spectra give of them."""

from seisgeo.fractal.spectra import ORDERS, Spectrum
from seisgeo.products.result import Figures
from seisgeo.products.tables import Table


def spectrum_figures(seismic: Spectrum, energy: Spectrum) -> Figures:
    """The least and the greatest singularity index a of each field."""
    return {"a_seismic": [seismic.a.min(), seismic.a.max()], "a_energy": [energy.a.min(), energy.a.max()]}


def spectra_table(**spectra: Spectrum) -> Table:
    """spectra.csv: τ, a and f against q, in columns named for each spectrum's keyword."""
    columns = {"q": ORDERS.round(2)}
    for name, spectrum in spectra.items():
        columns |= {f"tau_{name}": spectrum.tau, f"a_{name}": spectrum.a, f"f_{name}": spectrum.f}
    return Table.of_columns("spectra.csv", columns)
