"""The residual Helmholtz energy (Eq. 60), and what follows from its derivative by density."""

import math

from rtpt_thermo._arrays import Records
from rtpt_thermo._jit import kernel
from rtpt_thermo.saft._association import graph_sum, solve, strengths
from rtpt_thermo.saft._layout import GAS, GLYCOL
from rtpt_thermo.saft._physical import (
    Densities,
    chain,
    contact_value,
    diameter,
    dispersion,
    hard_sphere,
    moments,
)

TERMS = ("hard sphere", "chain", "dispersion", "association")
_STEP = 1e-20  # imaginary, as a share of the density


@kernel
def energies(
    fluid: Records, T: float, rhos: Densities
) -> tuple[tuple[complex, complex, complex, complex], tuple[float, float, float]]:
    """A/VkT of each of ``TERMS``, and the three bonded parts of W."""
    glycol, rho = fluid[GLYCOL], rhos[GLYCOL]
    ds = d, _ = diameter(glycol, T), diameter(fluid[GAS], T)
    zetas = moments(fluid, ds, rhos)
    # The paper has no rule for mixtures. We take PC-SAFT's η, and its g between two glycols.
    bonds = strengths(glycol, T, d, zetas[3], contact_value(d, zetas))
    c, u, chained, doubled, ringed = solve(glycol, d, rho.real, bonds)
    bonded = chained + doubled + ringed
    association = u * (bonded + c * c) - 2.0 * rho * math.log1p(bonded)  # Eq. 1 and 2
    association -= graph_sum(glycol, d, bonds, c, u)
    spheres, chains = hard_sphere(zetas), chain(fluid, ds, rhos, zetas)
    attraction = dispersion(fluid, T, rhos, zetas)
    return (spheres, chains, attraction, association), (chained, doubled, ringed)


@kernel
def potential(fluid: Records, T: float, rho: float, z: float, added: float) -> tuple[float, float]:
    """A/VkT at the gas fraction z, and the residual μ/kT of matter with the fraction ``added``."""
    step = _STEP * rho
    rhos = complex(rho * (1.0 - z), step * (1.0 - added)), complex(rho * z, step * added)
    terms = energies(fluid, T, rhos)[0]
    total = terms[0] + terms[1] + terms[2] + terms[3]
    return total.real, total.imag / step


@kernel
def pressure(fluid: Records, T: float, rho: float, z: float) -> tuple[float, float]:
    """P/kT (Eq. 58), and G/NkT but for terms in T and z alone."""
    A, mu = potential(fluid, T, rho, z, z)
    return rho * (1.0 + mu) - A, mu + math.log(rho)


@kernel
def molecular_volume(fluid: Records, T: float, z: float) -> float:
    """η/ρ."""
    ds = diameter(fluid[GLYCOL], T), diameter(fluid[GAS], T)
    return moments(fluid, ds, (complex(1.0 - z), complex(z)))[3].real
