"""Plots of a binary's phase equilibria."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rtpt_thermo._arrays import Floats
from rtpt_thermo.diagrams import Binodal, Pxy, Txy
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.plots._diagrams_frame import (
    BAND,
    LIQUID,
    SHADE,
    SPECIAL,
    SPLIT,
    VAPOR,
    Measured,
    Style,
    ends,
    finish,
    measured_on,
    note,
    over_composition,
)
from rtpt_thermo.plots._figure import literal, new_figure

_KILO = 1e3


def plot_txy(diagram: Txy, *, measured: Measured = ()) -> Figure:
    """Bubble and dew temperatures over the two-liquid region, with measured VLE and LLE."""
    sets = measured_on(diagram, Txy, "txy", measured)
    figure = new_figure()
    axes = figure.axes[0]
    _draw_envelope(axes, diagram, "T", 1.0)
    _draw_binodal(axes, diagram.binodal)
    for points, style in sets:
        _draw_points(axes, points, points.T, style)
    over_composition(axes, diagram, "$x$, $y$", "$T$ / K")
    if len(diagram.binodal.Ts):
        axes.set_ylim(bottom=diagram.binodal.T_range[0])
    return finish(figure, diagram, _condition(diagram))


def plot_pxy(diagram: Pxy, *, measured: Measured = ()) -> Figure:
    """Bubble and dew pressures under the two-liquid region, with measured VLE."""
    sets = measured_on(diagram, Pxy, "pxy", measured)
    figure = new_figure()
    axes = figure.axes[0]
    _draw_envelope(axes, diagram, "P", _KILO)
    for points, style in sets:
        _draw_points(axes, points, points.P / _KILO, style)
    bottom, top = axes.get_ylim()
    top += 0.15 * (top - bottom) * bool(diagram.three_phase_points)
    for point in diagram.three_phase_points:
        _draw_two_liquids(axes, np.array([point.P / _KILO, top]), *point.liquids[:, [0, 0]])
    over_composition(axes, diagram, "$x$, $y$", "$P$ / kPa")
    axes.set_ylim(max(bottom, 0.0), top)
    return finish(figure, diagram, _condition(diagram))


def plot_xy(diagram: Txy | Pxy, *, measured: Measured = ()) -> Figure:
    """The vapor's composition over the liquid's, with measured VLE."""
    sets = measured_on(diagram, (Txy, Pxy), "xy", measured)
    figure = new_figure()
    axes = figure.axes[0]
    axes.plot([0, 1], [0, 1], color="0.6", linewidth=0.8, label="$y = x$")
    axes.plot(diagram.xs[:, 0], diagram.ys[:, 0], color=LIQUID, label="equilibrium", clip_on=False)
    for band in ends(diagram, "ys"):
        axes.fill_between(diagram.xs[:, 0], *band[..., 0], color=LIQUID, **BAND)
    for point in diagram.three_phase_points:
        axes.axvspan(*point.liquids[:, 0], label="two liquids", **SHADE)
        _draw_three_phases(axes, point.liquids[:, 0], point.ys[0], "three-phase line")
    for azeotrope in diagram.azeotropes:
        name = "hetero" * azeotrope.heterogeneous + "azeotrope"
        axes.plot(*azeotrope.ys[[0, 0]], label=f"{name}, $y$ = {azeotrope.ys[0]:.3f}", **SPECIAL)
    for points, style in sets:
        axes.plot(points.xs[:, 0], points.ys[:, 0], **style)
    over_composition(axes, diagram, "$x$", f"$y$ (mole fraction of {literal(diagram.names[0])})")
    axes.set(ylim=(0.0, 1.0), aspect="equal")
    return finish(figure, diagram, _condition(diagram))


def plot_binodal(diagram: Binodal, *, measured: Measured = ()) -> Figure:
    """The two-liquid regions and their critical solution points, with measured LLE."""
    sets = measured_on(diagram, Binodal, "binodal", measured)
    figure = new_figure()
    axes = figure.axes[0]
    _draw_binodal(axes, diagram)
    for points, style in sets:
        _draw_points(axes, points, points.T, style)
    over_composition(axes, diagram, "$x$", "$T$ / K")
    low, high = diagram.T_range
    if len(diagram.Ts):
        bottom, top = axes.get_ylim()
        low, high = max(low, bottom), min(high, top)
    else:
        note(axes, "one liquid at every composition")
    axes.set_ylim(low, high)
    return finish(figure, diagram)


def _condition(diagram: Txy | Pxy) -> str:
    return f" at {diagram.P / _KILO:g} kPa" if isinstance(diagram, Txy) else f" at {diagram.T:g} K"


def _draw_envelope(axes: Axes, diagram: Txy | Pxy, variable: str, scale: float) -> None:
    levels = getattr(diagram, variable + "s") / scale
    pattern = "{:.1f} K" if variable == "T" else "{:.4g} kPa"
    for phases, colour, label in ((diagram.xs, LIQUID, "bubble"), (diagram.ys, VAPOR, "dew")):
        # A nearly insoluble component puts a curve on the frame itself.
        axes.plot(
            phases[:, 0], levels, color=colour, label=f"{label} curve", clip_on=False, zorder=3
        )
        for band in ends(diagram, "dew_" * (label == "dew") + variable + "s"):
            axes.fill_between(phases[:, 0], *band / scale, color=colour, **BAND)
    for point in diagram.three_phase_points:
        level = getattr(point, variable) / scale
        phases = np.sort([*point.liquids[:, 0], point.ys[0]])
        _draw_three_phases(axes, phases, level, f"three-phase line, {pattern.format(level)}")
    for azeotrope in diagram.azeotropes:
        level, y = getattr(azeotrope, variable) / scale, azeotrope.ys[0]
        label = (
            "heteroazeotrope" if azeotrope.heterogeneous else f"azeotrope, {pattern.format(level)}"
        )
        axes.plot(y, level, label=f"{label}, $y$ = {y:.3f}", **SPECIAL)


def _draw_three_phases(axes: Axes, x1s: Floats, level: float, label: str) -> None:
    axes.plot(x1s, [level] * len(x1s), ".-", color="black", label=label, clip_on=False, zorder=3.5)


def _draw_two_liquids(axes: Axes, levels: Floats, poorer: Floats, richer: Floats) -> None:
    axes.fill_betweenx(levels, poorer, richer, label="two liquids", **SHADE)
    for x1s in (poorer, richer):
        axes.plot(x1s, levels, color=SPLIT, label="binodal", zorder=2.8, clip_on=False)


def _draw_binodal(axes: Axes, diagram: Binodal) -> None:
    for region in np.unique(diagram.regions):
        rows = diagram.regions == region
        _draw_two_liquids(axes, diagram.Ts[rows], diagram.xs[rows, 0], diagram.xs_other[rows, 0])
        for band in (*ends(diagram, "xs"), *ends(diagram, "xs_other")):
            axes.fill_betweenx(diagram.Ts[rows], *band[:, rows, 0], color=LIQUID, **BAND)
    for band in ends(diagram, "critical_Ts"):
        axes.vlines([point.xs[0] for point in diagram.critical_points], *band, color=LIQUID)
    for kind, T, xs in diagram.critical_points:
        label = f"{kind[0].upper()}CST, {T:.1f} K, $x$ = {xs[0]:.3f}"
        axes.plot(xs[0], T, "kX", markersize=7, label=label, zorder=5)


def _draw_points(axes: Axes, points: MeasuredSet, levels: Floats, style: Style) -> None:
    """Liquids as open markers, and vapors as filled ones."""
    x1s = np.concatenate([points.xs[:, 0], points.xs_other[:, 0]])
    axes.plot(x1s, np.tile(levels, 2), **style)
    if not np.isnan(points.ys).all():
        filled: Style = style | {"markerfacecolor": "0.55", "label": "measured vapor (filled)"}
        axes.plot(points.ys[:, 0], levels, **filled)
