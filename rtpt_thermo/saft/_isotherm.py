"""Roots on one isotherm: the density at a pressure, and the pure glycol's saturation.

P(ρ) is concave in the vapor and convex in the liquid. So Newton's method, started on either branch,
finds that branch's root or shows that it has none. The kernels then answer NaN.
"""

import math

from rtpt_thermo._arrays import Records
from rtpt_thermo._jit import kernel
from rtpt_thermo.saft._helmholtz import molecular_volume, pressure

CLOSE_PACKING = math.pi / math.sqrt(18.0)
_LIQUID_PACKING = 0.5
_DIFFERENCE, _MAX_STEPS = 1e-7, 100


@kernel
def _root(
    fluid: Records, T: float, P: float, z: float, rho: float, low: float, high: float
) -> tuple[float, float]:
    """The density between ``low`` and ``high`` on the branch of ``rho``, and its G/NkT."""
    for _ in range(_MAX_STEPS):
        here, G = pressure(fluid, T, rho, z)
        if abs(here - P) < 2e-14 * rho:  # rounding; the test on the step fails on a flat isotherm
            return rho, G + (P - here) / rho
        slope = (pressure(fluid, T, rho * (1.0 + _DIFFERENCE), z)[0] - here) / (_DIFFERENCE * rho)
        if not slope > 0.0:
            break
        step = (P - here) / slope
        if abs(step) < 1e-9 * rho:
            return rho + step, G + (P - here) / rho
        low, high = (rho, high) if step > 0.0 else (low, rho)
        rho = rho + step if low < rho + step < high else 0.5 * (low + high)
    return math.nan, math.nan


@kernel
def density(fluid: Records, T: float, P: float, z: float, liquid: bool) -> float:
    """The densest root if ``liquid``; otherwise the one with the least Gibbs energy."""
    volume = molecular_volume(fluid, T, z)
    start, limit = _LIQUID_PACKING / volume, CLOSE_PACKING / volume
    dense, G_dense = _root(fluid, T, P, z, start, 0.0, limit)
    if liquid:
        return dense
    thin, G_thin = _root(fluid, T, P, z, min(P, start), 0.0, limit)
    return thin if math.isnan(dense) or G_thin < G_dense else dense


@kernel
def saturation(
    fluid: Records, T: float, Tc: float, Pc: float, rho_c: float
) -> tuple[float, float, float]:
    """P/kT and both densities, by Newton's method in ln P. ``Pc`` is over k Tc."""
    volume = molecular_volume(fluid, T, 0.0)
    dense, limit, Z = _LIQUID_PACKING / volume, CLOSE_PACKING / volume, 1.0
    low, high = -math.inf, math.log(Pc * Tc / T)
    ln_P = high + 8.0 * (1.0 - Tc / T)  # any guess will do
    for _ in range(_MAX_STEPS):
        P = math.exp(ln_P)
        liquid, G_liquid = _root(fluid, T, P, 0.0, dense, rho_c, limit)
        vapor, G_vapor = _root(fluid, T, P, 0.0, min(P / Z, rho_c), 0.0, rho_c)
        if math.isnan(liquid):
            step = math.inf
        elif math.isnan(vapor):
            step = -math.inf
        else:
            dense, Z = liquid, P / vapor
            step = (G_liquid - G_vapor) / (Z - P / liquid)
            if abs(G_liquid - G_vapor) < 2e-13:
                return P, liquid, vapor
        low, high = (ln_P, high) if step > 0.0 else (low, ln_P)
        ln_P = ln_P + step if low < ln_P + step < high else max(0.5 * (low + high), ln_P - 1.0)
    return math.nan, math.nan, math.nan
