"""The kernel that finds a dew drop, or the ends of a tie line, from a guess.

Both are roots of one equation in N logarithms. For a tie line they are ln K = ln(x''/x'), and the
feed may lie on the line's extension. For a dew point they are the drop's ln γ.
"""

import math

import numpy as np

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._jit import inner_kernel, kernel
from rtpt_thermo._linear import solve_in_place
from rtpt_thermo.activity._excess import set_gradient, set_temperature
from rtpt_thermo.activity._workspace import Workspace, new_workspace

_SUBSTITUTIONS = 4  # before Newton's method, which alone may find an unstable root
_MOST_ITERATIONS = 60
_TOLERANCE = 1e-11
_STEP = 1e-7
_TRIVIAL = 0.03  # two liquids whose ln K are all below this are one


@inner_kernel
def _divide(z: Floats, ln_Ks: Floats, liquids: Floats) -> bool:
    """Rachford and Rice's balance, with any phase fraction that leaves both liquids positive."""
    low, high, Ks = -math.inf, math.inf, liquids[1]
    for i in range(len(z)):
        Ks[i] = math.exp(ln_Ks[i])
        if z[i] > 0.0 and Ks[i] > 1.0:
            low = max(low, (Ks[i] * z[i] - 1.0) / (Ks[i] - 1.0))
        elif z[i] > 0.0 and Ks[i] < 1.0:
            high = min(high, (1.0 - z[i]) / (1.0 - Ks[i]))
    if not math.isfinite(high - low):
        return False
    beta = 0.5 * (low + high)
    for _ in range(100):
        balance = slope = 0.0
        for i in range(len(z)):
            if z[i] > 0.0:
                term = (Ks[i] - 1.0) / (1.0 + beta * (Ks[i] - 1.0))
                balance, slope = balance + z[i] * term, slope + z[i] * term * term
        low, high = (beta, high) if balance > 0.0 else (low, beta)
        step = balance / slope
        beta = beta + step if low <= beta + step <= high else 0.5 * (low + high)
        if abs(step) < 1e-12:
            break
    for i in range(len(z)):
        liquids[0, i] = z[i] / (1.0 + beta * (Ks[i] - 1.0)) if z[i] > 0.0 else 0.0
        liquids[1, i] *= liquids[0, i]
    return True


@kernel
def _mismatch(
    work: Workspace, z: Floats, dew: bool, logs: Floats, liquids: Floats, out: Floats
) -> float:
    """Fill ``liquids`` and ``out[0]``, the substitution's step; return that step's size."""
    N = len(z)
    for i in range(N):
        liquids[0, i], out[0, i] = z[i] * math.exp(-logs[i]), -logs[i]
    if not dew and not _divide(z, logs, liquids):
        return math.inf
    for phase in range(1 if dew else 2):
        total = 0.0
        for i in range(N):
            total += liquids[phase, i]
        for i in range(N):
            liquids[phase, i] /= total
        set_gradient(work, liquids[phase], out[1])
        for i in range(N):
            out[0, i] += out[1, i] * (1 - 2 * phase)
    size = 0.0
    for i in range(N):
        size = max(size, abs(out[0, i]))
    return size


@kernel
def coexist(
    components: Records, pairs: Records, Ts: Floats, zs: Floats, dew: bool, logs: Floats
) -> Floats:
    """The liquids, (n, 2, N), or NaN where there are none. ``logs`` goes from guess to root.

    For a dew point, a row of ``zs`` is y/volatility, and only the first liquid has a meaning.
    """
    n, N = zs.shape
    work = new_workspace(components, pairs)
    liquids, spare = np.zeros((n, 2, N)), np.empty((2, N))
    step, shifted, system = np.empty((2, N + 1)), np.empty((2, N + 1)), np.empty((N, N + 1))
    for row in range(n):
        if row == 0 or Ts[row] != Ts[row - 1]:
            set_temperature(work, Ts[row])
        z, u, size, widest = zs[row], logs[row], math.inf, 0.0
        for iteration in range(_MOST_ITERATIONS):
            size, widest = _mismatch(work, z, dew, u, liquids[row], step), 0.0
            for i in range(N):
                widest = max(widest, abs(u[i]))
            if not _TOLERANCE < size < math.inf or (widest < _TRIVIAL and not dew):
                break
            newton = iteration >= _SUBSTITUTIONS or size < 1e-3
            for j in range(N if newton else 0):
                u[j] += _STEP
                _mismatch(work, z, dew, u, spare, shifted)
                u[j] -= _STEP
                for i in range(N):
                    system[i, j] = (step[0, i] - shifted[0, i]) / _STEP
                system[j, N] = step[0, j]
            newton = newton and solve_in_place(system, N, 1)
            # Substitution lowers the Gibbs energy; a Newton step against it heads for a saddle.
            along = length = 0.0
            for i in range(N if newton else 0):
                share = liquids[row, 0, i] * (1.0 if dew else liquids[row, 1, i] / (z[i] + 1e-300))
                along += share * system[i, N] * step[0, i]
                length = max(length, abs(system[i, N]))
            if not (newton and (along > 0.0 or size < 1e-6)):
                length = size
                for i in range(N):
                    system[i, N] = step[0, i]
            damping = min(1.0, (1.0 if dew else 0.5 * widest) / length)
            for i in range(N):
                u[i] += damping * system[i, N]
        if not size <= _TOLERANCE or (widest < _TRIVIAL and not dew):
            for i in range(N):
                liquids[row, 0, i] = liquids[row, 1, i] = math.nan
    return liquids
