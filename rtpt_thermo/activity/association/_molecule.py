"""The bonding states of one molecule in the fields cA, cN and c2 of its surroundings.

    Z = (1 + c2)^nd + [(1 + cA)^na - 1] (1 + cN)^nd

The first term holds the states that accept no bond. Everything is written with probabilities,
which neither overflow nor cancel when nearly all sites are bonded.
"""

import math

from rtpt_thermo._arrays import Records
from rtpt_thermo._jit import inner_kernel
from rtpt_thermo.activity._workspace import ACCEPTOR, DONOR, WEAK_DONOR


@inner_kernel
def set_bonding_states(component: Records, local: Records, curvatures: bool) -> float:
    """Set d ln Z and the free sites, and on request their derivatives; return 1/Z."""
    na, nd = component["acceptors"], component["donors"]
    cA, cN, c2 = local["field"][ACCEPTOR], local["field"][DONOR], local["field"][WEAK_DONOR]
    yA, yN, y2 = 1.0 / (1.0 + cA), 1.0 / (1.0 + cN), 1.0 / (1.0 + c2)
    none_accepted, some_accepted = 1.0, 0.0  # if acceptor sites were independent of donors
    other_accepted = 0.0  # some_accepted, among all sites but one
    for _ in range(na):
        other_accepted = some_accepted
        some_accepted += none_accepted * cA * yA
        none_accepted *= yA
    weakening = none_donated = 1.0
    for _ in range(nd):
        weakening *= (1.0 + c2) * yN
        none_donated *= yN
    norm = 1.0 / (some_accepted + none_accepted * weakening)
    w2, wN = none_accepted * weakening * norm, some_accepted * norm  # P(donors use Δ2), P(ΔN)
    beside_bond = yA * other_accepted * norm  # P(an acceptor is free while another is bonded)

    slope = local["slope"]
    slope[ACCEPTOR] = na * yA * norm
    slope[DONOR] = nd * wN * yN
    slope[WEAK_DONOR] = nd * w2 * y2
    local["free"][ACCEPTOR] = na * (w2 + beside_bond)
    local["free"][DONOR] = slope[DONOR] + slope[WEAK_DONOR]

    if curvatures:
        w2_slopes = (-w2 * slope[ACCEPTOR], -w2 * slope[DONOR], wN * slope[WEAK_DONOR])
        ln_norm_slopes = (
            -slope[ACCEPTOR] * none_accepted * (1.0 - weakening),
            nd * w2 * yN,
            -slope[WEAK_DONOR],
        )
        curvature, free_slope = local["curvature"], local["free_slope"]
        for k in range(3):
            curvature[ACCEPTOR, k] = slope[ACCEPTOR] * ln_norm_slopes[k]
            curvature[DONOR, k] = -nd * yN * w2_slopes[k]
            curvature[WEAK_DONOR, k] = nd * y2 * w2_slopes[k]
        curvature[ACCEPTOR, ACCEPTOR] -= slope[ACCEPTOR] * yA
        curvature[DONOR, DONOR] -= slope[DONOR] * yN
        curvature[WEAK_DONOR, WEAK_DONOR] -= slope[WEAK_DONOR] * y2
        for k in range(3):
            free_slope[ACCEPTOR, k] = na * (w2_slopes[k] + beside_bond * ln_norm_slopes[k])
            free_slope[DONOR, k] = curvature[DONOR, k] + curvature[WEAK_DONOR, k]
        free_slope[ACCEPTOR, ACCEPTOR] += slope[ACCEPTOR] * (
            (na - 1) * none_accepted - yA * other_accepted
        )
    monomer: float = none_accepted * none_donated * norm
    return monomer


@inner_kernel
def set_ln_Z(component: Records, local: Records) -> None:
    """Set ln Z and its first derivatives at converged fields."""
    local["ln_Z"] = -math.log(set_bonding_states(component, local, False))


@inner_kernel
def bonds_per_molecule(local: Records) -> float:
    """Bonds accepted plus bonds donated."""
    bonds = 0.0
    for kind in range(3):
        bonds += local["field"][kind] * local["slope"][kind]
    return bonds
