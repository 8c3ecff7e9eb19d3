"""Plots of fringes, of fitted hydroxyl bands, and of a regressed attenuation function."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rtpt_thermo.plots._figure import COLOURS, literal, new_figure
from rtpt_thermo.spectroscopy import AttenuationFit, BandFit, FringeFit
from rtpt_thermo.spectroscopy._bands import parts_by_kind, stated_XA
from rtpt_thermo.spectroscopy._spectrum import HYDROXYL_REGION

_MEASURED = "0.6"
_FRINGES_SHOWN = 12
_LABELS = {"free": "α + β", "gamma": "γ", "delta": "δ"}


def _over_wavenumber(axes: Axes, ylabel: str) -> None:
    axes.set(xlabel="wavenumber / cm$^{-1}$", ylabel=ylabel)
    axes.margins(x=0.0)
    axes.invert_xaxis()


def plot_fringes(fit: FringeFit) -> Figure:
    """The spectrum of an empty cell with the fitted wave: all of it, and a few fringes."""
    figure = new_figure(1, 2)
    nu, A = fit.spectrum.wavenumbers, fit.spectrum.absorbances
    middle = np.abs(nu - nu.mean()) <= np.ptp(nu) * _FRINGES_SHOWN / (2.0 * fit.count)
    for axes, shown in zip(figure.axes, (slice(None), middle), strict=True):
        axes.plot(nu[shown], A[shown], color=_MEASURED, linewidth=2.0, label="measured")
        axes.plot(nu[shown], fit.fitted[shown], linewidth=0.8, label="fitted")
        _over_wavenumber(axes, "absorbance")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    name = literal(Path(fit.spectrum.name).name)
    figure.suptitle(f"{name}: {fit.count:.1f} fringes, {fit.pathlength * 1e6:.5g} µm")
    return figure


def plot_bands(fit: BandFit) -> Figure:
    """The hydroxyl band as measured, and as scaled and divided among the kinds of hydroxyl."""
    figure = new_figure(1, 2)
    measured, scaled = figure.axes
    nu = fit.band.wavenumbers
    measured.plot(nu, fit.band.absorbances, color="black", linewidth=1.0)
    _over_wavenumber(measured, "absorbance, less solvent and baseline")

    curves = parts_by_kind(fit.curves, nu)
    total = sum(curves.values())
    scaled.plot(nu, fit.scaled, color=_MEASURED, linewidth=2.5, label="scaled spectrum")
    scaled.plot(nu, total, color="black", linewidth=0.8, label="sum of curves")
    for (kind, curve), colour in zip(curves.items(), COLOURS, strict=False):
        label = _LABELS.get(kind, kind)
        scaled.fill_between(nu, curve, color=colour, alpha=0.4, linewidth=0.0, label=label)
    below = -0.08 * fit.scaled.max()
    scaled.plot(nu, fit.scaled - total + below, ":", color="black", label="residual, lowered")
    figure.legend(loc="outside right center", frameon=False, fontsize="small")
    _over_wavenumber(scaled, "hydroxyls / (mol m$^{-3}$ per cm$^{-1}$)")
    verdict = "$X^A$ =" if fit.XA_upper_bound is None else "no free band is resolved, $X^A$"
    figure.suptitle(f"{literal(Path(fit.band.name).name)}: {verdict} {stated_XA(fit)}")
    return figure


def plot_attenuation(fit: AttenuationFit) -> Figure:
    """The regressed function, and how well it gives the concentration of each solution."""
    figure = new_figure(1, 2)
    function, parity = figure.axes
    nu = np.linspace(*HYDROXYL_REGION, 400)
    function.plot(nu, fit.attenuation(nu))
    function.set_ylim(bottom=0.0)
    _over_wavenumber(function, "ε / (dm² mol$^{-1}$)")

    concentrations, T = np.array([(s.concentration, s.T) for s in fit.series.samples]).T
    parity.axhline(1.0, color=_MEASURED, linewidth=0.8)
    points = parity.scatter(concentrations, fit.recoveries, c=T, cmap="viridis")
    figure.colorbar(points, label="T / K")
    parity.set(
        xscale="log",
        xlabel="concentration / (mol m$^{-3}$)",
        ylabel="concentration found / prepared",
    )
    figure.suptitle(literal(f"{fit.series.alcohol} in {fit.series.solvent}"))
    return figure
