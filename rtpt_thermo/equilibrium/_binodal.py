"""A binary's miscibility gap, in a form that a fit can differentiate.

Compositions are logits, u = ln(x1/x2). The *stability* s = d ln(a1/a2)/du is 1 in an ideal
solution, and negative where a liquid is unstable. A gap is given by its centre and its squared
half-width, which passes smoothly through zero at a critical point and is negative beyond it.
So a fit that has lost a gap is still drawn toward it.
"""

import math

import numpy as np
from scipy.special import expit

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo._jit import inner_kernel, kernel
from rtpt_thermo.activity._excess import set_gradient, set_hessian, set_temperature
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.activity._workspace import Workspace, new_workspace

# An anchor holds what a small change of parameters leaves alone: both liquids and their
# stabilities, or else the least stable composition and the stability's curvature there.
ANCHOR_LENGTH = 5
SPLIT, LOW, HIGH, LOW_STABILITY, HIGH_STABILITY = range(ANCHOR_LENGTH)
CENTRE, CURVATURE = LOW, HIGH

_SCAN = (-7.0, -5.0, -3.8, -2.9, -2.2, -1.6, -1.0, -0.5, 0.0)  # and their negatives
_NARROWEST = 0.05  # a half-width below which the parabola is better than Newton's answer


@kernel
def evaluate(
    work: Workspace, u: float, scratch: Floats, curved: bool
) -> tuple[float, float, float]:
    """ln a1, ln a2 and, if ``curved``, the stability. ``scratch`` has shape (5, 3)."""
    x, gradient, hessian = scratch[3, :2], scratch[4], scratch[:3]
    x[0], x[1] = 1.0 / (1.0 + math.exp(-u)), 1.0 / (1.0 + math.exp(u))
    set_gradient(work, x, gradient)
    stability = 0.0
    if curved:
        set_hessian(work, x, hessian)
        stability = 1.0 + x[0] * x[1] * (hessian[0, 0] - 2.0 * hessian[0, 1] + hessian[1, 1])
    return math.log(x[0]) + gradient[0], math.log(x[1]) + gradient[1], stability


@kernel
def find_least_stable(work: Workspace, scratch: Floats, anchor: Floats) -> float:
    """The lowest stability; ``anchor`` gets its place and curvature."""
    centre, lowest = 0.0, math.inf
    for k in range(2 * len(_SCAN) - 1):
        u = _SCAN[k] if k < len(_SCAN) else -_SCAN[k - len(_SCAN)]
        stability = evaluate(work, u, scratch, True)[2]
        if stability < lowest:
            centre, lowest = u, stability
    curvature = 0.0
    for reach in (0.4, 0.1):
        before = evaluate(work, centre - reach, scratch, True)[2]
        after = evaluate(work, centre + reach, scratch, True)[2]
        curvature = max((before + after - 2.0 * lowest) / (2.0 * reach * reach), 0.02)
        centre += min(max((before - after) / (4.0 * reach * curvature), -0.5), 0.5)
        lowest = evaluate(work, centre, scratch, True)[2]
    anchor[SPLIT], anchor[CENTRE], anchor[CURVATURE] = 0.0, centre, curvature
    return lowest


@inner_kernel
def _newton_step(anchor: Floats, gap_1: float, gap_2: float) -> tuple[float, float]:
    """The moves of both liquids that remove these differences (low less high) of ln a1, ln a2."""
    low, high = 1.0 / (1.0 + math.exp(-anchor[LOW])), 1.0 / (1.0 + math.exp(-anchor[HIGH]))
    move_low = -(high * gap_1 + (1.0 - high) * gap_2) / ((high - low) * anchor[LOW_STABILITY])
    move_high = -(low * gap_1 + (1.0 - low) * gap_2) / ((high - low) * anchor[HIGH_STABILITY])
    return move_low, move_high


@kernel
def _converge(work: Workspace, scratch: Floats, anchor: Floats, narrowest: float) -> bool:
    """Newton's method on both liquids, each kept to its own stable side."""
    for _ in range(60):
        low_1, low_2, anchor[LOW_STABILITY] = evaluate(work, anchor[LOW], scratch, True)
        high_1, high_2, anchor[HIGH_STABILITY] = evaluate(work, anchor[HIGH], scratch, True)
        width = anchor[HIGH] - anchor[LOW]
        if width < narrowest:
            return False
        if anchor[LOW_STABILITY] <= 0.0 or anchor[HIGH_STABILITY] <= 0.0:
            anchor[LOW] -= 0.2 * width * (anchor[LOW_STABILITY] <= 0.0)
            anchor[HIGH] += 0.2 * width * (anchor[HIGH_STABILITY] <= 0.0)
            continue
        move_low, move_high = _newton_step(anchor, low_1 - high_1, low_2 - high_2)
        anchor[LOW] += min(max(move_low, -width), 0.2 * width)
        anchor[HIGH] += min(max(move_high, -0.2 * width), width)
        if max(abs(move_low), abs(move_high)) < 1e-7:
            anchor[SPLIT] = 1.0
            return True
        if max(-anchor[LOW], anchor[HIGH]) > 200.0:
            return False
    return False


