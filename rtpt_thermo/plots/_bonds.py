"""Hydrogen bonding over a range of composition."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rtpt_thermo._arrays import Floats
from rtpt_thermo._checks import positive
from rtpt_thermo._errors import InputError
from rtpt_thermo.activity._model import RTPT
from rtpt_thermo.activity.association._speciation import HYDROXYL_TYPES, Speciation
from rtpt_thermo.plots._figure import COLOURS, literal, mark_estimates, new_figure

_POINTS = 121
_MOST_COLUMNS = 3


def plot_bonds(model: RTPT, *, up_to: float = 1.0) -> Figure:
    """Each component's bonding, and the mean cluster size, at the model's temperature.

    The first component's mole fraction runs from 0 to ``up_to``. The others keep the proportions
    that they have in the model, or are equal if it holds none of them.
    """
    if model.N < 2:
        raise InputError("a plot over composition needs two components or more")
    if positive("the mole fraction to plot up to", up_to) > 1.0:
        raise InputError(f"the mole fraction to plot up to must be 1 at most, not {up_to:g}")
    others = np.array(model.xs[1:]) if any(model.xs[1:]) else np.ones(model.N - 1)
    x1s = up_to * np.linspace(0.0, 1.0, _POINTS) ** 2  # bonding changes fastest when dilute
    states = [
        model.to_T_xs(model.T, [x1, *(1.0 - x1) * others / others.sum()]).speciation() for x1 in x1s
    ]
    bonding = states[0].bonding_components
    if not bonding:
        raise InputError(f"nothing to plot: {' + '.join(model.names)} has no hydrogen-bond sites")

    panels = len(bonding) + 1
    figure = new_figure(-(-panels // _MOST_COLUMNS), min(panels, _MOST_COLUMNS))
    for unused in figure.axes[panels:]:
        unused.remove()
    for i, axes in zip(bonding, figure.axes, strict=False):
        _draw_component(axes, x1s, states, i)
    _draw_clusters(figure.axes[-1], x1s, states)
    for axes in figure.axes:
        axes.set(xlim=(0.0, up_to), xlabel=literal(f"mole fraction of {model.names[0]}"))
    figure.suptitle(literal(f"{' + '.join(model.names)} at {model.T:g} K"))
    return mark_estimates(figure, model._mixture.estimates())


def _draw_component(axes: Axes, x1s: Floats, states: list[Speciation], i: int) -> None:
    for (key, letter), colour in zip(HYDROXYL_TYPES.items(), COLOURS, strict=False):
        fractions = [getattr(state, key)[i] for state in states]
        if any(fractions):
            axes.plot(x1s, fractions, color=colour, label=letter)
    for key, sites, style, label in (
        ("XA", states[0].acceptor_sites, "--", "free acceptors"),
        ("XD", states[0].donor_sites, ":", "free donors"),
    ):
        if sites[i]:
            axes.plot(x1s, [getattr(s, key)[i] for s in states], style, color="black", label=label)
    axes.set(ylim=(0.0, 1.0), ylabel="fraction", title=literal(states[0].names[i]))
    axes.legend(frameon=False, ncols=2)


def _draw_clusters(axes: Axes, x1s: Floats, states: list[Speciation]) -> None:
    sizes = np.array([state.mean_cluster_size for state in states])
    infinite = np.isinf(sizes)
    axes.plot(x1s, np.where(infinite, np.nan, sizes))
    if infinite.any():
        height = axes.get_xaxis_transform()
        axes.fill_between(
            x1s, 0, 1, infinite.tolist(), color="0.85", transform=height, label="infinite network"
        )
        axes.legend()
    axes.set(ylabel="molecules", title="mean cluster size")
    axes.set_ylim(1.0, max(axes.get_ylim()[1], 2.0))
