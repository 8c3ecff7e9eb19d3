"""Second virial coefficients of Hayden and O'Connell (1975), in K, Å, debye and cm³/mol."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from fluids.constants import atm
from numpy.typing import NDArray

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._checks import one_of
from rtpt_thermo._errors import InputError
from rtpt_thermo._jit import inner_kernel
from rtpt_thermo.parameters._curves import Jet

if TYPE_CHECKING:  # or any change in the parameters' code would outdate the compiled kernels
    from rtpt_thermo.parameters._mixture import Mixture
    from rtpt_thermo.parameters._records import Virial

VAPOR = "hayden-oconnell"
VAPOR_MODELS = (VAPOR, "ideal")

# With u = epsilon/T - shift, B = free(u) + bound exp(bound_K/T) + chem [1 - exp(chem_K/T)].
VIRIAL = np.dtype(
    [("free", "f8", 4)]
    + [(name, "f8") for name in ("epsilon", "shift", "bound", "bound_K", "chem", "chem_K")]
    + [("dimer_a", "f8"), ("dimer_b", "f8")]  # an acid's own ln K = a + b/T
    + [("ideal", "f8"), ("gas", "f8")]  # 1 where the vapor is ideal, and for a gas beside it
)

ACID_ETA = 4.5
# In Å. The cubic for ω peaks at the first, and is negative past the second.
LARGEST_RADIUS, _NEGATIVE_OMEGA_RADIUS = 10.37, 15.6
_LARGEST_EXPONENT = 250.0  # reached only below 30 K


class _Molecule(NamedTuple):
    omega: float
    epsilon: float
    sigma_cubed: float
    dipole: float


def _repulsion(omega: float) -> float:
    return 16.0 + 400.0 * omega


def _molecule(record: Virial) -> _Molecule:
    radius, dipole, Tc = record.gyration_radius_angstrom, record.dipole_debye, record.Tc_K
    if radius > _NEGATIVE_OMEGA_RADIUS:
        radius = LARGEST_RADIUS
    omega = 0.006 * radius + 0.02087 * radius**2 - 0.00136 * radius**3
    epsilon = Tc * (0.748 + 0.91 * omega - 0.4 * record.eta / (2.0 + 20.0 * omega))
    sigma_cubed = (2.44 - omega) ** 3 * Tc * atm / record.Pc_Pa
    if dipole > 1.45:
        n = _repulsion(omega)
        p, C = n / (n - 6.0), 2.882 - 1.882 * omega / (0.03 + omega)
        xi = dipole**4 / (5.723e-8 * C * Tc * epsilon * sigma_cubed**2)
        epsilon *= 1.0 - p * xi + p * (p + 1.0) * xi**2 / 2.0
        sigma_cubed *= 1.0 + 3.0 * xi / (n - 6.0)
    return _Molecule(omega, epsilon, sigma_cubed, dipole)


def _unlike(first: _Molecule, second: _Molecule) -> _Molecule:
    """The molecule whose own coefficient is that of the pair."""
    omega = (first.omega + second.omega) / 2.0
    epsilon = 0.7 * math.sqrt(first.epsilon * second.epsilon)
    epsilon += 0.6 / (1.0 / first.epsilon + 1.0 / second.epsilon)
    sigma_cubed = math.sqrt(first.sigma_cubed * second.sigma_cubed)
    other, polar = sorted((first, second), key=lambda molecule: molecule.dipole)
    if polar.dipole > 2.0 and other.dipole == 0.0:
        n = _repulsion(omega)
        xi = polar.dipole**2 * other.epsilon ** (2 / 3) * other.sigma_cubed ** (4 / 3)
        xi /= epsilon * sigma_cubed**2
        epsilon *= 1.0 + xi * n / (n - 6.0)
        sigma_cubed *= 1.0 - 3.0 * xi / (n - 6.0)
    return _Molecule(omega, epsilon, sigma_cubed, math.sqrt(first.dipole * second.dipole))


def _packed(molecule: _Molecule, eta: float) -> tuple[object, ...]:
    omega, epsilon, sigma_cubed, dipole = molecule
    b0 = 1.2618 * sigma_cubed
    m = 7243.8 * dipole**2 / (epsilon * sigma_cubed)
    polar = m if m < 0.04 else max(m - 0.25, 0.0)
    free = np.array([0.94, -1.47, -0.85, 1.015]) - polar * np.array([0.75, -3.0, 2.1, 2.1])
    D = 650.0 / (epsilon + 300.0) if eta < ACID_ETA else 42800.0 / (epsilon + 22400.0)
    bound = -b0 * (0.3 + 0.05 * m), (1.99 + 0.2 * m**2) * epsilon
    chem = b0 * math.exp(eta * (D - 4.27)), 1500.0 * eta
    return b0 * free, epsilon, 1.6 * omega, *bound, *chem, 0.0, 0.0, 0.0, 0.0


def gases_in(mixture: Mixture) -> NDArray[np.bool_]:
    """Which components are gases, whose pure liquid may be hypothetical."""
    return np.array([compound.family == "gas" for compound in mixture.compounds])


def own_virial(record: Virial) -> Records:
    """The constants of ``second_virial`` for one component."""
    return np.array(_packed(_molecule(record), record.eta), VIRIAL)


def bound_pairs(record: Virial, Ts: Floats) -> Floats:
    """The part of a component's B, in cm³/mol, that the chemical theory counts as dimers."""
    bound = own_virial(record).reshape(1)
    bound["free"] = 0.0
    return np.array([second_virial(bound[0], T)[0] for T in Ts.tolist()])


