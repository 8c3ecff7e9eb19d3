"""The association term of G^E: A/RT = -Σ n_i ln Z_i + bonds, less that of the pure liquids.

A is stationary in the fields, so its first derivatives need no new solve.
"""

from rtpt_thermo._arrays import Floats
from rtpt_thermo._jit import inner_kernel
from rtpt_thermo.activity._workspace import ACCEPTOR, DONOR, WEAK_DONOR, Workspace
from rtpt_thermo.activity.association._contact import set_densities
from rtpt_thermo.activity.association._mass_action import coupling
from rtpt_thermo.activity.association._molecule import bonds_per_molecule
from rtpt_thermo.activity.association._solvers import (
    GENERAL,
    INERT,
    ONE_CHAIN,
    SEPARABLE,
    solve_fields,
)
from rtpt_thermo.activity.association._strengths import (
    has_sites,
    set_cross_strengths,
    set_own_strengths,
)


@inner_kernel
def can_bond(work: Workspace, donor: int, acceptor: int) -> bool:
    """Whether the first component has donor sites and the second acceptor sites."""
    possible: bool = work.components[donor]["donors"] * work.components[acceptor]["acceptors"] > 0
    return possible


@inner_kernel
def pair_bonds(work: Workspace, donor: int, kind: int, acceptor: int) -> float:
    """Moles of bonds from one kind of donor on one component to another component."""
    giver, taker = work.local[donor], work.local[acceptor]
    bonds: float = (
        (giver["amount"] * giver["slope"][kind])
        * coupling(work, donor, kind, acceptor)
        * (taker["amount"] * taker["slope"][ACCEPTOR])
    )
    return bonds


@inner_kernel
def _structure(work: Workspace, first: int, last: int) -> int:
    """The solver for these components, if all their cross strengths follow the rule."""
    sites, chains = 0, False
    for i in range(first, last):
        sites += work.components[i]["acceptors"] + work.components[i]["donors"]
        chains = chains or can_bond(work, i, i)
    if sites == 0:
        return INERT
    return ONE_CHAIN if chains and sites == 2 else SEPARABLE


@inner_kernel
def _helmholtz_slope(work: Workspace, first: int, last: int, a: int) -> float:
    """d(A/RT) by the variable ``a``, at converged fields."""
    N = len(work.local)
    slope = 0.0 if a == N else -work.local[a]["ln_Z"]
    for i in range(first, last):
        local = work.local[i]
        slope -= local["amount"] * bonds_per_molecule(local) * work.density_slopes[i, a]
        if a == N and work.components[i]["donors"]:
            for j in range(first, last):
                if can_bond(work, i, j):
                    for kind in range(DONOR, WEAK_DONOR + 1):
                        slope -= (
                            pair_bonds(work, i, kind, j) * work.cross[i, j]["strength"][kind, 1]
                        )
    return slope


@inner_kernel
def solve_pure(work: Workspace, k: int) -> None:
    """Solve for the bonds of the pure liquid k, overwriting its state in the mixture."""
    work.local[k]["amount"] = 1.0
    set_densities(work, k, k + 1)
    solve_fields(work, k, k + 1, _structure(work, k, k + 1))


@inner_kernel
def set_association(work: Workspace, T: float) -> None:
    """All bond strengths, the choice of solver, and the pure liquids' Helmholtz energies."""
    N, pure = len(work.local), work.pure
    for i in range(N):
        if has_sites(work.components[i]):
            set_own_strengths(work.components[i], pure[i], T)
    structure = _structure(work, 0, N)
    for i in range(N):
        for j in range(N):
            if can_bond(work, i, j) and not set_cross_strengths(
                work.pairs[i, j], pure[i], pure[j], work.cross[i, j], T
            ):
                structure = GENERAL
    work.common[0]["structure"] = structure
    for k in range(N):
        pure[k]["helmholtz"] = pure[k]["helmholtz_T"] = 0.0
        if can_bond(work, k, k):
            solve_pure(work, k)
            pure[k]["helmholtz"] = _helmholtz_slope(work, k, k + 1, k)
            pure[k]["helmholtz_T"] = _helmholtz_slope(work, k, k + 1, N)


@inner_kernel
def add_association_gradient(work: Workspace, x: Floats, gradient: Floats) -> None:
    """Solve for the bonds; add ln γ (Eq. 4-21 and 4-22, for any mixture) and d(G^E/RT)/dT."""
    N = len(x)
    for i in range(N):
        work.local[i]["amount"] = x[i]
    set_densities(work, 0, N)
    solve_fields(work, 0, N, work.common[0]["structure"])
    for a in range(N + 1):
        gradient[a] += _helmholtz_slope(work, 0, N, a)
    for k in range(N):
        gradient[k] -= work.pure[k]["helmholtz"]
        gradient[N] -= x[k] * work.pure[k]["helmholtz_T"]
