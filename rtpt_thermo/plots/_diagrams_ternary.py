"""The triangle of a ternary's liquid-liquid equilibria."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from rtpt_thermo._arrays import Floats
from rtpt_thermo.diagrams import TernaryLLE
from rtpt_thermo.diagrams._residue import BoilingLiquids
from rtpt_thermo.plots._diagrams_frame import (
    BAND,
    LIQUID,
    SHADE,
    SPECIAL,
    SPLIT,
    VAPOR,
    Measured,
    ends,
    finish,
    measured_on,
    note,
)
from rtpt_thermo.plots._figure import literal, new_figure

CORNERS = np.array([[0.0, 0.0], [1.0, 0.0], [0.5, np.sqrt(0.75)]])
_TIE_LINE_SPACING = 0.06  # of a side, on average over both ends


def plot_ternary(diagram: TernaryLLE, *, measured: Measured = ()) -> Figure:
    """Binodals, tie lines, plait points and three-liquid triangles, with measured LLE."""
    sets = measured_on(diagram, TernaryLLE, "ternary", measured)
    figure, axes = new_triangle(diagram.names)
    draw_splits(axes, diagram)
    draw_ranges(axes, [*ends(diagram, "xs"), *ends(diagram, "xs_other")])
    for point in diagram.plait_points @ CORNERS:
        axes.plot(*point, label="plait point", **SPECIAL)
    if not len(diagram.xs):
        note(axes, "one liquid at\nevery composition")
    for points, style in sets:
        lines = np.stack([points.xs, points.xs_other], axis=1) @ CORNERS
        axes.plot(*lines.reshape(-1, 2).T, **style)
        if not np.isnan(points.xs_other).all():
            axes.plot(*lines.T, ":", color="0.15", linewidth=0.8, label="measured tie lines")
    return finish(figure, diagram, f" at {diagram.T:g} K")


def new_triangle(names: tuple[str, ...]) -> tuple[Figure, Axes]:
    """An empty ternary diagram, on which a composition lies at ``xs @ CORNERS``."""
    figure = new_figure()
    figure.set_figheight(4.8)
    _draw_frame(figure.axes[0], names)
    return figure, figure.axes[0]


def draw_splits(axes: Axes, splits: TernaryLLE | BoilingLiquids, tie_width: float = 0.7) -> None:
    """The regions of two liquids and of three."""
    lines = np.stack([splits.xs, splits.xs_other], axis=1) @ CORNERS
    for region in np.unique(splits.regions):
        _draw_region(axes, lines[splits.regions == region], tie_width)
    for triangle in splits.three_liquids @ CORNERS:
        axes.fill(*triangle.T, facecolor=(VAPOR, 0.25), edgecolor=VAPOR, label="three liquids")


def draw_ranges(axes: Axes, ranges: Iterable[Floats]) -> None:
    """The compositions between the low and high ends (2, n, 3) of all three fractions."""
    outlines = [
        _outline(low, high)
        for bounds in ranges
        for low, high in zip(*bounds, strict=True)
        if not np.isnan(low).any()
    ]
    if outlines:  # as one patch, which is no darker where they overlap
        path = Path.make_compound_path(*(Path([*o, o[0]], closed=True) for o in outlines))
        axes.add_patch(PathPatch(path, color=LIQUID, **BAND | {"linewidth": 2}))


def _outline(low: Floats, high: Floats) -> Floats:
    """Each corner fills the components in one order, as far as their bounds allow."""
    corners = np.tile(low, (6, 1))
    orders = ((0, 1, 2), (1, 0, 2), (1, 2, 0), (2, 1, 0), (2, 0, 1), (0, 2, 1))
    for corner, order in zip(corners, orders, strict=True):
        for i in order:
            corner[i] += min(high[i] - low[i], 1.0 - corner.sum())
    return np.asarray(corners @ CORNERS)


def _draw_region(axes: Axes, lines: Floats, tie_width: float) -> None:
    """``lines`` is (n, 2, 2): tie line, end, place on the page."""
    axes.fill(*np.vstack([lines[:, 0], lines[::-1, 1]]).T, label="two liquids", **SHADE)
    axes.plot(lines[..., 0], lines[..., 1], color=SPLIT, label="binodal", zorder=3)
    moves = np.linalg.norm(np.diff(lines, axis=0), axis=2).mean(axis=1)
    travelled = np.concatenate(([0.0], np.cumsum(moves)))
    places = np.linspace(0.0, travelled[-1], 3 + int(travelled[-1] / _TIE_LINE_SPACING))
    shown = np.unique(np.abs(travelled - places[:, None]).argmin(axis=1))
    axes.plot(*lines[shown].T, color=SPLIT, linewidth=tie_width, label="tie lines")


def _draw_frame(axes: Axes, names: tuple[str, ...]) -> None:
    """Each side measures the component that it runs toward, anticlockwise."""
    axes.set(aspect="equal", xlim=(-0.1, 1.1), ylim=(-0.14, 0.92))
    axes.set_axis_off()
    axes.fill(*CORNERS.T, fill=False, edgecolor="black", linewidth=0.8, zorder=2)
    for i, (name, angle) in enumerate(zip(names, (60, 0, -60), strict=True)):
        start, pure, opposite = CORNERS[[i - 1, i, i - 2]]
        tick = start - opposite  # continues the lines of equal fraction
        for tenths in range(1, 10):
            on_side, across = (end + 0.1 * tenths * (pure - end) for end in (start, opposite))
            axes.plot(*np.transpose([on_side, across]), color="0.9", linewidth=0.5, zorder=0)
            axes.plot(*np.transpose([on_side, on_side + 0.015 * tick]), "k", linewidth=0.6)
            if tenths % 2 == 0:
                x, y = on_side + 0.05 * tick
                axes.text(x, y, f"0.{tenths}", ha="center", va="center", fontsize="small")
        middle = 0.5 * (start + pure)
        x, y = middle + 0.13 * (middle - opposite)
        label = f"mole fraction of {literal(name)}"
        axes.text(x, y, label, ha="center", va="center", rotation=angle)
