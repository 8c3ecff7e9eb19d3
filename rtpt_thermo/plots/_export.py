"""An export beside the model that it came from."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from rtpt_thermo._errors import InputError
from rtpt_thermo.export._export import Export
from rtpt_thermo.export._isotherm import X1S
from rtpt_thermo.export._losses import Comparison
from rtpt_thermo.plots._figure import COLOURS, literal, mark_estimates, new_figure

_MOST_PAIRS = 15
_LABELS = (r"ln $\gamma$", "error in bubble pressure, %", "$H^E$, J/mol")


def plot_export(export: Export) -> Figure:
    """ln γ, the error in bubble pressure and H^E of each pair, at both ends and the middle of the
    export's range. Of more than 15 pairs, those with the largest mean error in ln γ are drawn."""
    pairs = list(zip(export._refit.comparisons.values(), export.losses, strict=False))
    if not pairs:
        raise InputError("a plot of what an export loses needs two components or more, gases aside")
    if len(pairs) > _MOST_PAIRS:
        pairs = sorted(pairs, key=lambda pair: -pair[1].ln_gamma.mean)[:_MOST_PAIRS]
    figure = new_figure(len(pairs), len(_LABELS))
    for row, (comparison, loss) in enumerate(pairs):
        panels = figure.axes[len(_LABELS) * row : len(_LABELS) * (row + 1)]
        _draw_pair(panels, comparison)
        for axes, label in zip(panels, _LABELS, strict=True):
            axes.set(xlim=(0, 1), xlabel=f"$x$ of {literal(loss.components[0])}", ylabel=label)
        panels[1].set_title(literal(" + ".join(loss.components)))
    figure.axes[0].legend(
        [Line2D([], [], color="black", linestyle=style) for style in ("-", "--")],
        ["RTPT-NRTL-PA", f"{export.format} export"],
    )
    figure.axes[1].legend()
    return mark_estimates(figure, export._refit.mixture.estimates())


def _draw_pair(panels: Sequence[Axes], comparison: Comparison) -> None:
    gammas, pressures, enthalpies = panels
    pressures.axhline(0.0, color="grey", linewidth=0.5)
    for k, colour in zip((0, len(comparison.source) // 2, -1), COLOURS, strict=False):
        ours, theirs = comparison.source[k], comparison.exported[k]
        for line, style in ((ours, "-"), (theirs, "--")):  # each is broken at its own gap
            shown = np.where(line.is_stable, 1.0, np.nan)
            looks = {"color": colour, "linestyle": style, "marker": ".", "markevery": [0, -1]}
            gammas.plot(X1S, line.ln_gammas * shown[:, None], **looks)  # type: ignore[arg-type]
            enthalpies.plot(X1S, line.HEs * shown, color=colour, linestyle=style)
        percents = 100.0 * (theirs.Ps / ours.Ps - 1.0)
        pressures.plot(X1S, percents, color=colour, label=f"{ours.T:.5g} K")
