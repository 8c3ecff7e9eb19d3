"""The tangent-plane test: the lowest D(x) = Σ x_i [μ_i(x) - plane_i] over trial phases."""

import math
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo._jit import inner_kernel, kernel, spliced_kernel
from rtpt_thermo.activity._workspace import Workspace
from rtpt_thermo.equilibrium._cholesky import factor_positive, solve_factored
from rtpt_thermo.equilibrium._potentials import (
    NOISE,
    Medium,
    distance,
    normalize,
    set_potentials,
    set_slopes,
)
from rtpt_thermo.phases._fugacity import set_ideal_vapor

NO_LIQUID, ONE_LIQUID, ALL_LIQUIDS = range(3)  # which trial liquids to start from

_MAX_STEPS = 500
_STATIONARY = 1e-10  # in μ
_CLOSE = 0.01  # in μ; near enough to a minimum to start a phase split, or to finish by Newton
_STRIDE = 0.15  # the most that a mole fraction moves in a step, so that no basin is leapt over
_LN_TRACE = -23.0
_NO_VAPOR = 1.0  # an ideal vapor's D above which no vapor can lie below the plane
_SOFT = 0.5  # a liquid whose least curvature is below this may have another close by
_SOFT_STEPS = (-0.7, -0.25, 0.25, 0.7)


class _Trial(NamedTuple):
    ln_x: Floats
    attempt: Floats  # ln x where the line search stands
    x: Floats
    residual: Floats
    step: Floats
    side: Floats
    slopes: Floats
    matrix: Floats
    factor: Floats
    basins: Floats  # how near, in ln x, a trial must come to each known liquid to end in it


@inner_kernel
def _factor_curvature(trial: _Trial) -> float:
    """Factor D's curvature in the variables 2√x, which is the identity in an ideal solution."""
    x = trial.x
    for i in range(len(x)):
        for j in range(i + 1):
            trial.matrix[i, j] = math.sqrt(x[i] * x[j]) * trial.slopes[i, j]
        trial.matrix[i, i] += 1.0
    return factor_positive(trial.matrix, len(x), trial.factor)


@inner_kernel
def _set_step(trial: _Trial, newton: bool) -> None:
    """The change in ln x by Newton's method or by substitution, held to one stride."""
    x, step, N = trial.x, trial.step, len(trial.x)
    for i in range(N):
        step[i] = -trial.residual[i]
    if newton:
        shift = _factor_curvature(trial)
        for i in range(N):
            trial.side[i] = math.sqrt(x[i]) * step[i]
        solve_factored(trial.factor, N, trial.side)
        length = 1.0 + shift
        for i in range(N):
            trial.side[i] *= math.sqrt(x[i])
        for i in range(N):
            for j in range(N):
                step[i] -= trial.slopes[i, j] * trial.side[j]
            length = max(length, abs(step[i]) * max(x[i] / _STRIDE, 0.3))
        for i in range(N):
            step[i] /= length
    else:
        for i in range(N):
            step[i] = min(step[i], math.log(x[i] + _STRIDE) - trial.ln_x[i])
            if x[i] > _STRIDE:
                step[i] = max(step[i], math.log1p(-_STRIDE / x[i]))


@inner_kernel
def _is_known(trial: _Trial, liquids: Floats) -> bool:
    known = False
    for k in range(len(liquids)):
        known = known or distance(trial.ln_x, liquids[k]) < trial.basins[k]
    return known


@spliced_kernel
def _descend(
    work: Workspace,
    medium: Medium,
    is_vapor: bool,
    plane: Floats,
    liquids: Floats,
    to_beat: float,
    enough: float,
    trial: _Trial,
) -> float:
    """Go from ``trial.attempt`` down to a minimum, left in ``trial.ln_x``, and return its D.

    A minimum that is one of the ``liquids``, clearly above ``to_beat`` or below ``enough`` is left
    unfinished.
    """
    N, D, length, worst = len(plane), math.inf, 1.0, math.inf
    # Newton's step costs more beside a substitution, the more components there are.
    slow = N / (N + 10.0)
    for count in range(_MAX_STEPS):
        normalize(trial.attempt)
        set_potentials(work, medium, is_vapor, trial.attempt, trial.x, trial.residual)
        reached, size = 0.0, 1.0
        for i in range(N):
            reached += trial.x[i] * (trial.residual[i] - plane[i])
            size += trial.x[i] * (abs(plane[i]) + abs(medium.ln_phi0[i]))
        if reached > D + NOISE * size:
            length *= 0.3
        else:
            D, length, before, worst = reached, 1.0, worst, 0.0
            for i in range(N):
                trial.ln_x[i] = trial.attempt[i]
                trial.residual[i] -= plane[i] + D
                worst = max(worst, abs(trial.residual[i]))
            if worst < _STATIONARY or (worst < 1e-4 and to_beat + 1e-3 < D):
                return D
            if worst < _CLOSE and enough > D:
                return D
            if not is_vapor and D > -NOISE and _is_known(trial, liquids):
                return max(D, 0.0)
            newton = (
                worst < _CLOSE
                or slow * before < worst < 1.0
                or (count % 8 == 7 and worst > slow * before)
            )
            if newton:
                set_slopes(work, medium, is_vapor, trial.x, trial.slopes)
            _set_step(trial, newton)
        for i in range(N):
            trial.attempt[i] = trial.ln_x[i] + length * trial.step[i]
    raise ConvergenceError("the tangent-plane test did not converge")


