"""Pictures of multifractal spectra."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisgeo.arrays import Floats
from seisgeo.fractal.spectra import ORDERS, Spectrum, Stretch
from seisgeo.fractal.square import EnergyRecurrence, SquareSpectra
from seisgeo.plots.figures import panels
from seisgeo.products.palette import ACCENT, INK, MUTED, SECOND


def catalog_spectra_plots(spectra: SquareSpectra, recurrence: EnergyRecurrence) -> Figure:
    """The spectra of a catalog, its recurrence graph, and how ω depends on the grids."""
    figure, (*spectrum_axes, recurrence_axes, sensitivity_axes) = panels(5)
    _draw_spectra(spectrum_axes, spectra.seismic, spectra.energy, spectra.stretch)
    _draw_recurrence(recurrence_axes, recurrence)
    _draw_sensitivity(sensitivity_axes, spectra)
    return figure


def cascade_plots(
    seismic: Spectrum, energy: Spectrum, stretch: Stretch, *, seismic_field: Floats, energy_field: Floats
) -> Figure:
    """The spectra of two cascades, and the fields themselves."""
    figure, (*spectrum_axes, seismic_axes, energy_axes) = panels(5)
    _draw_spectra(spectrum_axes, seismic, energy, stretch)
    _draw_field(seismic_axes, seismic_field, "Seismic field, lg")
    _draw_field(energy_axes, energy_field, "Energy field, lg")
    return figure


def _draw_spectra(three_axes: list[Axes], seismic: Spectrum, energy: Spectrum, stretch: Stretch) -> None:
    """τ(q), f(a), and the seismic spectrum stretched over that of the energy."""
    exponents, singularities, overlay = three_axes
    for spectrum, colour, name in ((seismic, INK, "seismic"), (energy, ACCENT, "energy")):
        exponents.plot(ORDERS, spectrum.tau, color=colour, label=name)
        singularities.plot(spectrum.a, spectrum.f, color=colour)
    exponents.set(xlabel="q", ylabel="τ(q)", title="Scaling exponents")
    exponents.legend(frameon=False)
    title = f"ω by width {stretch.by_width:.2f}, by left branch {stretch.by_left_branch:.2f}"
    singularities.set(xlabel="a", ylabel="f(a)", title=title)

    overlay.plot(energy.a, energy.f, color=ACCENT)
    overlay.plot(stretch.by_fit * seismic.a + stretch.shift, seismic.f, "--", color=INK)
    overlay.set(xlabel="a", ylabel="f(a)", title=f"Stretched by {stretch.by_fit:.2f}, shifted by {stretch.shift:.2f}")


def _draw_recurrence(axes: Axes, recurrence: EnergyRecurrence) -> None:
    lg_counts = recurrence.lg_counts
    line = recurrence.lg_energies.mean() - recurrence.omega * (lg_counts - lg_counts.mean())
    axes.plot(lg_counts, recurrence.lg_energies, "o", color=INK)
    axes.plot(lg_counts, line, color=ACCENT)
    axes.set(xlabel="lg N in a bin of 0.5", ylabel="lg E, J", title=f"ω from recurrence {recurrence.omega:.2f}")


def _draw_sensitivity(axes: Axes, spectra: SquareSpectra) -> None:
    grids = list(spectra.stretch_by_grid)
    stretches = spectra.stretch_by_grid.values()
    estimates = (
        ("width", INK, [stretch.by_width for stretch in stretches]),
        ("left branch", ACCENT, [stretch.by_left_branch for stretch in stretches]),
        ("fit", SECOND, [stretch.by_fit for stretch in stretches]),
    )
    for name, colour, omegas in estimates:
        axes.plot(grids, omegas, "o-", color=colour, markersize=3, label=name)
    axes.axvline(spectra.finest_grid, color=MUTED)
    axes.set(xlabel="Finest grid, boxes a side", ylabel="ω", title="Sensitivity to the grids")
    axes.legend(fontsize=8, frameon=False)


def _draw_field(axes: Axes, field: Floats, title: str) -> None:
    axes.imshow(np.log10(field), cmap="inferno_r")
    axes.set(title=title, xticks=[], yticks=[])
