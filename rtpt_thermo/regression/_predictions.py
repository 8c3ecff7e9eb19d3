"""What the model says at measured points: the inner loop of every fit."""

import math
from typing import NamedTuple

import numpy as np
from fluids.constants import R
from numpy.typing import ArrayLike

from rtpt_thermo._arrays import Floats, Integers, Records
from rtpt_thermo._jit import kernel
from rtpt_thermo.activity._excess import set_gradient, set_temperature
from rtpt_thermo.activity._workspace import ACCEPTOR, new_workspace
from rtpt_thermo.equilibrium._binodal import (
    ANCHOR_LENGTH,
    CENTRE,
    distance_from_binodal,
    evaluate,
    find_gap,
    find_least_stable,
    gap_near,
)
from rtpt_thermo.equilibrium._bubble_point import set_vapor

# The kinds of point, and what column 0 of a prediction holds for each.
BUBBLE = 0  # ln(bubble pressure/measured pressure); the vapor's mole fractions follow
ENTHALPY = 1  # H^E, J/mol
DILUTE = 2  # ln γ of the component that is absent
FREE_SITES = 3  # X^A of the first component
BRANCH = 4  # binary: distance from the binodal; the gap's centre and squared half-width follow
STABILITY = 5  # binary: the lowest stability at this temperature


class Points(NamedTuple):
    """n points of one mixture. They are fastest sorted by kind and temperature."""

    kinds: Integers
    Ts: Floats
    xs: Floats
    vapors: Floats  # (n, 2, N), for BUBBLE: from ``System.frozen_vapors``
    anchors: Floats  # (n, ANCHOR_LENGTH), written by ``predict``


def new_points(kinds: ArrayLike, Ts: ArrayLike, xs: Floats) -> Points:
    """Points with arrays of their own; a scalar stands for every row of ``xs``."""
    n = len(xs)
    return Points(
        np.full(n, kinds, np.int64),
        np.full(n, Ts, float),
        np.array(xs, float, order="C"),
        np.stack([np.ones(xs.shape), np.zeros(xs.shape)], axis=1),
        np.zeros((n, ANCHOR_LENGTH)),
    )


@kernel
def predict(components: Records, pairs: Records, points: Points, anchored: bool) -> Floats:
    """Predictions, (n, N + 1).

    With ``anchored``, the parameters are a tiny step from those of the last call without it, and
    gaps are not searched for again: that is the call to take differences of.
    """
    N = len(components)
    kinds, Ts, xs, vapors, anchors = points
    out = np.zeros((len(kinds), N + 1))
    work = new_workspace(components, pairs)
    gradient, scratch = np.empty(N + 1), np.empty((5, 3))
    for row in range(len(kinds)):
        kind, T, x, anchor = kinds[row], Ts[row], xs[row], anchors[row]
        new_T = row == 0 or Ts[row - 1] != T
        if new_T:
            set_temperature(work, T)
        if kind == BRANCH:
            follows = row > 0 and kinds[row - 1] == BRANCH
            if not anchored:
                for k in range(ANCHOR_LENGTH):
                    anchor[k] = anchors[row - 1, k] if follows else 0.0
                if new_T or not follows:
                    find_gap(work, scratch, anchor)
            if new_T or not follows:
                out[row, 1], out[row, 2] = gap_near(work, scratch, anchor)
            else:
                out[row, 1], out[row, 2] = out[row - 1, 1], out[row - 1, 2]
            out[row, 0] = distance_from_binodal(math.log(x[0] / x[1]), out[row, 1], out[row, 2])
        elif kind == STABILITY:
            if not anchored:
                find_least_stable(work, scratch, anchor)
            out[row, 0] = evaluate(work, anchor[CENTRE], scratch, True)[2]
        else:
            set_gradient(work, x, gradient)
            if kind == BUBBLE:
                out[row, 0] = math.log(
                    set_vapor(x, gradient, vapors[row, 0], vapors[row], out[row, 1:])
                )
            elif kind == ENTHALPY:
                out[row, 0] = -R * T * T * gradient[N]
            elif kind == DILUTE:
                for i in range(N):
                    if x[i] == 0.0:
                        out[row, 0] = gradient[i]
            else:
                out[row, 0] = work.local[0]["free"][ACCEPTOR] / components[0]["acceptors"]
    return out
