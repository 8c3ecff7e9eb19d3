"""The report's pictures."""

from pathlib import Path

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import Pair, ParameterSet
from rtpt_thermo.plots._figure import COLOURS, new_figure, save_figure
from validation.default_set.comparison import COLUMNS, TARGETS, Comparison, left_out
from validation.default_set.liquids import LIQUIDS
from validation.default_set.remaining import Basis
from validation.published.killian2022 import PROPERTIES
from validation.scoring.errors import measured_sets
from validation.scoring.models import dortmund, rtpt_model
from validation.scoring.splits import binodal

ORIGINS = (
    "fitted to measurements",
    "predicted from its families",
    "predicted from its families and Dortmund",
    "fitted to Dortmund",
)


def origin_of(pair: Pair | None) -> int:
    """A pair's place in ``ORIGINS``."""
    assert pair is not None
    return 0 if pair.origin == "fitted" else 1 + list(Basis).index(Basis(pair.note))


def _coverage(parameters: ParameterSet) -> Figure:
    figure = new_figure()
    figure.set_size_inches(7.5, 7.5)
    axes, colours = figure.axes[0], (COLOURS[0], COLOURS[5], COLOURS[2], COLOURS[4])
    cells = np.full((len(LIQUIDS),) * 2, np.nan)
    for row, column in zip(*np.tril_indices(len(LIQUIDS), -1), strict=True):
        cells[row, column] = origin_of(parameters.pair(LIQUIDS[column].CAS, LIQUIDS[row].CAS))
    axes.pcolormesh(cells, cmap=ListedColormap(colours), vmin=0, vmax=3, edgecolors="w", lw=0.4)
    names, places = [liquid.name for liquid in LIQUIDS], np.arange(len(LIQUIDS)) + 0.5
    axes.set_xticks(places, names, rotation=90, fontsize=7)
    axes.set_yticks(places, names, fontsize=7)
    axes.tick_params(length=0)
    axes.invert_yaxis()
    axes.legend(handles=[Patch(color=c, label=o) for c, o in zip(colours, ORIGINS, strict=True)])
    return figure


def _distributions(comparison: Comparison) -> Figure:
    figure = new_figure(1, len(TARGETS))
    for axes, name in zip(figure.axes, TARGETS, strict=True):
        for errors, label in zip(left_out(comparison.studies[0]), COLUMNS, strict=True):
            axes.ecdf(comparison.ratios(errors, name), label=label)
        axes.axvline(1.0, color="k", lw=0.6)
        axes.set(xscale="log", xlim=(0.03, 30), xlabel="our error / Dortmund's, left-out sets")
        axes.set(
            ylabel="share of sets", title=PROPERTIES[name].split(",")[0].replace("H^E", "$H^E$")
        )
    figure.axes[0].legend()
    return figure


def _examples(parameters: ParameterSet) -> Figure:
    figure, by_label = new_figure(1, 2), {points.label: points for points in measured_sets()}
    heat, gap = by_label["j.jct.2005.06.018#4@298.2K"], by_label["j.fluid.2014.10.013#5"]
    x1s, Ts = np.linspace(0.0, 1.0, 101), np.arange(280.0, 345.0, 0.5)
    for axes, points in zip(figure.axes, (heat, gap), strict=True):
        mixture = Mixture(points.CASs, parameters)
        peers = {"default (fitted)": rtpt_model(mixture), "Dortmund": dortmund(points.CASs)}
        for (label, model), colour in zip(peers.items(), COLOURS, strict=False):
            assert model is not None
            if points is heat:
                values = model.HE(np.full(len(x1s), heat.T[0]), np.column_stack([x1s, 1.0 - x1s]))
                axes.plot(x1s, values, color=colour, label=label)
            else:
                ends = binodal(model, Ts)
                split = ends[:, 1] > ends[:, 0]
                outline = np.append(ends[split, 0], ends[split, 1][::-1])
                axes.plot(outline, np.append(Ts[split], Ts[split][::-1]), color=colour, label=label)
        measured = points.values if points is heat else points.T
        axes.plot(points.xs[:, 0], measured, "ko", mfc="none", ms=4, label=points.source)
        axes.set(xlabel=f"mole fraction of {points.names[0]}", title=" + ".join(points.names))
        axes.set(xlim=(0, 1), ylabel="$H^E$ at 298 K, J/mol" if points is heat else "T, K")
        axes.legend(fontsize=8)
    figure.axes[1].set_ylim(Ts[0], Ts[-1] - 5.0)
    return figure


def draw(comparison: Comparison, folder: Path) -> None:
    """Write the three pictures."""
    parameters = comparison.studies[0].parameters
    pictures = {
        "coverage": _coverage(parameters),
        "errors": _distributions(comparison),
        "examples": _examples(parameters),
    }
    for name, figure in pictures.items():
        save_figure(figure, folder / f"default-{name}.png", overwrite=True)
