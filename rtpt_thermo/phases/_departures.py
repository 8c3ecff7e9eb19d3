"""H and V of whole states in machine code, for searches and tables that make no phases."""

import math

import numpy as np
from fluids.constants import R, atm

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._jit import inner_kernel, kernel
from rtpt_thermo.activity._excess import gradient_at
from rtpt_thermo.parameters._curves import liquid_volume
from rtpt_thermo.phases._compression import EXCESS, GIBBS, VOLUME, pressure_effects
from rtpt_thermo.phases._dimers import extent
from rtpt_thermo.phases._fugacity import new_references, residual, set_references


@inner_kernel
def _of_vapor(terms: Floats, T: float, P: float, y: Floats) -> tuple[float, float]:
    """The slope in T of Σ y ln φ, and V."""
    N, root_P = len(y), math.sqrt(P)
    s = extent(terms[0, N], root_P, y)
    b = b_T = paired = 0.0
    for i in range(N):
        odds = 2.0 * s * root_P * terms[0, N, i]
        paired += y[i] * odds / (1.0 + odds) * terms[1, N, i]
        for j in range(N):
            b, b_T = b + y[i] * y[j] * terms[0, i, j], b_T + y[i] * y[j] * terms[1, i, j]
    slope = residual(b * P)[1]
    return P * slope * b_T - paired, R * T * (1.0 / (P * (1.0 + s * s)) + slope * b)


@kernel
def departures(
    components: Records,
    pairs: Records,
    virials: Records,
    feels_P: bool,
    Ts: Floats,
    Ps: Floats,
    betas: Floats,
    xs: Floats,
    vapor: int,
) -> Floats:
    """(2, n): H less that of the ideal gas, and V. ``xs`` is by state, phase and component.

    ``vapor`` is the phase that is one, or -1. A phase counts only if its amount is above zero.
    """
    N, out, pairs = len(components), np.zeros((2, len(Ts))), pairs.copy()
    terms, ln_f0, volume = new_references(N)
    for row in range(len(Ts)):
        T, P = Ts[row], Ps[row]
        set_references(components, virials, T, terms, ln_f0, volume)
        pairs[0, 0]["overpressure"] = P - atm if feels_P else 0.0
        for k in range(betas.shape[1]):
            x = xs[row, k]
            if not betas[row, k] > 0.0:
                continue
            if k == vapor:
                slope, V = _of_vapor(terms, T, P, x)
            else:
                slope, V = gradient_at(components, pairs, T, x)[N], 0.0
                effects = pressure_effects(components, pairs, T, P, x)
                for i in range(N):
                    slope += x[i] * (ln_f0[1, i] + P * volume[1, i])
                    if volume[0, i] > 0.0:  # beside an ideal vapor there is no Poynting term
                        slope += x[i] * effects[GIBBS + 1, i]
                    saturated = 1e-6 * liquid_volume(components[i]["volume"], T)[0]
                    V += x[i] * (saturated + effects[VOLUME, i] + effects[EXCESS, i])
            out[0, row] -= betas[row, k] * R * T * T * slope
            out[1, row] += betas[row, k] * V
    return out
