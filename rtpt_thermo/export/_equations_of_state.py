"""Association parameters of PC-SAFT and CPA, matched in Δ at the density of the pure liquid."""

import math
from dataclasses import dataclass

import numpy as np

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._errors import InputError
from rtpt_thermo.activity._workspace import new_workspace
from rtpt_thermo.activity.association._contact import (
    CM3_MOL_PER_CUBIC_ANGSTROM,
    set_contact_weights,
)
from rtpt_thermo.export._mapping import Strength, match_strength, strengths_in
from rtpt_thermo.parameters._curves import liquid_volume
from rtpt_thermo.parameters._estimates import Compound, curve_array
from rtpt_thermo.parameters._layout import PAIR
from rtpt_thermo.parameters._packing import pack_component

CAUTION = (
    "The equation's other parameters were fitted with its own association values: refit them to "
    "vapor pressure and density with these held, then convert again with the new sizes."
)
_M3_PER_CM3 = 1e-6
# Round values for a liquid at 298.15 K whose sizes are not given.
_COVOLUME_SHARE, _PACKING, _SIGMA, _DISPERSION = 0.8, 0.43, 3.5, 250.0


@dataclass(frozen=True)
class EOSAssociation:
    """One component's association parameters for an equation of state."""

    name: str
    acceptor_sites: int
    donor_sites: int
    bond_volume: float
    """Dimensionless: κ in PC-SAFT's Δ = g σ³ κ F, or β in CPA's Δ = g b β F."""
    epsilon: float
    """ε/k in K, with F = exp(ε/kT) - 1."""
    sizes: dict[str, float]
    """What the match holds for: ``segments``, ``sigma_angstrom`` and ``epsilon_K`` of PC-SAFT,
    or ``b_m3_mol`` of CPA."""
    sizes_assumed: bool
    """Whether the sizes were estimated from the liquid's volume."""
    largest_error_percent: float
    """In Δ, against the TPT-1 model over the range."""


def _volume(compound: Compound, T: float = 298.15) -> float:
    return float(liquid_volume(curve_array(compound.volume), T)[0])


def _own(compound: Compound) -> Strength:
    return Strength(compound.association.kappa, compound.association.epsilon_chain_K or 0.0)


def _packed_deltas(packed: Records, Ts: Floats) -> Floats:
    return strengths_in(packed, np.zeros((1, 1), PAIR), Ts, np.ones(1))[:, 0, 0]


def _matched(
    compound: Compound, Ts: Floats, factors: Floats, sizes: dict[str, float], assumed: bool
) -> EOSAssociation:
    """``factors`` holds the equation's Δ over its bond volume times F."""
    wanted = _own(compound).at(Ts) / factors
    found = match_strength(Ts, wanted)
    sites = compound.association.acceptor_sites, compound.association.donor_sites
    error = 100.0 * float(np.abs(found.at(Ts) / wanted - 1.0).max())
    return EOSAssociation(compound.name, *sites, *found, sizes, assumed, error)


def to_pc_saft(compound: Compound, Ts: Floats) -> EOSAssociation:
    """For a TPT-1 compound with g = 1. κ goes with σ³, as in FeOs and Clapeyron."""
    if record := compound.pc_saft:
        segments, sigma, dispersion = record.segments, record.sigma_angstrom, record.epsilon_K
    else:
        core = _PACKING * _volume(compound) / (math.pi / 6.0 * CM3_MOL_PER_CUBIC_ANGSTROM)
        segments = max(round(core / _SIGMA**3, 3), 1.0)
        sigma, dispersion = round((core / segments) ** (1 / 3), 3), _DISPERSION
    packed = pack_component(compound, "constant", 0.0).reshape(1)
    packed["segments"], packed["sigma"], packed["dispersion"] = segments, sigma, dispersion
    # The kernels' Δ goes with d³.
    pure, diameters = new_workspace(packed, np.zeros((1, 1), PAIR)).pure[0], []
    for T in Ts:
        set_contact_weights(packed[0], pure, T)
        diameters.append(2.0 * pure["radius"][0])
    factors = (
        _packed_deltas(packed, Ts) / _own(compound).at(Ts) * (sigma / np.array(diameters)) ** 3
    )
    sizes = {"segments": segments, "sigma_angstrom": sigma, "epsilon_K": dispersion}
    return _matched(compound, Ts, factors, sizes, record is None)


def to_cpa(compound: Compound, Ts: Floats, covolume: float | None) -> EOSAssociation:
    """For a TPT-1 compound with g = 1, and CPA's b in m³/mol if it is known."""
    V = _volume(compound, Ts[0])
    b = (
        round(_COVOLUME_SHARE * _volume(compound), 2)
        if covolume is None
        else covolume / _M3_PER_CM3
    )
    if covolume is not None and not 0.1 * V < b < V:
        raise InputError(
            f"the covolume of {compound.name} must be in m³/mol and somewhat below the liquid's "
            f"volume, {V * _M3_PER_CM3:.3g}, not {covolume:g}"
        )
    packed = pack_component(compound, "constant", 0.0).reshape(1)
    packed["covolume"] = b / 4.0  # CPA's g is ESD's with this covolume
    factors = b * _packed_deltas(packed, Ts) / _own(compound).at(Ts)
    return _matched(compound, Ts, factors, {"b_m3_mol": b * _M3_PER_CM3}, covolume is None)
