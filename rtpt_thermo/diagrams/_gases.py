"""Diagrams with a gas: its solubility curve, and the refusal of those that mean nothing."""

import math

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import OutOfRangeError
from rtpt_thermo._scans import root
from rtpt_thermo.diagrams._bubble_segment import Boiling
from rtpt_thermo.equilibrium._bubble_point import bubble_pressures
from rtpt_thermo.equilibrium._feed import Feed
from rtpt_thermo.equilibrium._gases import freezing_temperature
from rtpt_thermo.equilibrium._limits import DISSOLVED_GAS_P, T_RANGE
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.phases._system import System

INSTEAD = ". Of a gas and a solvent, draw the Pxy diagram; the flash gives any other state"
_TOP = DISSOLVED_GAS_P * (1.0 - 1e-9)
_LN_XS = np.linspace(-25.0, -1e-3, 101)


def is_solubility(model: System, T: float) -> bool:
    """Whether a binary at T is a gas above its critical temperature, and a liquid."""
    return bool(model.gases[model.Tcs.argmin()] and model.lowest_Tc < T <= model.Tcs.max())


def solubility_ends(model: System, T: float) -> Boiling:
    """The pure solvent and the liquid at the gases' pressure limit, the poorer in 1 first."""
    gas = int(model.Tcs.argmin())

    def liquids(shares: Floats) -> Floats:
        return np.roll(np.column_stack([shares, 1.0 - shares]), gas, axis=1)

    def excess(ln_x: float) -> float:
        return math.log(bubble_pressures(model, T, liquids(np.exp([ln_x])), _TOP).Ps[0] / _TOP)

    above = next((k for k, ln_x in enumerate(_LN_XS.tolist()) if excess(ln_x) > 0.0), 0)
    if not above:
        raise OutOfRangeError(
            f"a Pxy diagram with {model.mixture.names[gas]} ends at {_TOP / 1e6:g} MPa, the limit "
            f"for dissolved gases, which its bubble curve at {T:g} K does not cross"
        )
    shares = np.array([0.0, math.exp(root(excess, _LN_XS[above - 1], _LN_XS[above]))])
    xs = liquids(shares[::-1] if gas else shares)
    Ts, Ps, ys = bubble_pressures(model, T, xs)
    return Boiling(Ts, Ps, xs, ys)


def refuse_frozen_solvent(model: System, *, T: float = math.inf, P: float = math.inf) -> None:
    """Refuse a binary whose gas, up to this T or P, is liquid only where its solvent is not."""
    gas = int(model.Tcs.argmin())
    if not model.gases[gas]:
        return
    coldest = max(freezing_temperature(Feed(model, np.full(2, 0.5)), 0.0), T_RANGE[0])
    ln_Psat = ln_vapor_pressure(model.mixture.components["vapor_pressure"][gas], coldest)[0]
    if min(T, model.lowest_Tc) < coldest or math.log(P) < ln_Psat:
        names = model.mixture.names
        raise OutOfRangeError(
            f"{names[gas]} is a gas: here it would be liquid only below {coldest:.0f} K, "
            f"which is too cold for the model of {names[1 - gas]}{INSTEAD}"
        )
