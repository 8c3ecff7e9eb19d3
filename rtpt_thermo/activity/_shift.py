"""The term by which a sample differs from its model: G^E/RT = Σ_(i<j) x_i x_j Σ c_tk f_t(T) d^k.

Here d = x_i - x_j, and f = (1, r - 1, r - 1 - ln r) with r = 320 K/T.
"""

import math

import numpy as np

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._jit import inner_kernel, kernel
from rtpt_thermo.activity._redlich_kister import (
    add_pair_curvature,
    add_pair_partials,
    finish_hessian,
)
from rtpt_thermo.parameters._curves import Jet
from rtpt_thermo.parameters._layout import SHIFT_T


@inner_kernel
def _temperature_terms(T: float) -> tuple[Jet, Jet, Jet]:
    """f, and its first and second derivatives."""
    r = SHIFT_T / T
    return (
        (1.0, r - 1.0, r - 1.0 - math.log(r)),
        (0.0, -r / T, (1.0 - r) / T),
        (0.0, 2.0 * r / (T * T), (2.0 * r - 1.0) / (T * T)),
    )


@inner_kernel
def _polynomial(c: Floats, f: Jet, d: float) -> Jet:
    value = slope = bend = 0.0
    for k in range(2, -1, -1):
        bend, slope = bend * d + 2.0 * slope, slope * d + value
        value = value * d + f[0] * c[0, k] + f[1] * c[1, k] + f[2] * c[2, k]
    return value, slope, bend


@inner_kernel
def _add_partials(pairs: Records, f: Jet, f_T: Jet, x: Floats, partials: Floats) -> float:
    """Add the partial molar values with ``f``; return the whole term with ``f_T``."""
    N, shared, total = len(x), 0.0, 0.0
    for i in range(N):
        for j in range(i + 1, N):
            c, d = pairs[i, j]["shift"], x[i] - x[j]
            value, slope, _ = _polynomial(c, f, d)
            shared += add_pair_partials(x, i, j, value, slope, partials)
            total += x[i] * x[j] * _polynomial(c, f_T, d)[0]
    for i in range(N):
        partials[i] -= shared
    return total


@kernel
def add_shift_gradient(pairs: Records, T: float, x: Floats, gradient: Floats) -> None:
    """Add the term's ln γ and its slope in T."""
    f, f_T, _ = _temperature_terms(T)
    gradient[len(x)] += _add_partials(pairs, f, f_T, x, gradient)


@kernel
def add_shift_hessian(pairs: Records, T: float, x: Floats, hessian: Floats) -> None:
    """Add the term's second derivatives."""
    N = len(x)
    f, f_T, f_TT = _temperature_terms(T)
    along, slopes = np.zeros(N), np.zeros(N)
    for i in range(N):
        for j in range(i + 1, N):
            jet = _polynomial(pairs[i, j]["shift"], f, x[i] - x[j])
            add_pair_curvature(x, i, j, jet, hessian, along)
    hessian[N, N] += _add_partials(pairs, f_T, f_TT, x, slopes)
    finish_hessian(x, along, slopes, hessian)
