"""Bond strengths Δ = κ [exp(ε/kT) - 1], without the contact value, and their combining rule."""

import math

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._jit import inner_kernel
from rtpt_thermo.activity._workspace import DONOR, WEAK_DONOR
from rtpt_thermo.activity.association._contact import root_bond_volume
from rtpt_thermo.parameters._curves import Jet


@inner_kernel
def mayer(epsilon: float, T: float) -> Jet:
    """exp(ε/kT) - 1, and the first and second derivative of its logarithm."""
    t = epsilon / T
    F = math.expm1(t)
    ln_F_T = -(1.0 + 1.0 / F) * t / T
    return F, ln_F_T, ln_F_T * (t / F - 2.0) / T


@inner_kernel
def has_sites(component: Records) -> bool:
    """Whether a component can take part in a bond."""
    associates: bool = component["acceptors"] + component["donors"] > 0
    return associates


@inner_kernel
def set_own_strengths(component: Records, pure: Records, T: float) -> None:
    """√ΔN and Δ2/ΔN of a component that has sites."""
    chain, ln_chain_T, ln_chain_TT = mayer(component["epsilon_chain"], T)
    dimer, ln_dimer_T, ln_dimer_TT = mayer(component["epsilon_dimer"], T)
    volume, ln_volume_T, ln_volume_TT = root_bond_volume(pure)
    pure["root_strength"] = volume * math.sqrt(component["kappa"] * chain)
    pure["ln_root_strength_T"] = ln_volume_T + 0.5 * ln_chain_T
    pure["ln_root_strength_TT"] = ln_volume_TT + 0.5 * ln_chain_TT
    pure["ratio"] = dimer / chain
    pure["ln_ratio_T"] = ln_dimer_T - ln_chain_T
    pure["ln_ratio_TT"] = ln_dimer_TT - ln_chain_TT


@inner_kernel
def _set_scaled(strength: Floats, base: Jet, a: float, b: float, T: float) -> None:
    """``base`` times exp(a + b/T), each as a value with its logarithm's derivatives."""
    t = b / T
    strength[0] = base[0] * math.exp(a + t) if a != 0.0 or b != 0.0 else base[0]
    strength[1], strength[2] = base[1] - t / T, base[2] + 2.0 * t / (T * T)


@inner_kernel
def set_cross_strengths(
    given: Records, donor: Records, acceptor: Records, pair: Records, T: float
) -> bool:
    """ΔN and Δ2 from a donor to an acceptor; True if both follow the combining rule.

    By the rule, ΔN is the geometric mean of the two components' own, and Δ2/ΔN is the donor's.
    """
    if given["epsilon"] > 0.0:
        F, ln_F_T, ln_F_TT = mayer(given["epsilon"], T)
        one, other = root_bond_volume(donor), root_bond_volume(acceptor)
        base = (
            given["kappa"] * F * one[0] * other[0],
            ln_F_T + one[1] + other[1],
            ln_F_TT + one[2] + other[2],
        )
    else:
        base = (
            donor["root_strength"] * acceptor["root_strength"],
            donor["ln_root_strength_T"] + acceptor["ln_root_strength_T"],
            donor["ln_root_strength_TT"] + acceptor["ln_root_strength_TT"],
        )
    chain, dimer = pair["strength"][DONOR], pair["strength"][WEAK_DONOR]
    _set_scaled(chain, base, given["scale_a"], given["scale_b"], T)
    base = (
        chain[0] * donor["ratio"],
        chain[1] + donor["ln_ratio_T"],
        chain[2] + donor["ln_ratio_TT"],
    )
    _set_scaled(dimer, base, given["dimer_a"], given["dimer_b"], T)
    scaled = given["scale_a"] != 0.0 or given["scale_b"] != 0.0
    return not (
        given["epsilon"] > 0.0 or scaled or given["dimer_a"] != 0.0 or given["dimer_b"] != 0.0
    )
