"""The association term: Eq. 9 to 49, summed for two alike OH groups.

u is the density of groups without a bond, c is Wertheim's c_A, and S = u (1 + c) is the density of
free donors. The groups bond independently, each with the sum over its states

    W = 1 + (2c + Ψc²) + D u + Σ R_n u^(n-1)        free, in a chain, doubly bonded, in a ring
"""

import cmath
import math
from typing import TypeAlias

from rtpt_thermo._arrays import Records
from rtpt_thermo._jit import inner_kernel
from rtpt_thermo.saft._layout import BOND_RANGE, PATCH_DEGREES, RING_SIZES, SMALLEST_RING

KAPPA = (1.0 - math.cos(math.radians(PATCH_DEGREES))) ** 2 / 4.0  # Eq. 11
_LN_RANGE, _LN_MID_RANGE = math.log(BOND_RANGE), math.log(0.5 * (1.0 + BOND_RANGE))
_SERIES_TERMS, _MAX_STEPS = 16, 200

Strengths: TypeAlias = tuple[complex, complex, complex]  # Δ, D, and L/2 of the rings


@inner_kernel
def strengths(glycol: Records, T: float, d: float, eta: complex, g: complex) -> Strengths:
    """The strength of a single bond, a double bond, and a bond in a ring."""
    p = eta * (17.87 * eta + 2.47)  # g falls off as r^-p (Eq. 7 and 8)
    # Eq. 10 is 0/0 at p = 3, in the liquid's range, so (e^y - 1)/y is taken as its series.
    y, series = (3.0 - p) * _LN_RANGE, 1.0 + 0j
    for k in range(_SERIES_TERMS, 1, -1):
        series = 1.0 + series * y * (1.0 / k)
    contact = 4.0 * math.pi * d**3 * g
    xi, f = contact * _LN_RANGE * series, math.expm1(glycol["bond_energy"] / T)
    # With three partners for a patch in place of two, the sums keep their form.
    single = 0.5 * glycol["partners"] * f * xi
    ring = 0.5 * f * KAPPA * contact * (BOND_RANGE - 1.0) * cmath.exp(-p * _LN_MID_RANGE)
    return single * KAPPA, single * f * (glycol["Phi"] / (4.0 * math.pi)) ** 2, ring


@inner_kernel
def _rings(glycol: Records, d: float, ring: float, u: float) -> tuple[float, float]:
    """Σ R_n u^(n-1) with R_n = 2 Θ_n (L/2)^n / d³, and its derivative by ln u."""
    total = slope = 0.0
    term = 2.0 * ring / d**3 * (ring * u) ** (SMALLEST_RING - 1)
    for k in range(RING_SIZES):
        total += glycol["Theta"][k] * term
        slope += glycol["Theta"][k] * term * (k + SMALLEST_RING - 1)
        term *= ring * u
    return total, slope


@inner_kernel
def solve(
    glycol: Records, d: float, rho: float, bonds: Strengths
) -> tuple[float, float, float, float, float]:
    """c, u and the three bonded parts of W, such that u W = 2ρ. They are NaN upon overflow."""
    if rho == 0.0:
        return 0.0, 0.0, 0.0, 0.0, 0.0
    Delta, D, ring, Psi = bonds[0].real, bonds[1].real, bonds[2].real, glycol["Psi"]
    # u W rises with c, and is never below TPT-1's; so TPT-1's c is an upper bound.
    c = high = 4.0 * rho * Delta / (1.0 + math.sqrt(1.0 + 8.0 * rho * Delta))
    low = 0.0
    for _ in range(_MAX_STEPS):
        u_slope = 1.0 / (1.0 + Psi * c)
        u = c * u_slope / Delta
        chained, (ringed, ring_slope) = c * (2.0 + Psi * c), _rings(glycol, d, ring, u)
        W = 1.0 + chained + D * u + ringed
        error = math.log(0.5 * u * W / rho)
        if abs(error) < 4e-15:
            return c, u, chained, D * u, ringed
        if not math.isfinite(error):
            break
        if error > 0.0:
            low, high = max(low, 2.0 * rho * Delta / W), c  # as u <= c/Δ
        else:
            low = c
        slope = u_slope + (2.0 * c / u_slope + u_slope * (D * u + ring_slope)) / W
        c *= math.exp(min(-error / slope, 100.0))
        if not low * (1.0 - 1e-12) < c < high:
            c = math.sqrt(low) * math.sqrt(high)
    return math.nan, math.nan, math.nan, math.nan, math.nan


@inner_kernel
def graph_sum(glycol: Records, d: float, bonds: Strengths, c: float, u: float) -> complex:
    """Δc/V (Eq. 5). A is stationary in c and u, so a derivative may hold them fixed."""
    Delta, D, ring = bonds
    total: complex = Delta * (u * (1.0 + c)) ** 2 / (1.0 + (1.0 - glycol["Psi"]) * u * Delta)
    rings = 0j
    for k in range(RING_SIZES - 1, -1, -1):
        rings = rings * ring * u + 2.0 * glycol["Theta"][k] / ((k + SMALLEST_RING) * d**3)
    for _ in range(SMALLEST_RING):
        rings *= ring * u
    return total + 0.5 * u * u * D + rings
