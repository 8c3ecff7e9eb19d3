"""γ, φ and the pure liquids' fugacities for a host's list of chemicals.

``index`` holds the places in that list of the packed components; the others get 1. A host's
solvers pass compositions that are not normalized, or slightly negative, and absurd trial states.
"""

import math

import numpy as np

from rtpt_thermo._arrays import Floats, Integers, Records
from rtpt_thermo._jit import kernel
from rtpt_thermo.activity._excess import gradient_at
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.phases._dimers import add_dimer_ln_phis
from rtpt_thermo.phases._fugacity import (
    ln_poynting,
    new_references,
    set_monomer_ln_phis,
    set_references,
)

_LARGEST_LN = 100.0  # so that a product of the three coefficients stays finite
_MOST_SUBSTITUTIONS = 100  # with dimers, each may only halve the error


@kernel
def _fractions(amounts: Floats, index: Integers, total: float) -> Floats:
    fractions = np.empty(len(index))
    for k in range(len(index)):
        fractions[k] = max(amounts[index[k]], 0.0) / total
    return fractions


@kernel
def _spread(logs: Floats, index: Integers, length: int) -> Floats:
    coefficients = np.empty(length)
    for i in range(length):
        coefficients[i] = 1.0
    for k in range(len(index)):
        coefficients[index[k]] = math.exp(min(max(logs[k], -_LARGEST_LN), _LARGEST_LN))
    return coefficients


@kernel
def gammas(
    x: Floats, T: float, components: Records, pairs: Records, index: Integers, P: float = 0.0
) -> Floats:
    """γ in the liquid that the packed components would form alone. It does not depend on P."""
    total = 0.0
    for i in index:
        total += max(x[i], 0.0)
    if total == 0.0:
        return _spread(np.zeros(len(index)), index, len(x))
    ln_gammas = gradient_at(components, pairs, float(T), _fractions(x, index, total))
    return _spread(ln_gammas, index, len(x))


@kernel
def _references(components: Records, virials: Records, T: float) -> tuple[Floats, Floats, Floats]:
    terms, ln_f0, volume = new_references(len(components))
    set_references(components, virials, T, terms, ln_f0, volume)
    return terms, ln_f0, volume


@kernel
def _phis(y: Floats, P: float, terms: Floats, index: Integers, share: float) -> Floats:
    total = packed = 0.0
    for amount in y:
        total += max(amount, 0.0)
    for i in index:
        packed += max(y[i], 0.0)
    if packed == 0.0 or share == 0.0:
        return _spread(np.zeros(len(index)), index, len(y))
    ln_phis = np.empty(len(index))
    set_monomer_ln_phis(terms, P * share * packed / total, _fractions(y, index, packed), ln_phis)
    coefficients = _spread(ln_phis, index, len(y))
    # Dimers leave fewer molecules, and so raise the partial pressures of all the rest.
    root_Ks, ys, paired = np.zeros(len(y)), np.empty(len(y)), np.zeros(len(y))
    for k in range(len(index)):
        root_Ks[index[k]] = terms[len(index), k]
    for i in range(len(y)):
        ys[i] = max(y[i], 0.0) * share / total
    add_dimer_ln_phis(root_Ks, P, ys, paired)
    for i in range(len(y)):
        coefficients[i] *= math.exp(max(paired[i], -_LARGEST_LN))
    return coefficients


@kernel
def phis(
    y: Floats, T: float, P: float, components: Records, virials: Records, index: Integers
) -> Floats:
    """φ, where all but the packed components only dilute the vapor."""
    return diluted_phis(y, float(T), float(P), components, virials, index, 1.0)


@kernel
def diluted_phis(
    y: Floats,
    T: float,
    P: float,
    components: Records,
    virials: Records,
    index: Integers,
    share: float,
) -> Floats:
    """``phis``, if the chemicals of ``y`` are only this share of the vapor."""
    return _phis(y, P, _references(components, virials, T)[0][0], index, share)


@kernel
def solve_vapor(
    y_phis: Floats, T: float, P: float, components: Records, virials: Records, index: Integers
) -> tuple[Floats, bool]:
    """The y, not normalized, with these y φ; and whether substitution found it."""
    terms, y = _references(components, virials, T)[0][0], y_phis.copy()
    for _ in range(_MOST_SUBSTITUTIONS):
        coefficients, settled = _phis(y, P, terms, index, 1.0), True
        for i in range(len(y)):
            before, y[i] = y[i], y_phis[i] / coefficients[i]
            settled = settled and abs(y[i] - before) <= 1e-13 * abs(before)
        if settled:
            return y, True
    return y, False


@kernel
def vapor_pressure(curve: Floats, T: float) -> float:
    """Psat in Pa, from one component's packed curve."""
    return math.exp(ln_vapor_pressure(curve, T)[0])


@kernel
def fugacity_factors(
    Psats: Floats, T: float, P: float, components: Records, virials: Records, index: Integers
) -> Floats:
    """Each pure liquid's fugacity, Psat φsat Poynting, over the host's own ``Psats``."""
    _, ln_f0, volume = _references(components, virials, float(T))
    logs = np.empty(len(index))
    for k in range(len(index)):
        logs[k] = ln_f0[0, k] + ln_poynting(volume, k, P) - math.log(max(Psats[index[k]], 1e-300))
    return _spread(logs, index, len(Psats))
