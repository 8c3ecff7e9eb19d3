"""What the plots of diagrams share: the frame, the legend and the measured points."""

import warnings
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError, RTPTWarning
from rtpt_thermo.diagrams._arguments import Diagram
from rtpt_thermo.diagrams._measured import left_out, matching
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.plots._figure import COLOURS, literal, mark_estimates, wrapped

Measured: TypeAlias = MeasuredSet | Iterable[MeasuredSet]
Style: TypeAlias = dict[str, Any]

LIQUID, VAPOR, SPLIT = COLOURS[:3]
SHADE: Style = {"color": SPLIT, "alpha": 0.13, "linewidth": 0}
BAND: Style = {"alpha": 0.22, "linewidth": 0, "label": "90 % interval"}
SPECIAL: Style = {"linestyle": "", "color": "black", "markersize": 9, "marker": "*", "zorder": 5}
_MARKERS = "os^Dv<>p"
_LONGEST_LABEL = 34
_LEGEND_ROW_INCHES = 0.2


def measured_on(
    diagram: Diagram, kinds: type | tuple[type, ...], view: str, measured: Measured
) -> list[tuple[MeasuredSet, Style]]:
    """Check a plot's arguments, and give each set that it can show a style with a label."""
    if not isinstance(diagram, kinds):
        raise InputError(f"a {type(diagram).__name__} cannot be drawn as a {view} plot")
    sets = matching(diagram, view, measured)
    for line in left_out(sets.skipped):
        warnings.warn(line, RTPTWarning, stacklevel=3)
    styled = []
    for k, points in enumerate(sets):
        label, marker = points.label, _MARKERS[k % len(_MARKERS)]
        if len(sets) > len(_MARKERS):
            label, marker = f"measured, {len(sets)} sets" * (k == 0), _MARKERS[0]
        if len(label) > _LONGEST_LABEL:
            label = f"{label[: _LONGEST_LABEL - 9]}…{label[-8:]}"
        style = {"linestyle": "", "marker": marker, "markersize": 4, "markeredgewidth": 0.7}
        ink = {"color": "0.15", "markerfacecolor": "none", "zorder": 4, "clip_on": False}
        styled.append((points, style | ink | {"label": literal(label)}))
    return styled


def ends(diagram: Diagram, name: str) -> Iterator[Floats]:
    """The low and high ends of a quantity as one array, if the diagram has intervals."""
    if diagram.intervals is not None:
        yield np.array([diagram.intervals.low[name], diagram.intervals.high[name]])


def note(axes: Axes, text: str) -> None:
    """Say why a plot has no curve."""
    axes.text(0.5, 0.4, text, transform=axes.transAxes, ha="center", color="0.35")


def finish(figure: Figure, diagram: Diagram, condition: str = "") -> Figure:
    """Add the title, and under the axes, where it hides nothing, a legend without repeats."""
    title = wrapped(" + ".join(diagram.names) + condition, 58)
    if diagram.intervals is not None and diagram.intervals.shares:
        title += "\n" + wrapped(diagram.intervals.advice(), 66)
        figure.set_figheight(figure.get_figheight() + _LEGEND_ROW_INCHES * title.count("\n"))
    figure.suptitle(title, fontsize="medium")
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
            entries.setdefault(label, handle)
    if entries:
        columns = 2 * len(figure.axes)
        figure.set_figheight(figure.get_figheight() + _LEGEND_ROW_INCHES * len(entries) / columns)
        place: Any = "outside lower center"
        figure.legend(
            entries.values(), entries, loc=place, ncols=columns, frameon=False, fontsize="small"
        )
    return mark_estimates(figure, diagram._estimated)


def over_composition(axes: Axes, diagram: Diagram, symbols: str, ylabel: str) -> None:
    """Label axes that have the first component's mole fraction along the bottom."""
    name = literal(diagram.names[0])
    axes.set(xlim=(0.0, 1.0), xlabel=f"{symbols} (mole fraction of {name})", ylabel=ylabel)
    axes.ticklabel_format(axis="y", useOffset=False)
