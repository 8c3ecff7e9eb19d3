"""Plots of ln γ and H^E, term by term."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rtpt_thermo._arrays import Floats
from rtpt_thermo.diagrams._excess import TERMS, ExcessCurves, ExcessPart
from rtpt_thermo.plots._diagrams_frame import (
    BAND,
    SHADE,
    Measured,
    ends,
    finish,
    measured_on,
    over_composition,
)
from rtpt_thermo.plots._figure import COLOURS, literal, new_figure

_LINES = (("--", COLOURS[0]), (":", COLOURS[3]), ("-.", COLOURS[1]))


def plot_ln_gammas(diagram: ExcessCurves, *, measured: Measured = ()) -> Figure:
    """Each component's ln γ and its three parts, with measured limiting coefficients."""
    sets = measured_on(diagram, ExcessCurves, "gamma", measured)
    figure = new_figure(columns=2)
    for i, axes in enumerate(figure.axes):
        _draw_terms(axes, diagram, lambda part, i=i: part.ln_gammas[:, i])  # type: ignore[misc]
        for band in ends(diagram, "ln_gammas"):
            axes.fill_between(diagram.xs[:, 0], *band[..., i], color="0.3", **BAND)
        for points, style in sets:
            dilute = points.xs[:, i] == 0.0
            axes.plot(points.xs[dilute, 0], np.log(points.values[dilute]), **style)
        over_composition(axes, diagram, "$x$", rf"ln $\gamma$ of {literal(diagram.names[i])}")
    return finish(figure, diagram, f" at {diagram.T:g} K")


def plot_HE(diagram: ExcessCurves, *, measured: Measured = ()) -> Figure:
    """The excess enthalpy and its three parts, with measured values."""
    sets = measured_on(diagram, ExcessCurves, "he", measured)
    figure = new_figure()
    axes = figure.axes[0]
    _draw_terms(axes, diagram, lambda part: part.HE)
    for band in ends(diagram, "HE"):
        axes.fill_between(diagram.xs[:, 0], *band, color="0.3", **BAND)
    for points, style in sets:
        axes.plot(points.xs[:, 0], points.values, **style)
    over_composition(axes, diagram, "$x$", r"$H^\mathrm{E}$ / (J mol$^{-1}$)")
    return finish(figure, diagram, f" at {diagram.T:g} K")


def _draw_terms(axes: Axes, diagram: ExcessCurves, pick: Callable[[ExcessPart], Floats]) -> None:
    x1s = diagram.xs[:, 0]
    axes.axhline(0.0, color="0.8", linewidth=0.6)
    axes.plot(x1s, pick(diagram.total), color="black", label="total")
    for term, (dashes, colour) in zip(TERMS, _LINES, strict=True):
        axes.plot(x1s, pick(getattr(diagram, term)), dashes, color=colour, label=term)
    for liquids in diagram.gaps:
        axes.axvspan(*liquids[:, 0], label="splits into two liquids", **SHADE)
