"""Figures of the package's results. Each function returns a matplotlib ``Figure``.

A figure shows in a notebook, and ``show()`` works anywhere; pyplot holds none of them.
Only this subpackage imports matplotlib, so import it where a picture is drawn.
"""

from rtpt_thermo.plots._bonds import plot_bonds
from rtpt_thermo.plots._diagrams_binary import plot_binodal, plot_pxy, plot_txy, plot_xy
from rtpt_thermo.plots._diagrams_excess import plot_HE, plot_ln_gammas
from rtpt_thermo.plots._diagrams_residue import plot_residue_curves
from rtpt_thermo.plots._diagrams_ternary import plot_ternary
from rtpt_thermo.plots._diagrams_volumes import plot_volumes
from rtpt_thermo.plots._export import plot_export
from rtpt_thermo.plots._fit import plot_fit
from rtpt_thermo.plots._saft import plot_four_patch
from rtpt_thermo.plots._spectra import plot_attenuation, plot_bands, plot_fringes

__all__ = [
    "plot_HE",
    "plot_attenuation",
    "plot_bands",
    "plot_binodal",
    "plot_bonds",
    "plot_export",
    "plot_fit",
    "plot_four_patch",
    "plot_fringes",
    "plot_ln_gammas",
    "plot_pxy",
    "plot_residue_curves",
    "plot_ternary",
    "plot_txy",
    "plot_volumes",
    "plot_xy",
]
