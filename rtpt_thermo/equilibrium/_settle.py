"""The kernel of every flash: at one T and P, phases are added until none lowers G."""

import math

import numpy as np

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo._jit import kernel, spliced_kernel
from rtpt_thermo.activity._workspace import Workspace, new_workspace
from rtpt_thermo.equilibrium._potentials import Medium, new_medium
from rtpt_thermo.equilibrium._split import Split, minimize_gibbs
from rtpt_thermo.equilibrium._stability import ALL_LIQUIDS, NO_LIQUID, ONE_LIQUID, lowest_trial

# In place of a vapor fraction to be held.
ANY_VAPOR, NO_VAPOR = -1.0, -2.0
# How hard to look for further liquids. A search is HASTY, and its answer is then put to the TEST.
HASTY, TEST, THOROUGH = 0, 1, 2

_STABLE = -1e-10  # the lowest tangent-plane distance, over RT, that counts as stable
_CLEARLY_UNSTABLE = -1e-3
_BUBBLE = 1e-100  # a vapor fraction that is treated as a bubble point
_SLACK = 0.01  # in a hasty search, the fugacities need agree only to this part of the offset
_MAX_ROUNDS = 30
_LN_SHRINK = 5.0


@kernel
def _rows_but(rows: Floats, skipped: int, spare: int) -> Floats:
    """A copy without one row, unless that is -1, and with ``spare`` more at its end."""
    kept = np.empty((len(rows) - (skipped >= 0) + spare, rows.shape[1]))
    for k in range(len(kept) - spare):
        for i in range(rows.shape[1]):
            kept[k, i] = rows[k + (0 <= skipped <= k), i]
    return kept


@kernel
def _amounts(split: Split, skipped: int, spare: int) -> Floats:
    """ln amounts by phase and component, with rows as in ``_rows_but``."""
    ln_n = _rows_but(split.ln_xs, skipped, spare)
    for k in range(len(ln_n) - spare):
        beta = split.betas[k + (0 <= skipped <= k)]
        for i in range(ln_n.shape[1]):
            ln_n[k, i] += math.log(beta) if beta > 0.0 else -math.inf
    return ln_n


@kernel
def _copies(ln_z: Floats, count: int) -> Floats:
    ln_n = np.empty((count, len(ln_z)))
    for k in range(count):
        for i in range(len(ln_z)):
            ln_n[k, i] = ln_z[i]
    return ln_n


@kernel
def _with_vapor(liquids: Split, ln_y: Floats, VF: float, offset: float) -> Split:
    """A bubble point, or a dew point if VF is 1; the vapor comes first."""
    betas, ln_xs = np.empty(len(liquids.betas) + 1), _copies(ln_y, len(liquids.betas) + 1)
    betas[0] = VF
    for k in range(len(liquids.betas)):
        betas[k + 1] = liquids.betas[k] * (1.0 - VF)
        for i in range(len(ln_y)):
            ln_xs[k + 1, i] = liquids.ln_xs[k, i]
    return Split(liquids.T, liquids.P, betas, ln_xs, 0, liquids.plane, liquids.G, offset)


@spliced_kernel
def _minimize(
    work: Workspace, at: Medium, ln_n: Floats, vapor: int, VF: float, ceiling: float, slack: float
) -> Split:
    """Equal fugacities among these phases, less those that vanish on the way."""
    gone, split = minimize_gibbs(work, at, ln_n, vapor, VF, ceiling, slack)
    left = ln_n
    while gone >= 0:
        left = _rows_but(left, gone, 0)
        row = -1 if gone == split.vapor else split.vapor - (gone < split.vapor)
        gone, split = minimize_gibbs(work, at, left, row, VF, math.inf, slack)
    return split