@inner_kernel
def _set_softest(trial: _Trial) -> float:
    """Put the direction of least curvature in ``trial.side``, and return that curvature."""
    N, length = len(trial.x), 1.0
    shift = _factor_curvature(trial)
    for i in range(N):
        trial.side[i] = math.sin(1.0 + 2.4 * i)  # any vector without a pattern
    for _ in range(8):
        solve_factored(trial.factor, N, trial.side)
        length = 0.0
        for i in range(N):
            length += trial.side[i] * trial.side[i]
        length = math.sqrt(length)
        for i in range(N):
            trial.side[i] /= length
    return 1.0 / length - shift


@inner_kernel
def _set_far_starts(
    plane: Floats, ln_phi0: Floats, ln_z: Floats, liquids: Floats, starts: Floats
) -> int:
    """After the vapor's row: the ideal liquid, the feed, each pure liquid, and between liquids."""
    N = len(plane)
    for i in range(N):
        starts[1, i], starts[2, i] = plane[i] - ln_phi0[i], ln_z[i]
        for j in range(N):
            starts[3 + j, i] = 0.0 if i == j else _LN_TRACE
    count = 3 + N
    for k in range(len(liquids)):
        for other in range(k):
            for i in range(N):
                between = math.exp(liquids[k, i]) + math.exp(liquids[other, i])
                starts[count, i] = math.log(between + 1e-100)
            count += 1
    return count


@inner_kernel
def _add_near_starts(trial: _Trial, starts: Floats, count: int) -> int:
    """Starts on both sides of a liquid, along its softest direction."""
    for step in _SOFT_STEPS:
        for i in range(len(trial.x)):
            root = math.sqrt(trial.x[i])
            moved = max(root + 0.5 * step * trial.side[i], 0.2 * root)
            starts[count, i] = 2.0 * math.log(moved + 1e-100)
        count += 1
    return count


@kernel
def lowest_trial(
    work: Workspace,
    medium: Medium,
    plane: Floats,
    liquids: Floats,
    try_vapor: bool,
    tries: int,
    hint: Floats,
    enough: float,
) -> tuple[float, bool, Floats]:
    """The lowest D found, whether it is a vapor's, and its ln x.

    ``liquids`` holds ln x of the liquids on the plane. ``hint``, unless it is empty, is the first
    trial liquid. The search ends once D is below ``enough``. A vapor that is far from forming is
    left ideal: it may lie far past the virial range, where D is too steep to minimize.
    """
    N, K, try_liquids = len(plane), len(liquids), tries == ALL_LIQUIDS
    v, m = np.empty((6, N)), np.empty((3, N + 1, N + 1))
    trial = _Trial(v[0], v[1], v[2], v[3], v[4], v[5], m[0], m[1], m[2], np.empty(K))
    starts = np.empty((4 + N + K * (K + len(_SOFT_STEPS)), N))
    count = _set_far_starts(plane, medium.ln_phi0, medium.ln_z, liquids, starts)
    for i in range(len(hint)):
        starts[count, i], starts[1, i] = starts[1, i], hint[i]
    count += min(len(hint), 1)
    for k in range(K if try_liquids else 0):
        set_potentials(work, medium, False, liquids[k], trial.x, trial.residual)
        set_slopes(work, medium, False, trial.x, trial.slopes)
        curvature = _set_softest(trial)
        trial.basins[k] = 1e-3 + 0.1 * min(max(curvature, 0.0), 1.0)
        if curvature < _SOFT:
            count = _add_near_starts(trial, starts, count)

    lowest, is_vapor, ln_x = math.inf, False, np.empty(N)
    if try_vapor:
        D = set_ideal_vapor(medium.terms, medium.P, plane, starts[0])
        if D > _NO_VAPOR:
            normalize(starts[0])
            lowest, is_vapor, try_vapor = D, True, False
            for i in range(N):
                ln_x[i] = starts[0, i]
    for start in range(0 if try_vapor else 1, count if try_liquids else 1 + tries):
        for i in range(N):
            trial.attempt[i] = starts[start, i]
        to_beat = min(lowest, 0.0) if K and try_liquids else lowest
        D = _descend(work, medium, start == 0, plane, liquids, to_beat, enough, trial)
        if lowest > D:
            lowest, is_vapor = D, start == 0
            for i in range(N):
                ln_x[i] = trial.ln_x[i]
        if lowest < enough:
            break
    return lowest, is_vapor, ln_x
