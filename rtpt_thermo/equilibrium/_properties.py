"""V and the energies of states, without the cost of ``thermo``'s phases."""

import math
from typing import Any

import numpy as np
from fluids.constants import R

from rtpt_thermo._errors import ParameterError
from rtpt_thermo.equilibrium._feed import Feed, Split
from rtpt_thermo.equilibrium._specifications import ErrorOf
from rtpt_thermo.phases._departures import departures


def require_heat_capacities(flasher: Any) -> None:
    """Refuse an energy or an entropy that ``thermo`` cannot give."""
    for compound, Cp in zip(flasher.constants.names, flasher.gas.HeatCapacityGases, strict=True):
        if Cp.method is None:
            raise ParameterError(f"thermo has no ideal-gas heat capacity for {compound}")


def molar(name: str, gas: Any, G: float, H_dep: float, V: float) -> float:
    """One of V, H, S, U, G and A. ``gas`` is the feed as a gas at the state's T and P.

    ``G`` is that of a ``Split``.
    """
    if name == "V":
        return V
    T, P, total = gas.T, gas.P, 0.0
    if name not in "HU":
        pure = np.dot(gas.zs, gas.Cpig_integrals_over_T_pure())
        S = pure + H_dep / T - R * (G + math.log(P / gas.P_REF_IG))
        if name == "S":
            return float(S)
        total = -T * S
    return float(total + gas.H_ideal_gas() + H_dep - (P * V if name in "UA" else 0.0))


def error_in(name: str, value: float, feed: Feed, gas: Any) -> ErrorOf:
    """By how much a state's property exceeds ``value``, scaled. ``gas`` is the flasher's."""
    unit, zs = R if name == "S" else R * gas.T_REF_IG, feed.zs.tolist()

    def error_of(split: Split) -> float:
        T, P = split.T, split.P
        state = np.array([T]), np.array([P]), split.betas[None], np.exp(split.ln_xs)[None]
        H_dep, V = departures(*feed.arrays, *state, split.vapor)[:, 0].tolist()
        total = molar(name, gas.to_TP_zs(T, P, zs), split.G, H_dep, V)
        return math.log(total / value) if name == "V" else (total - value) / unit

    return error_of
