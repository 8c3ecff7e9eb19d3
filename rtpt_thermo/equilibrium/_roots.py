"""Roots of a rising function whose every value costs a flash.

scipy's solvers return only the root. A flash needs the states at both ends of the last bracket,
because the function may jump there.
"""

from collections.abc import Callable
from typing import NamedTuple

from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo.equilibrium._feed import Split

_MAX_STEPS = 200


class Point(NamedTuple):
    """A state, its place ``s`` along the search, and by how much it misses the specification."""

    s: float
    error: float
    split: Split


Bracket = tuple[Point, Point]  # below and above the root; the same point twice once it is found
Evaluate = Callable[[float, Split | None], Point]  # from a place and a state nearby


def enclose(
    evaluate: Evaluate,
    point: Point,
    slope: float,
    stride: float,
    bounds: tuple[float, float],
    tolerance: float,
) -> Bracket | None:
    """Take secant steps of at most ``stride`` until the root is met or passed; None at a bound."""
    for count in range(_MAX_STEPS):
        if abs(point.error) <= tolerance:
            return point, point
        if point.s == bounds[1 if point.error < 0.0 else 0]:
            return None
        step = -point.error / slope * 2.0 ** max(count - 6, 0)
        s = min(max(point.s + min(max(step, -stride), stride), bounds[0]), bounds[1])
        last, point = point, evaluate(s, point.split)
        if last.error * point.error < 0.0:
            return (last, point) if last.error < 0.0 else (point, last)
        if (point.error - last.error) * (point.s - last.s) > 0.0:
            slope = (point.error - last.error) / (point.s - last.s)
    raise ConvergenceError("the search found no state on the far side of the specification")


def narrow(
    evaluate: Evaluate,
    bracket: Bracket,
    tolerance: float,
    give_up: Callable[[Point, Point], bool] = lambda low, high: False,
) -> Bracket:
    """Shrink a bracket by secant steps, bisecting when they stall, as Dekker did.

    It ends at the root, when ``give_up`` says so, or when it is as narrow as rounding allows.
    """
    low, high = bracket
    newest, before = sorted(bracket, key=lambda point: abs(point.error))
    steps = [2.0 * abs(high.s - low.s)] * 2
    for _ in range(_MAX_STEPS):
        best = low if -low.error < high.error else high
        if abs(best.error) <= tolerance:
            return best, best
        if abs(high.s - low.s) <= 1e-14 * abs(best.s) + 1e-18 or give_up(low, high):
            return low, high
        s = middle = 0.5 * (low.s + high.s)
        if newest.error != before.error:
            s = newest.s - newest.error * (newest.s - before.s) / (newest.error - before.error)
        if (s - low.s) * (s - high.s) >= 0.0 or abs(s - newest.s) >= 0.5 * steps[-2]:
            s = middle
        steps.append(abs(s - newest.s))
        before, newest = newest, evaluate(s, best.split)
        low, high = (newest, high) if newest.error < 0.0 else (low, newest)
    raise ConvergenceError("the search for the specified state did not converge")
