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
from rtpt_thermo.phases._fugacity import ln_poynting, new_references, set_ln_phis, set_references

_LARGEST_LN = 100.0  # so that a product of the three coefficients stays finite
_MOST_SUBSTITUTIONS = 50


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
def _phis(y: Floats, P: float, terms: Floats, index: Integers) -> Floats:
    total = packed = 0.0
    for amount in y:
        total += max(amount, 0.0)
    for i in index:
        packed += max(y[i], 0.0)
    ln_phis = np.zeros(len(index))
    if packed > 0.0:
        set_ln_phis(terms, P * packed / total, _fractions(y, index, packed), ln_phis)
    return _spread(ln_phis, index, len(y))


@kernel
def phis(
    y: Floats, T: float, P: float, components: Records, virials: Records, index: Integers
) -> Floats:
    """φ of the packed components at their own partial pressure."""
    return _phis(y, float(P), _references(components, virials, float(T))[0][0], index)


@kernel
def solve_vapor(
    y_phis: Floats, T: float, P: float, components: Records, virials: Records, index: Integers
) -> tuple[Floats, bool]:
    """The y, not normalized, with these y φ; and whether substitution found it."""
    terms, y = _references(components, virials, T)[0][0], y_phis.copy()
    for _ in range(_MOST_SUBSTITUTIONS):
        coefficients, settled = _phis(y, P, terms, index), True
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
