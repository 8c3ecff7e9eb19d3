"""The glycol's critical point, and its equilibrium with a gas, in the kernels' units."""

import math

import numpy as np
from scipy.optimize import minimize_scalar

from rtpt_thermo._arrays import Records
from rtpt_thermo._errors import ConvergenceError, OutOfRangeError, ParameterError
from rtpt_thermo._scans import root
from rtpt_thermo.saft._helmholtz import molecular_volume, potential, pressure
from rtpt_thermo.saft._isotherm import density
from rtpt_thermo.saft._layout import GLYCOL

_CRITICAL_PACKINGS = np.linspace(0.04, 0.4, 19)
_DIFFERENCE, _MAX_SUBSTITUTIONS = 1e-5, 5000


def critical_point(fluid: Records) -> tuple[float, float, float]:
    """T, P/kT and ρ where the least slope of the isotherm is 0."""

    def flattest(T: float) -> tuple[float, float]:
        def slope(rho: float) -> float:
            step = _DIFFERENCE * rho
            above, below = (pressure(fluid, T, rho + side, 0.0)[0] for side in (step, -step))
            return (above - below) / (2.0 * step)

        grid = _CRITICAL_PACKINGS / molecular_volume(fluid, T, 0.0)
        k = 1 + int(np.argmin([slope(rho) for rho in grid[1:-1]]))
        least = minimize_scalar(slope, bounds=grid[[k - 1, k + 1]], options={"xatol": 1e-9})
        return float(least.fun), float(least.x)

    # Without bonds, Tc is 1.28 ε/k.
    coldest = float(fluid[GLYCOL]["epsilon"])
    hottest = 2.0 * coldest + float(fluid[GLYCOL]["bond_energy"])
    if not flattest(coldest)[0] < 0.0 < flattest(hottest)[0]:
        raise ParameterError(
            f"these parameters give no critical point between {coldest:g} and {hottest:g} K"
        )
    Tc = root(lambda T: flattest(T)[0], coldest, hottest, 1e-7)
    rho = flattest(Tc)[1]
    return Tc, pressure(fluid, Tc, rho, 0.0)[0], rho


def potentials(fluid: Records, T: float, rho: float, z: float) -> tuple[float, float]:
    """The residual μ/kT of the glycol and of the gas."""
    return potential(fluid, T, rho, z, 0.0)[1], potential(fluid, T, rho, z, 1.0)[1]


def dissolved_fraction(fluid: Records, T: float, P: float, Psat: float) -> float:
    """The gas fraction of the glycol-rich liquid, by successive substitution from Raoult's law.

    The other phase is a vapor or a liquid, whichever is stable.
    """
    x, y = 0.0, 1.0 - Psat / P
    for _ in range(_MAX_SUBSTITUTIONS):
        liquid, other = density(fluid, T, P, x, True), density(fluid, T, P, y, False)
        if math.isnan(liquid + other):
            raise OutOfRangeError("the model has no glycol-rich liquid at this pressure")
        mus = zip(potentials(fluid, T, liquid, x), potentials(fluid, T, other, y), strict=True)
        K_glycol, K_gas = (liquid / other * math.exp(min(a - b, 700.0)) for a, b in mus)
        if not K_glycol < 1.0 + 1e-9 < K_gas - 1e-4:
            raise OutOfRangeError(
                f"found only one phase at {T:g} K: the pressure is near or above the mixture's "
                "critical point"
            )
        before, x = x, max(1.0 - K_glycol, 0.0) / (K_gas - K_glycol)
        moved, y = abs(K_gas * x - y), K_gas * x
        if moved < 1e-11 and abs(x - before) < 1e-11 * x + 1e-12 / K_gas:
            return x
    raise ConvergenceError(f"the solubility at {T:g} K did not converge; a critical point is near")