@kernel
def find_gap(work: Workspace, scratch: Floats, anchor: Floats) -> None:
    """Set the anchor, starting from the gap that it holds, if any."""
    if anchor[SPLIT] and _converge(work, scratch, anchor, _NARROWEST):
        return
    lowest = find_least_stable(work, scratch, anchor)
    centre, squared = anchor[CENTRE], _parabolic_width(lowest, anchor[CURVATURE])
    if squared > _NARROWEST * _NARROWEST:
        for half_width in (min(math.sqrt(squared), 6.0), 8.0):
            anchor[LOW], anchor[HIGH] = centre - half_width, centre + half_width
            if _converge(work, scratch, anchor, _NARROWEST):
                return
        raise ConvergenceError("the two liquids of a binary were not found")


@inner_kernel
def _parabolic_width(lowest: float, curvature: float) -> float:
    """The squared half-width near a critical point: three times that of the spinodal."""
    return -3.0 * lowest / curvature


@kernel
def gap_near(work: Workspace, scratch: Floats, anchor: Floats) -> tuple[float, float]:
    """The centre and squared half-width, exact to first order in a change since the anchor."""
    if not anchor[SPLIT]:
        lowest = evaluate(work, anchor[CENTRE], scratch, True)[2]
        return anchor[CENTRE], _parabolic_width(lowest, anchor[CURVATURE])
    low_1, low_2, _ = evaluate(work, anchor[LOW], scratch, False)
    high_1, high_2, _ = evaluate(work, anchor[HIGH], scratch, False)
    move_low, move_high = _newton_step(anchor, low_1 - high_1, low_2 - high_2)
    low, high = anchor[LOW] + move_low, anchor[HIGH] + move_high
    return 0.5 * (low + high), 0.25 * (high - low) ** 2


@inner_kernel
def distance_from_binodal(u: float, centre: float, squared_width: float) -> float:
    """How far outside the gap a measured logit lies: zero on either branch, and the difference
    of logits where the gap is wide. It fades near a critical point, which no mean-field model
    has right."""
    offset = (u - centre) ** 2
    return (offset - squared_width) / math.sqrt(2.0 * (offset + max(squared_width, 0.0)) + 1.0)


@kernel
def gap_from(components: Records, pairs: Records, T: float, low: float, high: float) -> Floats:
    """The logits of the two liquids that Newton's method reaches from these, or NaN."""
    work, anchor = new_workspace(components, pairs), np.zeros(ANCHOR_LENGTH)
    set_temperature(work, T)
    anchor[LOW], anchor[HIGH] = low, high
    if not _converge(work, np.empty((5, 3)), anchor, 0.1 * min(high - low, _NARROWEST)):
        anchor[LOW] = anchor[HIGH] = math.nan
    return anchor[LOW : HIGH + 1]


@kernel
def _scan(components: Records, pairs: Records, Ts: Floats, with_gaps: bool) -> Floats:
    """For each temperature, the gap's centre and squared half-width, or the lowest stability."""
    work, scratch = new_workspace(components, pairs), np.empty((5, 3))
    out, anchor = np.zeros((len(Ts), 2)), np.zeros(ANCHOR_LENGTH)
    for row in range(len(Ts)):
        set_temperature(work, Ts[row])
        if with_gaps:
            find_gap(work, scratch, anchor)
            out[row, 0], out[row, 1] = gap_near(work, scratch, anchor)
        else:
            out[row, 0] = find_least_stable(work, scratch, anchor)
    return out


def lowest_stabilities(liquid: Liquid, Ts: Floats) -> Floats:
    """A binary's least stability at each temperature: negative where it splits."""
    return _scan(*liquid, np.array(Ts, float), False)[:, 0]


def binary_gaps(liquid: Liquid, Ts: Floats) -> Floats:
    """x1 of both liquids, (n, 2). Where there is one liquid, both are the least stable x1."""
    distinct, places = np.unique(np.array(Ts, float), return_inverse=True)
    centres, squares = _scan(*liquid, distinct, True)[places].T
    return np.asarray(
        expit(centres[:, None] + np.sqrt(np.maximum(squares, 0.0))[:, None] * [-1, 1])
    )


def settled(liquid: Liquid, Ts: Floats, xs: Floats) -> tuple[Floats, Floats, Floats]:
    """Both liquids that a binary's ``xs`` split into, if they do, and the share of the second."""
    checked = np.unique(np.linspace(Ts.min(), Ts.max(), 3))
    if xs.shape[1] > 2 or lowest_stabilities(liquid, checked).min() > 0.0:
        return xs, xs, np.zeros(len(xs))
    gaps = binary_gaps(liquid, Ts)
    inside = (gaps[:, 0] < xs[:, 0]) & (xs[:, 0] < gaps[:, 1])
    low, high = (np.where(inside[:, None], np.column_stack([x, 1.0 - x]), xs) for x in gaps.T)
    return low, high, (xs - low)[:, 0] / np.where(inside, (high - low)[:, 0], 1.0)
