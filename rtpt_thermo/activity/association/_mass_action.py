"""The mass-action equations for the fields, and their Jacobian.

A site's field is the strength-weighted density of the free sites that it can bond to:
c = S(c). When nearly every site is bonded, these equations no longer tell cA from cN at a fixed
product, to machine precision. The balance of *free* acceptors and donors does, so its logarithm
is added to each acceptor's equation and taken from each donor's. That moves no root: at any root
the addition has the opposite sign to the imbalance that it would cause, and so is zero.
"""

import math

from rtpt_thermo._arrays import Floats
from rtpt_thermo._jit import inner_kernel
from rtpt_thermo.activity._workspace import ACCEPTOR, DONOR, WEAK_DONOR, Workspace
from rtpt_thermo.activity.association._molecule import set_bonding_states
from rtpt_thermo.activity.association._strengths import has_sites

TINY = 1e-300  # stands for zero inside a logarithm
_LN_ZERO = math.log(TINY) + 20.0


@inner_kernel
def balance_sign(kind: int) -> float:
    """How the balance of free sites enters the equation of an acceptor or a donor."""
    return 1.0 if kind == ACCEPTOR else -1.0


@inner_kernel
def number_fields(work: Workspace, first: int, last: int) -> int:
    """Give every field that has sites an unknown of its own; return their count."""
    size = 0
    for i in range(first, last):
        for kind in range(3):
            component = work.components[i]
            sites = component["acceptors"] if kind == ACCEPTOR else component["donors"]
            work.local[i]["unknown"][kind] = size if sites else -1
            if sites:
                work.hosts[size, 0], work.hosts[size, 1] = i, kind
                size += 1
    return size


@inner_kernel
def field_of(ln_field: float) -> float:
    """A field from its unknown."""
    return math.exp(ln_field) if ln_field > _LN_ZERO else 0.0


@inner_kernel
def set_fields(work: Workspace, size: int) -> None:
    """Set each field from an unknown of its own, in ``iterates[0]``."""
    for row in range(size):
        i, kind = work.hosts[row, 0], work.hosts[row, 1]
        work.local[i]["field"][kind] = field_of(work.iterates[0, row])


@inner_kernel
def miss(target: float, unknown: float) -> float:
    """The residual of one equation; there is none where both sides stand for zero."""
    return 0.0 if max(target, unknown) <= _LN_ZERO else target - unknown


@inner_kernel
def coupling(work: Workspace, donor: int, kind: int, acceptor: int) -> float:
    """ΔN/V from a DONOR to an acceptor, or Δ2/V from a WEAK_DONOR."""
    densities = work.local[donor]["root_density"] * work.local[acceptor]["root_density"]
    value: float = work.cross[donor, acceptor]["strength"][kind, 0] * densities
    return value


@inner_kernel
def bond_between(work: Workspace, row: int, column: int) -> tuple[int, int, int]:
    """The donor, its kind and the acceptor, of two unknowns; the kind is -1 if they cannot bond."""
    i, kind, j, other = (
        work.hosts[row, 0],
        work.hosts[row, 1],
        work.hosts[column, 0],
        work.hosts[column, 1],
    )
    if (kind == ACCEPTOR) == (other == ACCEPTOR):
        return i, -1, j
    return (j, other, i) if kind == ACCEPTOR else (i, kind, j)


@inner_kernel
def set_states(work: Workspace, first: int, last: int, curvatures: bool) -> tuple[float, float]:
    """Update every molecule for the present fields; return the two sides of the site balance.

    Free donors plus any surplus of acceptor sites equal free acceptors plus any surplus of donors.
    """
    donor_side = acceptor_side = TINY
    surplus = 0.0
    for i in range(first, last):
        component, local = work.components[i], work.local[i]
        if has_sites(component):
            set_bonding_states(component, local, curvatures)
            donor_side += local["amount"] * local["free"][DONOR]
            acceptor_side += local["amount"] * local["free"][ACCEPTOR]
            surplus += local["amount"] * (component["acceptors"] - component["donors"])
    return donor_side + max(surplus, 0.0), acceptor_side + max(-surplus, 0.0)


@inner_kernel
def balance_slope(work: Workspace, i: int, argument: int, sides: tuple[float, float]) -> float:
    """The derivative of ln(donor side / acceptor side) by one argument of Z_i."""
    local = work.local[i]
    slope: float = local["amount"] * (
        local["free_slope"][DONOR, argument] / sides[0]
        - local["free_slope"][ACCEPTOR, argument] / sides[1]
    )
    return slope


@inner_kernel
def _target(kind: int, total: float, offset: float, imbalance: float) -> float:
    """What ln(offset + c) should be, where S is ``total``."""
    return math.log(offset + total) - balance_sign(kind) * total / (offset + total) * imbalance


