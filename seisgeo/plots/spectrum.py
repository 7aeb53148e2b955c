"""Pictures of multifractal spectra."""

import numpy as np
from matplotlib.figure import Figure

from seisgeo.arrays import Floats
from seisgeo.fractal.spectra import ORDERS, Spectrum, Stretch
from seisgeo.plots.figures import panels
from seisgeo.products.palette import ACCENT, INK, MUTED, SECOND


def spectrum_plots(
    seismic: Spectrum,
    energy: Spectrum,
    found: Stretch,
    *,
    graph: tuple[float, Floats, Floats] | None = None,
    sensitivity: tuple[int, Floats] | None = None,
    fields: tuple[Floats, Floats] | None = None,
) -> Figure:
    """τ(q), f(a) and the overlay; then the recurrence graph and the sensitivity, or the two fields."""
    figure, (taus, spectra, overlay, fourth, fifth) = panels(5)
    for own, colour, name in ((seismic, INK, "seismic"), (energy, ACCENT, "energy")):
        taus.plot(ORDERS, own.tau, color=colour, label=name)
        spectra.plot(own.a, own.f, color=colour)
    taus.set(xlabel="q", ylabel="τ(q)", title="Scaling exponents")
    taus.legend(frameon=False)
    spectra.set(
        xlabel="a", ylabel="f(a)", title=f"ω by width {found.by_width:.2f}, by left branch {found.by_left_branch:.2f}"
    )
    overlay.plot(energy.a, energy.f, color=ACCENT)
    overlay.plot(found.by_fit * seismic.a + found.shift, seismic.f, "--", color=INK)
    overlay.set(xlabel="a", ylabel="f(a)", title=f"Stretched by {found.by_fit:.2f}, shifted by {found.shift:.2f}")
    if graph:
        omega, lg_counts, lg_energy = graph
        fourth.plot(lg_counts, lg_energy, "o", color=INK)
        fourth.plot(lg_counts, lg_energy.mean() - omega * (lg_counts - lg_counts.mean()), color=ACCENT)
        fourth.set(xlabel="lg N in a bin of 0.5", ylabel="lg E, J", title=f"ω from recurrence {omega:.2f}")
    if sensitivity:
        used, table = sensitivity
        for column, (name, colour) in enumerate((("width", INK), ("left branch", ACCENT), ("fit", SECOND)), start=1):
            fifth.plot(table[:, 0], table[:, column], "o-", color=colour, markersize=3, label=name)
        fifth.axvline(used, color=MUTED)
        fifth.set(xlabel="Finest grid, boxes a side", ylabel="ω", title="Sensitivity to the grids")
        fifth.legend(fontsize=8, frameon=False)
    for axes, field, name in zip((fourth, fifth), fields or (), ("Seismic", "Energy"), strict=False):
        axes.imshow(np.log10(field), cmap="inferno_r")
        axes.set(title=f"{name} field, lg", xticks=[], yticks=[])
    return figure