def pack_virials(mixture: Mixture, vapor: str) -> Records:
    """The (N, N) constants of ``second_virial``; for an ideal vapor without gases, none."""
    is_ideal = one_of("vapor", vapor, VAPOR_MODELS) == "ideal"
    acids = [i for i, compound in enumerate(mixture.compounds) if compound.dimer]
    if is_ideal and acids:
        raise InputError(
            f"an ideal vapor would leave out the dimers of "
            f"{', '.join(mixture.names[i] for i in acids)}, on which the parameters rest; "
            f'use the vapor "{VAPOR}"'
        )
    if is_ideal and not gases_in(mixture).any():
        return np.zeros((0, 0), VIRIAL)
    molecules = [_molecule(compound.virial) for compound in mixture.compounds]
    virials: Records = np.zeros((mixture.N, mixture.N), VIRIAL)
    for i, compound in enumerate(mixture.compounds):
        virials[i, i] = _packed(molecules[i], compound.virial.eta)
    for (i, j), pair in mixture.pair_records.items():
        unlike = _unlike(molecules[i], molecules[j])
        virials[i, j] = virials[j, i] = _packed(unlike, pair.solvation_eta or 0.0)
    if is_ideal:
        virials["ideal"], virials["gas"] = 1.0, np.diag(gases_in(mixture))
    for field in ("bound", "chem"):  # between acids, the dimers stand for all bound pairs
        virials[field][np.ix_(acids, acids)] = 0.0
    for i, compound in enumerate(mixture.compounds):
        if dimer := compound.dimer:
            virials["dimer_a"][i, i], virials["dimer_b"][i, i] = dimer.a, dimer.b_K
    return virials


@inner_kernel
def second_virial(pair: Records, T: float) -> Jet:
    """B in cm³/mol, with dB/dT and d²B/dT²."""
    epsilon, c = pair["epsilon"], pair["free"]
    bound_K, chem_K = pair["bound_K"], pair["chem_K"]
    u = epsilon / T - pair["shift"]
    bound = pair["bound"] * math.exp(min(bound_K / T, _LARGEST_EXPONENT))
    chem = -pair["chem"] * math.exp(min(chem_K / T, _LARGEST_EXPONENT))
    B = c[0] + u * (c[1] + u * (c[2] + u * c[3])) + bound + (pair["chem"] + chem)
    # These two derivatives are in 1/T.
    slope = epsilon * (c[1] + u * (2.0 * c[2] + 3.0 * u * c[3])) + bound_K * bound + chem_K * chem
    curvature = epsilon * epsilon * (2.0 * c[2] + 6.0 * u * c[3])
    curvature += bound_K * bound_K * bound + chem_K * chem_K * chem
    return B, -slope / (T * T), (2.0 * slope + curvature / T) / (T * T * T)


def third_slopes(virials: Records, T: float) -> Floats:
    """d³B/d(1/T)³ of each pair, in cm³ K³/mol. No flash needs it, so the kernel leaves it out."""
    slopes: Floats = 6.0 * virials["free"][..., 3] * virials["epsilon"] ** 3
    for sign, term in ((1.0, "bound"), (-1.0, "chem")):
        K = virials[f"{term}_K"]
        slopes += sign * virials[term] * K**3 * np.exp(np.minimum(K / T, _LARGEST_EXPONENT))
    return slopes
