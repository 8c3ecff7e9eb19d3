"""What the solved association term knows about each pair of components."""

from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._jit import kernel
from rtpt_thermo.activity._excess import set_gradient, set_temperature
from rtpt_thermo.activity._workspace import ACCEPTOR, DONOR, WEAK_DONOR, new_workspace
from rtpt_thermo.activity.association._energy import can_bond
from rtpt_thermo.activity.association._mass_action import coupling

WEAK, STRONG = 0, 1  # a donor that accepts no bond and has Δ2, and one that has ΔN


class BondFields(NamedTuple):
    """Arrays over [WEAK or STRONG, i, j], zero where no such bond can form."""

    givers: Floats  # the part of cA_i that the donors of j make
    takers: Floats  # the part of c2_i or cN_i that the acceptors of j make
    strengths: Floats  # Δ2 or ΔN in cm³/mol, from a donor on i to an acceptor on j
    ln_strengths_T: Floats


@kernel
def bond_fields_at(components: Records, pairs: Records, T: float, x: Floats) -> BondFields:
    """The fields and strengths at one state."""
    N = len(x)
    work = new_workspace(components, pairs)
    set_temperature(work, T)
    set_gradient(work, x, np.empty(N + 1))
    V_T, V = work.moments[0, N], work.moments[0, N + 1]
    givers, takers = np.zeros((2, N, N)), np.zeros((2, N, N))
    strengths, ln_strengths_T = np.zeros((2, N, N)), np.zeros((2, N, N))
    for mode in range(2):
        kind = DONOR if mode == STRONG else WEAK_DONOR
        for i in range(N):
            for j in range(N):
                if can_bond(work, i, j):
                    per_volume = coupling(work, i, kind, j)
                    givers[mode, j, i] = per_volume * x[i] * work.local[i]["slope"][kind]
                    takers[mode, i, j] = per_volume * x[j] * work.local[j]["slope"][ACCEPTOR]
                    strengths[mode, i, j] = per_volume * V
                    ln_g_T = work.density_slopes[i, N] + work.density_slopes[j, N] + V_T / V
                    ln_strengths_T[mode, i, j] = work.cross[i, j]["strength"][kind, 1] + ln_g_T
    return BondFields(givers, takers, strengths, ln_strengths_T)
