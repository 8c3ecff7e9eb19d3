"""V^E, and the pressure term of G^E that it implies: (P - 1 atm) V^E.

V^E = Σ_(i<j) x_i x_j Σ_k [a_k + b_k (T - 298.15 K)] (x_i - x_j)^k, which is Muggianu's rule. Any
weighted sum of the series in a and that in b is a *mix* of them: V^E, its term, and their slopes.
"""

import numpy as np
from fluids.constants import R

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._jit import inner_kernel, kernel
from rtpt_thermo.activity._redlich_kister import (
    add_pair_curvature,
    add_pair_partials,
    finish_hessian,
)
from rtpt_thermo.parameters._layout import VOLUME_T, VOLUME_TERMS

_M3_PER_CM3 = 1e-6


@inner_kernel
def add_partials(
    pairs: Records, of_a: float, of_b: float, x: Floats, partials: Floats
) -> tuple[float, float]:
    """Add the partial molar values of a mix; return the series in a, and that in b."""
    N = len(x)
    sum_a = sum_b = shared = 0.0
    for i in range(N):
        for j in range(i + 1, N):
            series, d, product = pairs[i, j]["excess_volume"], x[i] - x[j], x[i] * x[j]
            a = b = a_slope = b_slope = 0.0
            for k in range(VOLUME_TERMS - 1, -1, -1):
                a_slope, b_slope = a_slope * d + a, b_slope * d + b
                a, b = a * d + series[0, k], b * d + series[1, k]
            value, slope = of_a * a + of_b * b, of_a * a_slope + of_b * b_slope
            shared += add_pair_partials(x, i, j, value, slope, partials)
            sum_a, sum_b = sum_a + product * a, sum_b + product * b
    for i in range(N):
        partials[i] -= shared
    return sum_a, sum_b


@inner_kernel
def add_partial_volumes(pairs: Records, T: float, x: Floats, partials: Floats) -> None:
    """Add each partial molar V^E, in m³/mol."""
    add_partials(pairs, _M3_PER_CM3, _M3_PER_CM3 * (T - VOLUME_T), x, partials)


@inner_kernel
def add_partial_volume_slopes(pairs: Records, x: Floats, slopes: Floats) -> None:
    """Add the slope in T of each partial molar V^E, in m³/(mol K)."""
    add_partials(pairs, 0.0, _M3_PER_CM3, x, slopes)


@kernel
def partial_volumes_at(pairs: Records, Ts: Floats, xs: Floats) -> Floats:
    """The partial molar V^E of each row, in m³/mol."""
    partials = np.zeros(xs.shape)
    for row in range(len(xs)):
        add_partial_volumes(pairs, Ts[row], xs[row], partials[row])
    return partials


@inner_kernel
def _weight(pairs: Records, T: float) -> float:
    """What turns cm³/mol into G/RT."""
    return float(_M3_PER_CM3 * pairs[0, 0]["overpressure"] / (R * T))


@inner_kernel
def add_pressure_gradient(pairs: Records, T: float, x: Floats, gradient: Floats) -> None:
    """Add the term's ln γ and its slope in T."""
    weight = _weight(pairs, T)
    a, b = add_partials(pairs, weight, weight * (T - VOLUME_T), x, gradient)
    gradient[len(x)] += weight / T * (b * VOLUME_T - a)


@kernel
def add_pressure_hessian(pairs: Records, T: float, x: Floats, hessian: Floats) -> None:
    """Add the term's second derivatives."""
    N, weight = len(x), _weight(pairs, T)
    along, slopes = np.zeros(N), np.zeros(N)  # the polynomial's curvature times x; d ln γ/dT
    for i in range(N):
        for j in range(i + 1, N):
            series, d = pairs[i, j]["excess_volume"], x[i] - x[j]
            value = slope = bend = 0.0
            for k in range(VOLUME_TERMS - 1, -1, -1):
                bend, slope = bend * d + 2.0 * slope, slope * d + value
                value = value * d + weight * (series[0, k] + series[1, k] * (T - VOLUME_T))
            add_pair_curvature(x, i, j, (value, slope, bend), hessian, along)
    a, b = add_partials(pairs, -weight / T, weight / T * VOLUME_T, x, slopes)
    finish_hessian(x, along, slopes, hessian)
    hessian[N, N] += 2.0 * weight / (T * T) * (a - b * VOLUME_T)
