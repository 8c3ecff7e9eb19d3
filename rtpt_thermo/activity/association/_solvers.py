"""Finds the fields, by the cheapest method that the mixture's structure allows."""

import math

from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo._jit import inner_kernel, large_inner_kernel
from rtpt_thermo._linear import solve_in_place
from rtpt_thermo.activity._workspace import ACCEPTOR, DONOR, WEAK_DONOR, Workspace
from rtpt_thermo.activity.association._broyden import broyden
from rtpt_thermo.activity.association._mass_action import (
    TINY,
    assemble,
    assemble_separable,
    coupling,
    field_of,
    miss,
    number_fields,
    own_factor,
    set_fields,
    set_states,
)
from rtpt_thermo.activity.association._molecule import set_ln_Z
from rtpt_thermo.activity.association._strengths import has_sites

INERT = 0  # no sites
ONE_CHAIN = 1  # one component with sites, one of each kind: a cubic
SEPARABLE = 2  # every cross strength follows the combining rule: two unknowns
GENERAL = 3  # an unknown for each field on each component

_MAX_ITERATIONS = 100
_MAX_STAGES = 300
_FEW_FIELDS = 8  # up to here, Newton's method is faster than Broyden's
_MAX_STEP = 4.0
_VALLEY_RIDGE = 1e-6
_FAILED = "the association equations did not converge"


@inner_kernel
def chain_field(K: float, r: float) -> float:
    """The positive root of r c³ + 2 r c² + (1 - K) c - K, with K = ρ ΔN.

    This is Eq. E-6 in c = m ΔN/(1 - m ΔN). Cardano's formula loses its digits in dilute
    solution; Newton from this upper bound falls monotonically, since the cubic is convex.
    """
    c = math.sqrt(K / r)
    if K < 1.0:
        c = min(c, K / (1.0 - K))
    if c == 0.0:
        return c
    for _ in range(_MAX_ITERATIONS):
        rc = r * c
        lower = (K + 2.0 * rc * c * (c + 1.0)) / (rc * (3.0 * c + 4.0) + 1.0 - K)
        if c - lower <= 1e-8 * c:
            return lower
        c = lower
    raise ConvergenceError(_FAILED)


@inner_kernel
def _ln_guess(unbonded_field: float) -> float:
    """ln c for TPT-1 chains, from the field that all sites would give if none were bonded."""
    return math.log(TINY + unbonded_field / (0.5 + math.sqrt(0.25 + unbonded_field)))


@inner_kernel
def _start(work: Workspace, first: int, last: int, separable: bool) -> int:
    """Put a first guess in ``iterates[0]``; return the number of unknowns."""
    size = 2 if separable else number_fields(work, first, last)
    for row in range(size):
        kind = row if separable else work.hosts[row, 1]
        i = first if separable else work.hosts[row, 0]
        total, typical = 0.0, 1.0
        for j in range(first, last):
            component, amount = work.components[j], work.local[j]["amount"]
            sites = component["donors"] if kind == ACCEPTOR else component["acceptors"]
            if sites and separable:
                total += sites * amount * own_factor(work, j, DONOR)
                typical = max(typical, own_factor(work, j, DONOR))
            elif sites:
                donor, acceptor = (j, i) if kind == ACCEPTOR else (i, j)
                total += sites * amount * coupling(work, donor, DONOR, acceptor)
        work.iterates[0, row] = _ln_guess(total * typical) - math.log(typical)
        if kind == WEAK_DONOR:
            work.iterates[0, row] += math.log(work.pure[i]["ratio"])
    return size


