"""Many flashes of the same components in one call of machine code, which frees the other cores."""

import math
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats, Integers, Records
from rtpt_thermo._jit import inner_kernel, kernel
from rtpt_thermo.equilibrium._ranges import MAX_LIQUIDS
from rtpt_thermo.equilibrium._settle import ANY_VAPOR, THOROUGH, settle
from rtpt_thermo.equilibrium._shortcut import reach_VF
from rtpt_thermo.equilibrium._split import Split
from rtpt_thermo.phases._fugacity import new_references, set_references

PHASES = 1 + MAX_LIQUIDS


class States(NamedTuple):
    """A row for each state. Of its phases the vapor is the first; one that is absent has NaN xs."""

    Ts: Floats
    Ps: Floats
    Gs: Floats  # as in a Split; NaN until the state is solved
    betas: Floats  # (n, PHASES)
    xs: Floats  # (n, PHASES, N)


def unsolved(n: int, N: int) -> States:
    """Room for n states of N components."""
    shapes = (n,), (n,), (n,), (n, PHASES), (n, PHASES, N)
    return States(*(np.full(shape, math.nan) for shape in shapes))


@inner_kernel
def store(states: States, row: int, present: Integers, split: Split) -> None:
    """Write a split of the ``present`` components into a row, with its liquids in their order."""
    states.Ts[row], states.Ps[row], states.Gs[row] = split.T, split.P, split.G
    for place in range(PHASES):
        states.betas[row, place] = 0.0
    liquids = 0
    for k in range(len(split.betas)):
        liquids += k != split.vapor
        place = 0 if k == split.vapor else liquids
        states.betas[row, place] = split.betas[k] if len(split.betas) > 1 else 1.0
        for i in range(states.xs.shape[2]):
            states.xs[row, place, i] = 0.0
        for i in range(len(present)):
            states.xs[row, place, present[i]] = math.exp(split.ln_xs[k, i])


@kernel
def solve_rows(
    components: Records,
    pairs: Records,
    virials: Records,
    feels_P: bool,
    criticals: Floats,
    present: Integers,
    ln_zs: Floats,
    specs: Floats,
    states: States,
    reached: Integers,
) -> None:
    """Solve the rows from ``reached[0]`` on, which then names the row that raised, if one does.

    A row of ``specs`` has T, P and VF, one of them NaN. A state that the quick way does not find
    stays unsolved.
    """
    for row in range(reached[0], len(specs)):
        reached[0] = row
        T, P, VF, ln_z = specs[row, 0], specs[row, 1], specs[row, 2], ln_zs[row]
        if math.isnan(VF):
            start = Split(T, P, ln_z[:0], ln_zs[:0], -1, ln_z, 0.0, 0.0)
            split, found = settle(
                components, pairs, virials, feels_P, ln_z, T, P, ANY_VAPOR, start, THOROUGH
            )
        else:
            split, found = reach_VF(
                components, pairs, virials, feels_P, ln_z, criticals, T, P, VF, 0.0
            )
        if found and len(split.betas) - (split.vapor >= 0) <= MAX_LIQUIDS:
            store(states, row, present, split)
    reached[0] = len(specs)


@kernel
def virial_terms(components: Records, virials: Records, states: States) -> Floats:
    """|BP/RT| of each state's vapor; without one, the largest that any vapor could have."""
    N, found = len(components), np.zeros(len(states.Ts))
    terms, ln_f0, volume = new_references(N)
    for row in range(len(found)):
        if math.isnan(states.Gs[row]):
            continue
        set_references(components, virials, states.Ts[row], terms, ln_f0, volume)
        y, mean, largest = states.xs[row, 0], 0.0, 0.0
        for i in range(N):
            for j in range(N):
                mean += y[i] * y[j] * terms[0, i, j]
                largest = max(largest, abs(terms[0, i, j]))
        found[row] = states.Ps[row] * (largest if math.isnan(mean) else abs(mean))
    return found
