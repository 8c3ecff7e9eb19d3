"""The derivatives in the amounts of Σ_(i<j) x_i x_j p_ij(x_i - x_j), which is Muggianu's rule.

``value``, ``slope`` and ``bend`` are one pair's polynomial p and its first two derivatives.
"""

from rtpt_thermo._arrays import Floats
from rtpt_thermo._jit import inner_kernel


@inner_kernel
def add_pair_partials(
    x: Floats, i: int, j: int, value: float, slope: float, partials: Floats
) -> float:
    """Add to the partial molar values of i and j; return what every component loses."""
    product = x[i] * x[j]
    partials[i] += x[j] * value + product * slope
    partials[j] += x[i] * value - product * slope
    return float(product * (value + (x[i] - x[j]) * slope))


@inner_kernel
def add_pair_curvature(
    x: Floats, i: int, j: int, jet: tuple[float, float, float], hessian: Floats, along: Floats
) -> None:
    """Add the second derivatives in the mole fractions, and to ``along`` those times x."""
    value, slope, bend = jet
    bend *= x[i] * x[j]
    ii, jj = bend + 2.0 * x[j] * slope, bend - 2.0 * x[i] * slope
    ij = value + (x[i] - x[j]) * slope - bend
    hessian[i, i] += ii
    hessian[j, j] += jj
    hessian[i, j] += ij
    hessian[j, i] += ij
    along[i] += x[i] * ii + x[j] * ij
    along[j] += x[i] * ij + x[j] * jj


@inner_kernel
def finish_hessian(x: Floats, along: Floats, slopes: Floats, hessian: Floats) -> None:
    """Turn those into derivatives in the amounts, and add the partial values' ``slopes`` in T."""
    N, total = len(x), 0.0
    for i in range(N):
        total += x[i] * along[i]
    for i in range(N):
        for j in range(N):
            hessian[i, j] += total - along[i] - along[j]
        hessian[i, N] += slopes[i]
        hessian[N, i] += slopes[i]
