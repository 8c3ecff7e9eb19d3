"""A map of residue curves."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError
from rtpt_thermo.diagrams import ResidueMap
from rtpt_thermo.plots._diagrams_frame import LIQUID, SPLIT, VAPOR, Style, ends, finish
from rtpt_thermo.plots._diagrams_ternary import CORNERS, draw_ranges, draw_splits, new_triangle
from rtpt_thermo.plots._figure import wrapped

_MARKERS: dict[str, Style] = {
    "unstable node": {"marker": "o", "markerfacecolor": "white"},
    "saddle": {"marker": "D", "markerfacecolor": "0.7", "markersize": 5.5},
    "stable node": {"marker": "o"},
}
_SHORTEST_WITH_ARROW = 0.08  # of a side
_LABEL_REACH = np.array([0.085, 0.04])  # from a point to the middle of its label
_LABEL_BOX: Style = {"boxstyle": "round,pad=0.12", "facecolor": "white", "linewidth": 0}


def plot_residue_curves(diagram: ResidueMap) -> Figure:
    """Curves, boundaries, nodes and saddles, and where the boiling liquid is split."""
    if not isinstance(diagram, ResidueMap):
        raise InputError(f"a {type(diagram).__name__} cannot be drawn as a map of residue curves")
    figure, axes = new_triangle(diagram.names)
    axes.set_ylim(top=1.0)
    for curve in diagram.curves:
        _draw_path(axes, curve.xs, LIQUID, 0.8, "residue curves")
    for curve in diagram.boundaries:
        _draw_path(axes, curve.xs, VAPOR, 1.8, "distillation boundaries")
    split = diagram.two_liquids
    draw_splits(axes, split, tie_width=0.35)
    for region in np.unique(split.regions):
        vapors = split.ys[split.regions == region] @ CORNERS
        axes.plot(*vapors.T, "--", color=SPLIT, zorder=4, label="vapor over two liquids")
    for kind, marker in _MARKERS.items():
        if own := [point.xs for point in diagram.singular_points if point.kind == kind]:
            axes.plot(*(own @ CORNERS).T, linestyle="", color="k", zorder=6, label=kind, **marker)
    draw_ranges(axes, ends(diagram, "ys"))
    _label_points(axes, diagram)
    condition = f"{diagram.T:g} K" if diagram.P is None else f"{1e-3 * diagram.P:g} kPa"
    return finish(figure, diagram, f" at {condition}")


def _draw_path(axes: Axes, xs: Floats, colour: str, width: float, label: str) -> None:
    """A line with an arrow, which points the way that the liquid goes as it boils."""
    path = xs @ CORNERS
    axes.plot(*path.T, color=colour, linewidth=width, zorder=2 + width, label=label)
    steps = np.linalg.norm(np.diff(path, axis=0, prepend=path[:1]), axis=1)
    travelled = np.cumsum(steps)
    if travelled[-1] > _SHORTEST_WITH_ARROW:
        # Halfway along the part that keeps clear of the edges, where the curves crowd.
        clear = np.cumsum(steps * xs.min(axis=1).clip(1e-4, 0.05))
        around = np.interp(0.5 * clear[-1], clear, travelled) + np.array([-0.01, 0.01])
        tail, head = np.transpose([np.interp(around, travelled, column) for column in path.T])
        style: Style = {"mutation_scale": 7 + 4 * width, "shrinkA": 0, "shrinkB": 0, "linewidth": 0}
        axes.add_patch(
            FancyArrowPatch(tail, head, arrowstyle="-|>", color=colour, zorder=2 + width, **style)
        )


def _label_points(axes: Axes, diagram: ResidueMap) -> None:
    """Each point's boiling temperature or pressure; a corner also has its component's name."""
    points = diagram.singular_points
    texts = [f"{1e-3 * p.P:.4g} kPa" if diagram.P is None else f"{p.T:.1f} K" for p in points]
    places = np.array([point.xs for point in points]) @ CORNERS
    for name, text, (x, y) in zip(diagram.names, texts, CORNERS, strict=False):
        anchor: Style = {"va": "bottom", "y": y + 0.03} if y else {"va": "top", "y": y - 0.04}
        axes.text(x, s=f"{wrapped(name, 18)}\n{text}", ha="center", fontsize="small", **anchor)
    angles = np.linspace(0.0, 2.0 * np.pi, 16, endpoint=False)
    ring = _LABEL_REACH * np.column_stack([np.cos(angles), np.sin(angles)])
    lines = [curve.xs @ CORNERS for curve in diagram.boundaries]
    taken = np.vstack([places, *lines])
    for text, place in zip(texts[3:], places[3:], strict=True):
        options = np.vstack([place + ring, place + 1.5 * ring])
        x, y = spot = options[_clearances(options, taken).argmax()]
        axes.plot(*np.transpose([place, spot]), color="black", linewidth=0.5, zorder=4.5)
        axes.text(x, y, text, ha="center", va="center", size=7.5, zorder=5, bbox=_LABEL_BOX)
        taken = np.vstack([taken, spot + 0.7 * ring])


def _clearances(spots: Floats, taken: Floats) -> Floats:
    """How freely a label would lie at each spot: inside the triangle, and over nothing taken."""
    fractions = np.linalg.solve(
        np.vstack([CORNERS.T, np.ones(3)]), np.vstack([spots.T, np.ones(len(spots))])
    )
    inside = (fractions.T / [0.075, 0.075, 0.03]).min(axis=1)
    free = np.abs((spots[:, None] - taken) / _LABEL_REACH).max(axis=2).min(axis=1)
    return np.asarray(np.minimum(inside, 1.0) + np.minimum(free, 0.7))
