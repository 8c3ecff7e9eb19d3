"""A gas's γ∞ in any solvent, by a Gaussian process over gases and solvents.

γ∞ is Henry's constant over the fugacity of the gas's own liquid, real or hypothetical. Its
logarithm is a Flory term plus a sum of three functions of T, whose coefficients are predicted.
None of this depends on a solvent's association.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from fluids.constants import R

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ParameterError
from rtpt_thermo.parameters._curves import liquid_volume, ln_vapor_pressure
from rtpt_thermo.parameters._estimates import Compound, curve_array
from rtpt_thermo.parameters._gas_records import GAS
from rtpt_thermo.parameters._substructures import count_atoms

WATER = "7732-18-5"
T0 = 298.15
_FLORY_EXPONENT = 0.75
# Atoms of a solvent, counted per volume. Shipped weights depend on these and on their order.
_ATOMS = (
    "[OX2;!H0]",
    "[#7;!H0]",
    "[OX1]",
    "[#8X2H0]",
    "[#7;X1,X2,$([NX3;!$(N~[O,$(C=O)])])]",
    "[OX1;$(O=[#6][#7]),$(O~[SX3])]",
    "[a,$(C=C)]",
    "[R;A]",
    "F",
    "[Cl,Br,I,#16]",
)
_POLAR_ATOMS = 6  # the first so many
_GAS_ATOMS = ("F", "[#6;!H0;$(*F),$(*#C),$(*C(F)F)]", "*=,#*")
SOLVENT_FEATURES, GAS_FEATURES = 2 + len(_ATOMS), 4 + len(_GAS_ATOMS)


class Species(NamedTuple):
    """Some gases or some solvents: their CAS numbers, and a row of features for each."""

    CASs: Sequence[str]
    features: Floats


def volumes(compound: Compound, Ts: Floats) -> Floats:
    """The liquid's volumes in cm³/mol."""
    curve = curve_array(compound.volume)
    found = np.array([liquid_volume(curve, T)[0] for T in Ts.tolist()])
    if (found <= 0.0).any():
        raise ParameterError(f"the volume of {compound.name} is not positive at {Ts.min():g} K")
    return found


def solvent_features(solvent: Compound) -> Floats:
    """Size, Hildebrand's parameter and the density of each kind of atom, all of order 1."""
    Tc = solvent.virial.Tc_K
    T = min(max(T0, 0.5 * Tc), 0.7 * Tc, 400.0)  # where the curves rest on measurements
    (V,) = volumes(solvent, np.array([T]))
    entropy = max(T * ln_vapor_pressure(curve_array(solvent.vapor_pressure), T)[1], 2.0)
    cohesion = math.sqrt(R * T * (entropy - 1.0) / V)  # √MPa
    densities = count_atoms(solvent, _ATOMS) * 100.0 / V
    if solvent.family == GAS:  # the oxygens of CO2 and N2O do not make a polar solvent
        densities[:_POLAR_ATOMS] = 0.0
    return np.array([2.0 * math.log(V / 100.0), (cohesion - 20.0) / 5.0, *np.log1p(densities)])


def gas_features(gas: Compound) -> Floats:
    """Cohesion, size, polarity, fluorine, acidic hydrogen and multiple bonds, all of order 1."""
    virial, (V,) = gas.virial, volumes(gas, np.array([gas.virial.Tc_K]))
    fluorines, acidic, multiple = count_atoms(gas, _GAS_ATOMS)
    return np.array(
        [
            (math.sqrt(virial.Tc_K) - 16.0) / 3.0,
            2.0 * math.log(V / 65.0),
            2.0 * (math.sqrt(virial.Pc_Pa / 1e6) - 2.2),
            virial.dipole_debye / 1.5,
            20.0 * fluorines / V,
            min(acidic, 1.0),
            min(multiple, 1.0),
        ]
    )


def flory_term(gas: Compound, solvent: Compound, Ts: Floats) -> Floats:
    """The part of ln γ∞ that is put down to size."""
    ratios = (volumes(gas, Ts) / volumes(solvent, Ts)) ** _FLORY_EXPONENT
    return np.asarray(np.log(ratios) + 1.0 - ratios)


def shapes(Ts: Floats) -> Floats:
    """The three functions of T, (n, 3). The first falls nearly as 1/T, as in a regular solution."""
    u = T0 / Ts - 1.0
    return np.column_stack([1.0 + 0.7 * u, u, u * u])


def _likeness(first: Species, second: Species, lengths: Sequence[float]) -> tuple[Floats, ...]:
    """Whether two are the same, Matérn's kernel, and a linear one."""
    a, b = first.features / lengths, second.features / lengths
    distances = np.sqrt(3.0 * ((a[:, None] - b) ** 2).sum(axis=2))
    same = np.equal.outer(np.array(first.CASs), np.array(second.CASs)).astype(float)
    return same, (1.0 + distances) * np.exp(-distances), 1.0 + first.features @ second.features.T


def covariance_factors(
    settings: Mapping[str, Any], gases: tuple[Species, Species], solvents: tuple[Species, Species]
) -> list[tuple[Floats, Floats]]:
    """The covariance of two pairs is the sum, over these, of a gas factor times a solvent factor.

    The last is water's, whose dependence on T is like no other solvent's.
    """
    same_gas, near_gas, linear_gas = _likeness(*gases, settings["gas_lengths"])
    same, near, linear = _likeness(*solvents, settings["solvent_lengths"])
    v = np.square(settings["sizes"])
    in_water = same * (np.array(solvents[0].CASs) == WATER)[:, None]
    return [
        (v[0] * near_gas + v[1] * same_gas + v[2] * linear_gas, near),
        (v[3] * near_gas + v[4] * same_gas + v[5] * linear_gas, linear),
        (v[6] + v[7] * near_gas, same),
        (v[8] * near_gas + v[9] * same_gas + v[10] * linear_gas, in_water),
    ]


def by_shape(settings: Mapping[str, Any], parts: Sequence[Floats]) -> list[Floats]:
    """The covariance of each shape's coefficient, from the products of ``covariance_factors``."""
    *others, water = parts
    common = sum(others)
    sizes = zip(settings["shape_sizes"], settings["water_shape_sizes"], strict=True)
    return [size**2 * common + in_water**2 * water for size, in_water in sizes]


def predicted_coefficients(table: Mapping[str, Any], gas: Compound, solvent: Compound) -> Floats:
    """The coefficients of ``shapes`` for any gas and solvent."""
    gases, solvents = (
        Species(list(table[key]), np.array(list(table[key].values())))
        for key in ("gases", "solvents")
    )
    factors = covariance_factors(
        table["settings"],
        (Species([gas.CAS], gas_features(gas)[None]), gases),
        (Species([solvent.CAS], solvent_features(solvent)[None]), solvents),
    )
    rows = np.array(table["weights"])  # a gas's index, a solvent's, and a weight for each shape
    i, j = rows[:, :2].T.astype(int)
    parts = [of_gas[0, i] * of_solvent[0, j] for of_gas, of_solvent in factors]
    return np.asarray((np.array(by_shape(table["settings"], parts)) * rows[:, 2:].T).sum(axis=1))
