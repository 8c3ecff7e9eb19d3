"""The bonds of saturated liquid glycol over temperature, by the four-patch theory."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.figure import Figure

from rtpt_thermo._checks import numbers
from rtpt_thermo._errors import InputError
from rtpt_thermo.plots._figure import literal, new_figure

if TYPE_CHECKING:  # the other plots need not import it
    from rtpt_thermo.saft import FourPatch

_POINTS = 101


def plot_four_patch(eos: "FourPatch", T_range: tuple[float, float] | None = None) -> Figure:
    """The molecules by their number of bonds, and by what they are part of.

    These are the paper's Figs. 17 and 16. The range is the parameters' own unless given.
    """
    ends = numbers("T_range", eos.parameters["glycol"]["T_range_K"] if T_range is None else T_range)
    if ends.shape != (2,) or not ends[0] < ends[1]:
        raise InputError(f"a plot needs a lower and a higher temperature, not {ends.tolist()}")
    eos.saturation(ends[1])  # so that a refusal names the temperature that was asked for
    Ts = np.linspace(ends[0], ends[1], _POINTS)
    states = [eos.bonding(T) for T in Ts]

    figure = new_figure(1, 2)
    by_number, by_structure = figure.axes
    for k, fractions in enumerate(np.transpose([state.bonded_k_times for state in states])):
        by_number.plot(Ts, fractions, label=f"{k} bond{'s' * (k != 1)}")
    for name in states[0].structures:
        if any(shares := [state.structures[name] for state in states]):
            by_structure.plot(Ts, shares, "--" if "+" in name else "-", label=name)
    for axes in figure.axes:
        axes.set(xlim=ends, ylim=(0.0, 1.0), xlabel="T / K", ylabel="fraction of molecules")
        axes.legend(frameon=False)
    figure.suptitle(literal(f"{eos.names[0]}, saturated liquid"))
    return figure