@spliced_kernel
def _dew(work: Workspace, at: Medium, start: Split, effort: int) -> Split:
    """The feed as a vapor, with the drop that lies lowest."""
    _, gas = minimize_gibbs(work, at, _copies(at.ln_z, 1), 0, 0.0, math.inf, 0.0)
    drop = start.ln_xs[1] if len(start.betas) else at.ln_z[:0]
    tries = ONE_LIQUID if effort == HASTY else ALL_LIQUIDS
    D, _, ln_x = lowest_trial(work, at, gas.plane, gas.ln_xs[:0], False, tries, drop, -math.inf)
    dew = Split(at.T, at.P, gas.betas, _copies(ln_x, 1), -1, gas.plane, gas.G, 0.0)
    return _with_vapor(dew, at.ln_z, 1.0, -D)


@spliced_kernel
def _first_phases(
    work: Workspace, at: Medium, VF: float, held: float, start: Split, slack: float
) -> Split:
    """The phases of ``start``, or else the feed as the fewest phases that VF allows."""
    if not len(start.betas):
        ln_n, vapor = _copies(at.ln_z, 2 if held else 1), 0 if held else -1
    elif held or VF == ANY_VAPOR:
        ln_n, vapor = _amounts(start, -1, 0), start.vapor
    else:
        ln_n, vapor = _amounts(start, start.vapor, 0), -1
    split = _minimize(work, at, ln_n, vapor, held, math.inf, slack)
    if VF == ANY_VAPOR and not len(start.betas):
        _, gas = minimize_gibbs(work, at, _copies(at.ln_z, 1), 0, 0.0, math.inf, 0.0)
        if gas.G < split.G:
            split = gas
    return split


@kernel
def settle(
    components: Records,
    pairs: Records,
    virials: Records,
    feels_P: bool,
    ln_z: Floats,
    T: float,
    P: float,
    VF: float,
    start: Split,
    effort: int,
) -> tuple[Split, bool]:
    """The least G with this much vapor, and whether it passed the whole tangent-plane test.

    ``feels_P`` says whether G^E has its pressure term. ``start`` is an earlier result for the same
    VF, or has no phases. A TEST takes it as it is, with ANY_VAPOR, and goes on hastily if it fails.
    """
    work = new_workspace(components, pairs.copy() if feels_P else pairs)
    at = new_medium(work, virials, feels_P, ln_z, T, P)
    if VF == 1.0:
        return _dew(work, at, start, effort), effort != HASTY
    held, slack, none = VF if VF >= _BUBBLE else 0.0, _SLACK * (effort == HASTY), ln_z[:0]
    split, thorough, ln_share = start, effort != HASTY, 0.0
    if effort != TEST:
        split = _first_phases(work, at, VF, held, start, slack)
    for _ in range(_MAX_ROUNDS):
        liquids = _rows_but(split.ln_xs, split.vapor, 0)
        try_vapor = VF == ANY_VAPOR and split.vapor < 0
        tries = ALL_LIQUIDS if thorough else NO_LIQUID if len(liquids) else ONE_LIQUID
        D, is_vapor, ln_x = lowest_trial(
            work, at, split.plane, liquids, try_vapor, tries, none, _CLEARLY_UNSTABLE
        )
        if D >= _STABLE:
            if 0.0 <= VF < _BUBBLE:
                D, _, ln_x = lowest_trial(
                    work, at, split.plane, liquids, True, NO_LIQUID, none, -math.inf
                )
                split = _with_vapor(split, ln_x, VF, D)
            return split, thorough
        ln_n, ln_most, new = _amounts(split, -1, 1), math.log1p(-held), len(split.betas)
        for i in range(len(ln_z)):
            ln_most = min(ln_most, ln_z[i] - ln_x[i])
        for i in range(len(ln_z)):
            ln_n[new, i] = ln_x[i] + ln_most + ln_share
        G = split.G
        split = _minimize(work, at, ln_n, new if is_vapor else split.vapor, held, G, slack)
        if len(split.betas) == new and split.G > G + _STABLE:
            ln_share -= _LN_SHRINK  # a speck, as of a trace of gas, is overshot from above
        thorough = effort == THOROUGH
    raise ConvergenceError("no set of phases passed the tangent-plane test")
