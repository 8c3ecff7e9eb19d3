"""From records to the arrays that kernels read."""

from collections.abc import Sequence

import numpy as np

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._errors import ParameterError
from rtpt_thermo.parameters._estimates import Compound, curve_array
from rtpt_thermo.parameters._layout import COMPONENT, SHIFT_TERMS, VOLUME_TERMS
from rtpt_thermo.parameters._records import ExcessVolume, Pair, Strength, kappa_key

ODD_IN_SHIFT = np.tile([1.0, -1.0, 1.0], 3)  # what exchanging i and j does to a shift


def _checked_kappa(strength: Strength, contact_value: str, owner: str) -> float:
    """κ, if it is in the unit of this contact value and in no other."""
    key = kappa_key(contact_value)
    given = [name for name in Strength.model_fields if getattr(strength, name) is not None]
    if given != [key]:
        raise ParameterError(f"with the {contact_value} contact value, {owner} needs {key} alone")
    return strength.kappa


def pack_component(compound: Compound, contact_value: str, exponent: float) -> Records:
    """One element of the components array."""
    packed: Records = np.zeros((), COMPONENT)
    packed["size_exponent"] = exponent
    packed["volume"] = curve_array(compound.volume)
    packed["vapor_pressure"] = curve_array(compound.vapor_pressure)
    if compound.compressibility:
        packed["compressibility"] = curve_array(compound.compressibility)
        packed["tait_C"] = compound.compressibility.tait_C
        packed["critical_pressure"] = compound.virial.Pc_Pa
    bonds = compound.association
    if bonds.has_sites:
        packed["acceptors"], packed["donors"] = bonds.acceptor_sites, bonds.donor_sites
        packed["kappa"] = _checked_kappa(bonds, contact_value, compound.name)
        packed["epsilon_chain"] = bonds.epsilon_chain_K
        packed["epsilon_dimer"] = bonds.epsilon_dimer_K or bonds.epsilon_chain_K
    if contact_value == "PC-SAFT" and (chain := compound.pc_saft):
        packed["segments"], packed["sigma"] = chain.segments, chain.sigma_angstrom
        packed["dispersion"] = chain.epsilon_K
    elif contact_value == "ESD" and compound.esd:
        packed["covolume"] = compound.esd.b_cm3_mol
    elif contact_value != "constant":
        record = "pc_saft" if contact_value == "PC-SAFT" else "esd"
        raise ParameterError(
            f"the {contact_value} contact value needs the {record} record of {compound.name}"
        )
    return packed


def pack_direction(pair: Pair, ij: str, contact_value: str, owner: str) -> tuple[float, ...]:
    """One element of the pairs array without V^E or shift, in direction ``"ij"`` or ``"ji"``."""
    bond = getattr(pair, f"bond_{ij}")
    tau = (getattr(pair, key) for key in (f"a_{ij}", f"b_{ij}_K", f"e_{ij}"))
    keys = (f"scale_a_{ij}", f"scale_b_{ij}_K", f"dimer_a_{ij}", f"dimer_b_{ij}_K")
    scale = (getattr(pair, key) for key in keys)
    override = (_checked_kappa(bond, contact_value, owner), bond.epsilon_K) if bond else (0.0, 0.0)
    # Adding zero turns -0.0 into 0.0, as storing a model does; equality compares these bytes.
    return tuple(value + 0.0 for value in (*tau, pair.alpha, *scale, *override, *[0.0] * 4))


def pack_shift(pairs: Records, i: int, j: int, shift: Sequence[float] | Floats) -> None:
    """Set one pair's shift in a pairs array, in both directions."""
    terms, shifts = np.zeros(SHIFT_TERMS), pairs["shift"]
    terms[: len(shift)] += shift
    shifts[i, j].flat, shifts[j, i].flat = terms, terms * ODD_IN_SHIFT + 0.0
    pairs["shifted"] = 1.0


def pack_excess_volume(record: ExcessVolume) -> Floats:
    """The a_k and the b_k, a row for each."""
    packed = np.zeros((2, VOLUME_TERMS))
    for row, coefficients in zip(packed, (record.a_cm3_mol, record.b_cm3_mol_K), strict=True):
        row[: len(coefficients)] += coefficients
    return packed
