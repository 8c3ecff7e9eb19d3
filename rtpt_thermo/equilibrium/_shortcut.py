"""The quick way to a vapor fraction, all in machine code.

Secant steps bring the offset to zero with the phases at hand, and only then is the state tested.
Where that leads nowhere, the caller falls back on a search that tests every state on its way.
"""

import math

import numpy as np

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._jit import inner_kernel, kernel
from rtpt_thermo.equilibrium._ranges import P_RANGE, T_RANGE
from rtpt_thermo.equilibrium._settle import HASTY, THOROUGH, settle
from rtpt_thermo.equilibrium._split import Split

DENSE_GAS_P = 5e7  # Pa; every gas is past the virial range here
OFFSET_TOLERANCE = 2e-12
# The longest step of a search: in ln P, and in 1/T times the offset's likely slope.
LN_P_STRIDE, INVERSE_T_STRIDE = 3.0, 2.0
# For first guesses only: ln(Psat/Pc) is about this times (1 - Tc/T).
VOLATILITY = 7.5
TC, PC, IS_GAS = range(3)  # the rows of ``criticals``

_MAX_STEPS = 40


@inner_kernel
def _part(criticals: Floats, zs: Floats, is_gas: int) -> tuple[float, float, float]:
    """The amount of the gases, or of the rest, and their sums of z Tc and z Pc."""
    amount = Tc = Pc = 0.0
    for i in range(len(zs)):
        if criticals[IS_GAS, i] == is_gas:
            amount += zs[i]
            Tc, Pc = Tc + zs[i] * criticals[TC, i], Pc + zs[i] * criticals[PC, i]
    return amount, Tc, Pc


@kernel
def boiling_guess(
    criticals: Floats, zs: Floats, T: float, P: float, VF: float
) -> tuple[float, float]:
    """A likely T, or ln P if P is NaN; and the mean Tc of the part of the feed that boils there.

    If the vapor has no room for all the gas, the solvents are given the whole pressure. A search
    from there meets the state where they boil first, and not a colder one where more gas escapes.
    """
    gas, ln_P, hottest, boiling = _part(criticals, zs, 1)[0], math.inf, 0.0, 0.0
    for is_gas in range(2):
        amount, Tc, Pc = _part(criticals, zs, is_gas)
        if amount > 0.0:
            Tc, Pc = Tc / amount, Pc / amount
            share = 1.0 - gas / VF if gas < VF and not is_gas else 1.0  # of the pressure
            if math.isnan(P):
                ln_P = min(ln_P, math.log(Pc / share) + min(VOLATILITY * (1.0 - Tc / T), -1.5))
            else:
                guess = Tc / (1.0 - min(math.log(P * share / Pc), 0.0) / VOLATILITY)
                if guess > hottest:
                    hottest, boiling = guess, Tc
    if math.isnan(P):
        return max(ln_P, math.log(P_RANGE[0])), boiling
    return min(max(hottest, T_RANGE[0]), T_RANGE[1]), boiling


@kernel
def reach_VF(
    components: Records,
    pairs: Records,
    virials: Records,
    feels_P: bool,
    ln_z: Floats,
    criticals: Floats,
    T: float,
    P: float,
    VF: float,
    T_guess: float,
) -> tuple[Split, bool]:
    """The stable state with this vapor fraction, and whether it was found. T or P is NaN.

    ``T_guess`` is zero if there is none. The search is in ln P or 1/T.
    """
    zs = np.empty(len(ln_z))
    split = Split(T, P, zs[:0], np.empty((0, 0)), -1, zs, 0.0, 0.0)
    for i in range(len(zs)):
        zs[i] = math.exp(ln_z[i])
    s, Tc = boiling_guess(criticals, zs, T, P, VF)
    in_T, slope, stride = math.isnan(T), 1.0, LN_P_STRIDE
    low, high = math.log(P_RANGE[0]), math.log(DENSE_GAS_P)
    if in_T:
        gas = _part(criticals, zs, 1)[0]
        if gas > 0.0 and gas >= VF:  # the offset may turn, and the solvent freeze
            return split, False
        s, slope = 1.0 / (T_guess if T_guess > 0.0 else s), VOLATILITY * Tc
        stride, low, high = INVERSE_T_STRIDE / slope, 1.0 / T_RANGE[1], 1.0 / T_RANGE[0]
    effort, last_s, last_offset = HASTY, s, 0.0
    for _ in range(_MAX_STEPS):
        if not low <= s <= high:
            break
        T_now, P_now = (1.0 / s, P) if in_T else (T, math.exp(s))
        split, tested = settle(
            components, pairs, virials, feels_P, ln_z, T_now, P_now, VF, split, effort
        )
        if (split.offset - last_offset) * (s - last_s) > 0.0:
            slope = (split.offset - last_offset) / (s - last_s)
        last_s, last_offset = s, split.offset
        if abs(split.offset) > OFFSET_TOLERANCE:
            s, effort = s - min(max(split.offset / slope, -stride), stride), HASTY
        elif tested:
            return split, True
        else:
            effort = THOROUGH
    return split, False
