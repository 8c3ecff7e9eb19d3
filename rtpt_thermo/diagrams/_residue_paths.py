"""Follows a boiling ternary liquid, forward or back, to the point at which it rests.

The equation is d ln x/dξ = 1 − K, so that a trace keeps its digits. It is stiff wherever one
direction settles long before the other, as it does along a tie line.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.integrate import LSODA

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo.diagrams._boiler import LN_ABSENT, Boiler
from rtpt_thermo.diagrams._topology import RestPoint

COMPONENTS = (0, 1, 2)
_FORWARD, _BACK = 1.0, -1.0
_TOLERANCE = 2e-4  # in ln x, over a step; more for a trace
_ARRIVED = 0.02  # in √x; less where two singular points are close
_OFF_SADDLE = 0.02  # in ln x. The curve that leaves a saddle draws its neighbours in.
_TRACE = 1e-4  # of the third component in the vapor or the liquid, beside a binary saddle
_CLOSEST, _FURTHEST = 0.004, 0.025  # between two points of a curve
_MAX_STEPS, _LONGEST_TIME = 5000, 1e12


@dataclass(frozen=True, eq=False)
class ResidueCurve:
    """n bubble points, in the order in which a liquid passes them as it boils away.

    Attributes:
        Ts: Temperatures in K, (n,).
        Ps: Pressures in Pa, (n,).
        xs: Mole fractions of all the liquid together, (n, 3).
        ys: Mole fractions of the vapor, (n, 3).
        start: The index, among the map's ``singular_points``, of its first point.
        end: That of its last.
    """

    Ts: Floats
    Ps: Floats
    xs: Floats
    ys: Floats
    start: int
    end: int


class Paths:
    """The curves among these rest points, which must be all that there are."""

    def __init__(self, boil: Boiler, points: list[RestPoint]) -> None:
        self._boil, self._points = boil, points
        self._last_T: float | None = None
        self._roots = np.sqrt([point.xs for point in points])
        apart = np.linalg.norm(self._roots[:, None] - self._roots, axis=2) + np.eye(len(points))
        self._reaches = np.minimum(_ARRIVED, 0.2 * apart.min(axis=1))
        self._inflows = np.array([point.inflows(COMPONENTS) for point in points])

    def through(self, xs: Floats) -> ResidueCurve:
        """The curve that passes this liquid."""
        (before, start), (after, end) = (self._follow(xs, way) for way in (_BACK, _FORWARD))
        return self._curve(start, [*before[::-1], xs, *after], end)

    def boundaries(self) -> list[ResidueCurve]:
        """The curves that meet a saddle from within the triangle."""
        found = []
        for k in np.flatnonzero(self._inflows == 1).tolist():
            for xs, way in self._branches(self._points[k]):
                path, node = self._follow(xs, way)
                ahead = way == _FORWARD
                found.append(
                    self._curve(k, path, node) if ahead else self._curve(node, path[::-1], k)
                )
        return found

    def _branches(self, saddle: RestPoint) -> list[tuple[Floats, float]]:
        """A liquid on each such curve, and the way that leads from the saddle."""
        absent = saddle.xs == 0.0
        if absent.sum() == 2:
            return []
        if absent.any():
            ln_K = float(saddle.ln_Ks[absent][0])
            xs = saddle.xs + absent * _TRACE * math.exp(-max(ln_K, 0.0))
            return [(xs, _BACK if ln_K > 0.0 else _FORWARD)]
        rates, directions = np.linalg.eig(self._boil.jacobian(saddle.xs, saddle.T))
        return [
            (saddle.xs * np.exp(side * np.append(0.0, direction)), math.copysign(1.0, rate))
            for rate, direction in zip(rates.real, directions.real.T, strict=True)
            for side in (-_OFF_SADDLE, _OFF_SADDLE)
        ]

    def _follow(self, xs: Floats, way: float) -> tuple[list[Floats], int]:
        """The liquids after ``xs``, and the index of the point that they lead to."""

        def rates(_: float, ln_xs: Floats) -> Floats:
            zs = _fractions(ln_xs)
            split = self._boil(zs, self._last_T)
            self._last_T = split.T
            moves: Floats = way * (1.0 - np.exp(split.ln_xs[split.vapor]) / zs)
            return moves

        solver = LSODA(rates, 0.0, np.log(xs), _LONGEST_TIME, rtol=_TOLERANCE, atol=_TOLERANCE)
        path, attracting = [xs], self._inflows == (2 if way == _FORWARD else 0)
        for _ in range(_MAX_STEPS):
            solver.step()
            if solver.status == "failed":
                break
            _extend(path, solver, solver.t_old, solver.t)
            near = (
                np.linalg.norm(self._roots - np.sqrt(_fractions(solver.y)), axis=1) < self._reaches
            )
            # In a symmetric mixture, a curve can lead from one saddle to another.
            if (reached := near & (attracting | (solver.status == "finished"))).any():
                return path[1:], int(reached.argmax())
            if solver.status == "finished":
                break
        raise ConvergenceError(f"the residue curve through {xs.round(6).tolist()} found no end")

    def _curve(self, start: int, path: list[Floats], end: int) -> ResidueCurve:
        first, last = self._points[start], self._points[end]
        rows = [(first.T, first.P, first.xs, first.xs)]
        for xs in path:
            split, ys, _ = self._boil.phases(xs, rows[-1][0])
            rows.append((split.T, split.P, xs, ys))
        Ts, Ps, xs, ys = map(np.array, zip(*rows, (last.T, last.P, last.xs, last.xs), strict=True))
        return ResidueCurve(Ts, Ps, xs, ys, start, end)


def _fractions(ln_xs: Floats) -> Floats:
    xs = np.exp(np.maximum(ln_xs - ln_xs.max(), LN_ABSENT))
    return np.asarray(xs / xs.sum())


def _extend(path: list[Floats], solver: LSODA, since: float, until: float) -> None:
    """Add points of the solver's last step, neither crowded nor too far apart to draw."""
    xs, middle = _fractions(solver.dense_output()(until)), 0.5 * (since + until)
    distance = np.linalg.norm(xs - path[-1])
    if distance > _FURTHEST and since < middle < until:
        _extend(path, solver, since, middle)
        _extend(path, solver, middle, until)
    elif distance > _CLOSEST:
        path.append(xs)
