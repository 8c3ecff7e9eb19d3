"""Dimers of carboxylic acids in the vapor: the chemical theory, as a term of the Gibbs energy.

Amounts count monomers. An acid has k = √(K P), with K = p(dimer)/p(monomer)², and two acids pair
with 2 √(K_i K_j). So one number s = Σ k_i z_i, over the true fractions z of the monomers, says how
far dimerization has gone: s² of the molecules are dimers. The residual G/RT is

    ln(1 + s²) - Σ y_i ln(1 + 2 k_i s)

at the s that makes it stationary. As the acids vanish it becomes a second virial term.
"""

import math

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo._jit import inner_kernel
from rtpt_thermo.parameters._curves import Jet

_LARGEST_LN_K = 200.0  # reached only below 40 K


@inner_kernel
def root_constant(own: Records, T: float) -> Jet:
    """√K in 1/√Pa, and two derivatives of its logarithm in T; zero without dimers."""
    b = own["dimer_b"]
    if b == 0.0:
        return 0.0, 0.0, 0.0
    return math.exp(0.5 * min(own["dimer_a"] + b / T, _LARGEST_LN_K)), -0.5 * b / T**2, b / T**3


@inner_kernel
def saturated_ln_phi(root_K: Jet, ln_Psat: Jet) -> Jet:
    """The dimers' part of ln φ of a pure saturated vapor, with two derivatives in T."""
    if root_K[0] == 0.0:
        return 0.0, 0.0, 0.0
    r = math.sqrt(1.0 + 4.0 * root_K[0] * root_K[0] * math.exp(min(ln_Psat[0], 50.0)))
    # The derivatives are first taken in ln(K Psat).
    slope, curvature = 0.5 / r - 0.5, 0.25 * (1.0 / (r * r) - 1.0) / r
    rate, bend = 2.0 * root_K[1] + ln_Psat[1], 2.0 * root_K[2] + ln_Psat[2]
    return -math.log(0.5 + 0.5 * r), slope * rate, slope * bend + curvature * rate * rate


@inner_kernel
def _stationarity(root_Ks: Floats, root_P: float, y: Floats, s: float) -> tuple[float, float]:
    """Half the first and second derivative of G/RT in s."""
    first, second = s / (1.0 + s * s), (1.0 - s * s) / (1.0 + s * s) ** 2
    for i in range(len(y)):
        share = root_Ks[i] * root_P / (1.0 + 2.0 * root_Ks[i] * root_P * s)
        first, second = first - y[i] * share, second + 2.0 * y[i] * share * share
    return first, second


@inner_kernel
def extent(root_Ks: Floats, root_P: float, y: Floats) -> float:
    """s, by Newton's method from the value for one acid of the mean strength."""
    acids = mean = 0.0
    for i in range(len(y)):
        if root_Ks[i] > 0.0:
            acids, mean = acids + y[i], mean + y[i] * root_Ks[i] * root_P
    if not mean > 0.0:
        return 0.0
    s = 2.0 * mean / (1.0 + math.sqrt(1.0 + 4.0 * mean * (mean / acids) * (2.0 - acids)))
    for _ in range(400):
        first, second = _stationarity(root_Ks, root_P, y, s)
        before, s = s, min(max(s - first / second, 0.2 * s), 1.0)
        if abs(s - before) <= 1e-9 * s or abs(first) <= 4e-16 * s:
            return s
    raise ConvergenceError("the dimers of the vapor were not found")


@inner_kernel
def add_dimer_ln_phis(root_Ks: Floats, P: float, y: Floats, ln_phis: Floats) -> None:
    """Add the dimers' part of each ln φ."""
    root_P = math.sqrt(P)
    s = extent(root_Ks, root_P, y)
    for i in range(len(y) if s > 0.0 else 0):
        ln_phis[i] += math.log1p(s * s) - math.log1p(2.0 * root_Ks[i] * root_P * s)


@inner_kernel
def add_dimer_slopes(root_Ks: Floats, P: float, y: Floats, scratch: Floats, out: Floats) -> None:
    """Add the dimers' part of n d(ln φ_i)/dn_j."""
    root_P, any_acid = math.sqrt(P), False
    for i in range(len(y)):
        any_acid = any_acid or root_Ks[i] > 0.0
    if not any_acid:
        return
    s = extent(root_Ks, root_P, y)
    stiffness = 2.0 * _stationarity(root_Ks, root_P, y, s)[1]
    for i in range(len(y)):  # d(ln φ_i)/ds
        k = root_Ks[i] * root_P
        scratch[i] = 2.0 * s / (1.0 + s * s) - 2.0 * k / (1.0 + 2.0 * k * s)
    for i in range(len(y)):
        for j in range(len(y)):
            out[i, j] -= scratch[i] * scratch[j] / stiffness


@inner_kernel
def set_dimerized(root_Ks: Floats, P: float, ln_fs: Floats, ln_y: Floats) -> float:
    """Fill ``ln_y``, less a constant, for an ideal gas of monomers and dimers at P whose ln(f/P)
    all exceed ``ln_fs`` by one offset; return the offset."""
    largest, monomers, s, root_P = -math.inf, 0.0, 0.0, math.sqrt(P)
    for i in range(len(ln_fs)):
        largest = max(largest, ln_fs[i])
    for i in range(len(ln_fs)):
        share = math.exp(ln_fs[i] - largest)
        monomers, s = monomers + share, s + root_Ks[i] * root_P * share
    scale = 2.0 / (monomers + math.sqrt(monomers * monomers + 4.0 * s * s))
    for i in range(len(ln_fs)):
        ln_y[i] = ln_fs[i] + math.log1p(2.0 * root_Ks[i] * root_P * scale * s)
    return math.log(scale) - largest


@inner_kernel
def count_dimers(root_Ks: Floats, monomers: Floats) -> float:
    """Turn the ``monomers``' partial pressures into mole fractions, and return the pressure."""
    total = s = 0.0
    for i in range(len(monomers)):
        total, s = total + monomers[i], s + root_Ks[i] * monomers[i]
    for i in range(len(monomers)):
        monomers[i] *= (1.0 + 2.0 * root_Ks[i] * s) / (total + 2.0 * s * s)
    return total + s * s