@inner_kernel
def set_targets(work: Workspace, first: int, last: int, size: int, targets: Floats) -> None:
    """What each ln c should be at the present fields: ``assemble`` without the Jacobian."""
    sides, offers = set_states(work, first, last, False), work.iterates[2]
    for row in range(size):
        local = work.local[work.hosts[row, 0]]
        offers[row] = local["amount"] * local["root_density"] * local["slope"][work.hosts[row, 1]]
        targets[row] = 0.0
    for i in range(first, last):
        row = work.local[i]["unknown"][DONOR]  # that of WEAK_DONOR is the next
        if row >= 0:
            strong = weak = 0.0
            for j in range(first, last):
                column = work.local[j]["unknown"][ACCEPTOR]
                if column >= 0:
                    strength = work.cross[i, j]["strength"]
                    chain, dimer = strength[DONOR, 0], strength[WEAK_DONOR, 0]
                    strong, weak = strong + chain * offers[column], weak + dimer * offers[column]
                    targets[column] += chain * offers[row] + dimer * offers[row + 1]
            targets[row], targets[row + 1] = strong, weak
    imbalance = math.log(sides[0] / sides[1])
    for row in range(size):
        total = targets[row] * work.local[work.hosts[row, 0]]["root_density"]
        targets[row] = _target(work.hosts[row, 1], total, TINY, imbalance)


@inner_kernel
def assemble(work: Workspace, size: int, sides: tuple[float, float], offset: float) -> None:
    """Fill ``system`` with the Jacobian, and its column ``size`` with ln(offset + S) less the
    signed balance: what ln(offset + c) should be.

    The unknowns are ln(offset + c). Newton uses a negligible offset; derivatives use 1, which
    stays regular where a field is zero.
    """
    system, spans, balances = work.system, work.iterates[2], work.iterates[3]
    imbalance = math.log(sides[0] / sides[1])
    for column in range(size):
        j, argument = work.hosts[column, 0], work.hosts[column, 1]
        spans[column] = offset + work.local[j]["field"][argument]
        balances[column] = balance_slope(work, j, argument, sides)
    for row in range(size):
        total = 0.0
        for column in range(size):
            system[row, column] = 0.0
        for column in range(size):
            donor, kind, acceptor = bond_between(work, row, column)
            if kind >= 0:
                partner, site = work.local[work.hosts[column, 0]], work.hosts[column, 1]
                weight = coupling(work, donor, kind, acceptor) * partner["amount"]
                total += weight * partner["slope"][site]
                for argument in range(3):
                    if partner["unknown"][argument] >= 0:
                        change = weight * partner["curvature"][site, argument]
                        system[row, partner["unknown"][argument]] -= change
        sign, scale = balance_sign(work.hosts[row, 1]), 1.0 / (offset + total)
        for column in range(size):
            entry = system[row, column] + sign * total * balances[column]
            system[row, column] = entry * spans[column] * scale
        # The ridge keeps two saturated networks that hardly bond to each other solvable.
        system[row, row] += 1.0 + 1e-15
        system[row, size] = _target(work.hosts[row, 1], total, offset, imbalance)


@inner_kernel
def assemble_separable(work: Workspace, first: int, last: int, sides: tuple[float, float]) -> None:
    """As ``assemble``, where every field is ``own_factor`` times one of two unknowns."""
    system, imbalance = work.system, math.log(sides[0] / sides[1])
    for row in range(2):
        total = TINY
        system[row, 0] = system[row, 1] = 0.0
        for j in range(first, last):
            if has_sites(work.components[j]):
                partner = work.local[j]
                for site in range(3):
                    if min(site, DONOR) != row:
                        weight = own_factor(work, j, site) * partner["amount"]
                        total += weight * partner["slope"][site]
                        for k in range(3):
                            change = weight * partner["curvature"][site, k] * partner["field"][k]
                            system[row, min(k, DONOR)] -= change
        for column in range(2):
            system[row, column] = system[row, column] / total + (row == column)
        system[row, 2] = math.log(total) - balance_sign(row) * imbalance
    for j in range(first, last):
        if has_sites(work.components[j]):
            for k in range(3):
                change = balance_slope(work, j, k, sides) * work.local[j]["field"][k]
                system[ACCEPTOR, min(k, DONOR)] += change
                system[DONOR, min(k, DONOR)] -= change


@inner_kernel
def own_factor(work: Workspace, i: int, kind: int) -> float:
    """By the combining rule, a coupling is the product of one of these for each partner."""
    factor: float = work.pure[i]["root_strength"] * work.local[i]["root_density"]
    if kind == WEAK_DONOR:
        factor *= work.pure[i]["ratio"]
    return factor