@inner_kernel
def _linearize(work: Workspace, first: int, last: int, size: int, separable: bool) -> float:
    """Set the fields from the unknowns, and fill Newton's system; return the residual's norm."""
    unknowns = work.iterates[0]
    if separable:
        to_acceptors, to_donors = field_of(unknowns[ACCEPTOR]), field_of(unknowns[DONOR])
        for i in range(first, last):
            if has_sites(work.components[i]):
                for kind in range(3):
                    shared = to_acceptors if kind == ACCEPTOR else to_donors
                    work.local[i]["field"][kind] = own_factor(work, i, kind) * shared
        assemble_separable(work, first, last, set_states(work, first, last, True))
    else:
        set_fields(work, size)
        assemble(work, size, set_states(work, first, last, True), TINY)
    squares = 0.0
    for row in range(size):
        work.system[row, size] = residual = miss(work.system[row, size], unknowns[row])
        squares += residual * residual
    return math.sqrt(squares)


@inner_kernel
def _newton(work: Workspace, first: int, last: int, size: int, separable: bool) -> bool:
    """Newton's method in the logarithms of the fields; True if it converged."""
    previous = math.inf
    for iteration in range(_MAX_ITERATIONS):
        norm = _linearize(work, first, last, size, separable)
        if norm < 1e-14 or (previous < 1e-7 and norm < 1e-11):
            return True
        if iteration > _MAX_ITERATIONS // 2:
            # If donors saturate just as many acceptors, rounding drives Newton along a flat valley.
            for row in range(size):
                work.system[row, row] += _VALLEY_RIDGE
        if not solve_in_place(work.system, size, 1):
            break
        previous, longest = norm, _MAX_STEP
        for row in range(size):
            longest = max(longest, abs(work.system[row, size]))
        for row in range(size):
            work.iterates[0, row] += work.system[row, size] * (_MAX_STEP / longest)
    return False


@large_inner_kernel
def _solve_by_continuation(work: Workspace, first: int, last: int, separable: bool) -> None:
    """Try Broyden, and then Newton outright. If that strays, as it can below 100 K, weaken all
    bonds until it converges, and follow that solution as they regain their strength."""
    for i in range(first, last):
        work.local[i]["full_root_density"] = work.local[i]["root_density"]
    unknowns, accepted = work.iterates[0], work.iterates[1]
    size, weakening, reached, stride = 0, 0.0, math.inf, 1.0
    for stage in range(_MAX_STAGES):
        if reached == math.inf:
            size = _start(work, first, last, separable)
        if stage == 0 and size > _FEW_FIELDS:
            if broyden(work, first, last, size):
                return
            continue
        if _newton(work, first, last, size, separable):
            if weakening == 0.0:
                return
            reached, stride = weakening, 1.5 * stride
            for row in range(size):
                accepted[row] = unknowns[row]
        elif reached < math.inf:
            stride *= 0.25
            for row in range(size):
                unknowns[row] = accepted[row]
        weakening = max(reached - stride, 0.0) if reached < math.inf else weakening + 4.0
        for i in range(first, last):
            local = work.local[i]
            local["root_density"] = local["full_root_density"] * math.exp(-weakening)
    raise ConvergenceError(_FAILED)


@inner_kernel
def solve_fields(work: Workspace, first: int, last: int, structure: int) -> None:
    """Set the fields, ln Z and its first derivatives of the components first to last - 1."""
    for i in range(first, last):
        field = work.local[i]["field"]
        field[ACCEPTOR] = field[DONOR] = field[WEAK_DONOR] = 0.0
        if structure == ONE_CHAIN and has_sites(work.components[i]):
            r = work.pure[i]["ratio"]
            field[DONOR] = chain_field(work.local[i]["amount"] * coupling(work, i, DONOR, i), r)
            field[ACCEPTOR] = field[WEAK_DONOR] = r * field[DONOR]
    if structure >= SEPARABLE:
        _solve_by_continuation(work, first, last, structure == SEPARABLE)
    for i in range(first, last):
        local = work.local[i]
        if has_sites(work.components[i]):
            set_ln_Z(work.components[i], local)
        else:
            slope = local["slope"]
            local["ln_Z"] = slope[ACCEPTOR] = slope[DONOR] = slope[WEAK_DONOR] = 0.0
