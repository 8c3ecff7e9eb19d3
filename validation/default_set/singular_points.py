"""Azeotropes and critical solution temperatures, as a measured set shows them."""

from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet
from validation.default_set.data import paper_of

_FEWEST_POINTS = 8
_REACH = 0.25  # in x, of the points that place an extreme
_WIDEST_STEP = 0.25  # in x, along a binodal that counts as traced over its top
_LEAST_HEIGHT = 3.0  # K


class Azeotrope(NamedTuple):
    """``x`` is of the first component."""

    x: float
    T: float
    P: float
    paper: str


def _crossing(xs: Floats, ys: Floats) -> float | None:
    """Where a line through the nearest four ln(relative volatility) is zero."""
    changes = np.flatnonzero(np.diff(ys > xs))
    if not len(changes):
        return None
    near = slice(max(changes[0] - 1, 0), changes[0] + 3)
    logs = np.log(ys[near] / xs[near]) - np.log((1.0 - ys[near]) / (1.0 - xs[near]))
    slope, level = np.polyfit(xs[near], logs, 1)
    return float(np.clip(-level / slope, xs[near][0], xs[near][-1]))


def _extreme(xs: Floats, values: Floats) -> float | None:
    """Where a cubic through the points around an inner extreme has its own."""
    inner = [k for k in (values.argmin(), values.argmax()) if xs[0] < xs[k] < xs[-1]]
    near = np.abs(xs - xs[inner[0] if inner else 0]) < _REACH
    if not inner or near.sum() < 5:
        return None
    roots = np.polynomial.Polynomial.fit(xs[near], values[near], 3).deriv().roots().real
    return float(min(roots, key=lambda root: abs(root - xs[inner[0]])))


def azeotrope_of(points: MeasuredSet) -> Azeotrope | None:
    """Where y crosses x in a binary's VLE set; or, without y, where T or P is extreme."""
    usable = np.flatnonzero((points.xs.max(axis=1) < 1.0) & ~(points.ys.max(axis=1) >= 1.0))
    if len(usable) < _FEWEST_POINTS:
        return None
    points = points.subset(usable[np.argsort(points.xs[usable, 0])])
    xs, ys = points.xs[:, 0], points.ys[:, 0]
    varying = points.T if np.ptp(points.T) > 0.5 else points.P
    x = _crossing(xs, ys) if np.isfinite(ys).all() else _extreme(xs, varying)
    if x is None:
        return None
    T, P = (float(np.interp(x, xs, values)) for values in (points.T, points.P))
    return Azeotrope(x, T, P, paper_of(points))


def critical_temperature_of(points: MeasuredSet, *, upper: bool) -> float | None:
    """The top or the bottom of a binary's gap, if the set traces it from one side to the other."""
    xs, Ts = np.concatenate([points.xs[:, 0], points.xs_other[:, 0]]), np.tile(points.T, 2)
    order = np.argsort(xs)[: np.isfinite(xs).sum()]
    heights = Ts[order] if upper else -Ts[order]
    if len(order) < _FEWEST_POINTS or np.diff(xs[order]).max() > _WIDEST_STEP:
        return None
    if max(heights[0], heights[-1]) > heights.max() - _LEAST_HEIGHT:
        return None
    return float(abs(heights.max()))
