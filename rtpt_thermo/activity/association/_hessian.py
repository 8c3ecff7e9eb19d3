"""Second derivatives of the association term: one linear solve gives how the fields respond."""

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo._jit import inner_kernel, large_inner_kernel
from rtpt_thermo._linear import solve_in_place
from rtpt_thermo.activity._workspace import ACCEPTOR, DONOR, WEAK_DONOR, Workspace
from rtpt_thermo.activity.association._contact import density_curvature, variable
from rtpt_thermo.activity.association._energy import can_bond, pair_bonds
from rtpt_thermo.activity.association._mass_action import (
    assemble,
    balance_sign,
    bond_between,
    coupling,
    number_fields,
    set_states,
)
from rtpt_thermo.activity.association._molecule import bonds_per_molecule
from rtpt_thermo.activity.association._strengths import has_sites


@inner_kernel
def _ln_coupling_slope(work: Workspace, donor: int, kind: int, acceptor: int, a: int) -> float:
    slope: float = work.density_slopes[donor, a] + work.density_slopes[acceptor, a]
    if a == len(work.local):
        slope += work.cross[donor, acceptor]["strength"][kind, 1]
    return slope


@inner_kernel
def _balance_push(work: Workspace, a: int, sides: tuple[float, float]) -> float:
    """How the variable ``a`` moves the balance of free sites at fixed fields."""
    if a == len(work.local) or not has_sites(work.components[a]):
        return 0.0
    free = work.local[a]["free"]
    surplus = work.components[a]["acceptors"] - work.components[a]["donors"]
    push: float = (free[DONOR] - free[ACCEPTOR] + surplus) / sides[0]
    return push


@inner_kernel
def _set_field_pushes(work: Workspace, first: int, last: int, size: int, row: int) -> None:
    """How each variable moves S, the right side of one mass-action law, at fixed fields."""
    N, pushes, slopes = len(work.local), work.system[row, size:], work.density_slopes
    width, total = last - first, 0.0
    for k in range(width + 1):
        pushes[k] = 0.0
    for column in range(size):
        donor, kind, acceptor = bond_between(work, row, column)
        if kind >= 0:
            j, site = work.hosts[column, 0], work.hosts[column, 1]
            each = coupling(work, donor, kind, acceptor) * work.local[j]["slope"][site]
            part = each * work.local[j]["amount"]
            total += part
            pushes[j - first] += each
            pushes[width] += part * work.cross[donor, acceptor]["strength"][kind, 1]
            if work.common[0]["has_contact_value"]:  # or else all components have the same slopes
                for k in range(first, last + 1):
                    a = variable(k, last, N)
                    pushes[k - first] += part * (slopes[j, a] - slopes[work.hosts[row, 0], a])
    for k in range(first, last + 1):
        pushes[k - first] += 2.0 * total * slopes[work.hosts[row, 0], variable(k, last, N)]


@inner_kernel
def _solve_responses(work: Workspace, first: int, last: int) -> int:
    """Leave d ln(1 + c) by each variable in the columns of ``system`` from the returned one on."""
    size = number_fields(work, first, last)
    sides = set_states(work, first, last, True)
    assemble(work, size, sides, 1.0)
    for row in range(size):
        _set_field_pushes(work, first, last, size, row)
    for k in range(first, last + 1):
        balance_push = _balance_push(work, variable(k, last, len(work.local)), sides)
        for row in range(size):
            i, kind = work.hosts[row, 0], work.hosts[row, 1]
            field = work.local[i]["field"][kind]
            push = work.system[row, size + k - first] - balance_sign(kind) * field * balance_push
            work.system[row, size + k - first] = push / (1.0 + field)
    if not solve_in_place(work.system, size, last + 1 - first):
        raise ConvergenceError("the association equations are singular")
    return size


@inner_kernel
def _fill_column(
    work: Workspace, first: int, last: int, b: int, column: int, hessian: Floats
) -> None:
    """The derivative of every first derivative by ``b``, whose responses are in ``column``."""
    N, scratch = len(work.local), work.scratch
    bonds, bonds_b, sites_b, fields_b = scratch[0], scratch[1], scratch[2:5], scratch[5]
    hessian[N, b] = 0.0
    for i in range(first, last):
        local = work.local[i]
        bonds[i] = bonds_b[i] = hessian[i, b] = 0.0
        if not has_sites(work.components[i]):
            continue
        for kind in range(3):
            row = local["unknown"][kind]
            response = work.system[row, column] if row >= 0 else 0.0
            fields_b[kind] = (1.0 + local["field"][kind]) * response
        for m in range(3):  # sites_b is the derivative of amount * slope
            hessian[i, b] -= local["slope"][m] * fields_b[m]
            sites_b[m, i] = local["slope"][m] if b == i else 0.0
            for n in range(3):
                sites_b[m, i] += local["amount"] * local["curvature"][m, n] * fields_b[n]
        bonds[i] = local["amount"] * bonds_per_molecule(local)
        for kind in range(3):
            bonds_b[i] += local["field"][kind] * sites_b[kind, i]
            bonds_b[i] += local["amount"] * local["slope"][kind] * fields_b[kind]

    for k in range(first, last + 1):
        a = variable(k, last, N)
        hessian[a, b] -= density_curvature(work, first, last, bonds, a, b)
        for i in range(first, last):
            hessian[a, b] -= bonds_b[i] * work.density_slopes[i, a]
    if b == N:
        hessian[N, N] -= _strength_curvature(work, first, last, sites_b)


@inner_kernel
def _strength_curvature(work: Workspace, first: int, last: int, sites_T: Floats) -> float:
    """d/dT of Σ bonds_ij d ln Δ_ij/dT."""
    total = 0.0
    for i in range(first, last):
        for j in range(first, last):
            if not can_bond(work, i, j):
                continue
            giver, taker = work.local[i], work.local[j]
            for kind in range(DONOR, WEAK_DONOR + 1):
                bonds, strength = pair_bonds(work, i, kind, j), work.cross[i, j]["strength"][kind]
                bonds_T = bonds * _ln_coupling_slope(work, i, kind, j, len(work.local))
                bonds_T += coupling(work, i, kind, j) * (
                    sites_T[kind, i] * taker["amount"] * taker["slope"][ACCEPTOR]
                    + sites_T[ACCEPTOR, j] * giver["amount"] * giver["slope"][kind]
                )
                total += bonds_T * strength[1] + bonds * strength[2]
    return total


@large_inner_kernel
def helmholtz_hessian(work: Workspace, first: int, last: int, hessian: Floats) -> None:
    """Set the second derivatives of A/RT of these components, at their converged fields."""
    N = len(work.local)
    size = _solve_responses(work, first, last)
    for k in range(first, last + 1):
        _fill_column(work, first, last, variable(k, last, N), size + k - first, hessian)
    # Of two equal derivatives, that by the more abundant component is the better conditioned.
    for i in range(first, last):
        hessian[N, i] = hessian[i, N]
        for j in range(first, i):
            by_i = work.local[i]["amount"] > work.local[j]["amount"]
            hessian[i, j] = hessian[j, i] = hessian[j, i] if by_i else hessian[i, j]
