"""Roots and minima of a function that has been scanned on a grid."""

from collections.abc import Callable

import numpy as np

from rtpt_thermo._arrays import Floats

Function = Callable[[float], float]


def root(function: Function, low: float, high: float, tolerance: float = 1e-12) -> float:
    """The zero between two places of opposite sign."""
    from scipy.optimize import brentq  # a plain flash starts faster without it

    return float(brentq(function, low, high, xtol=tolerance, maxiter=500))


def minima(
    function: Function, grid: Floats, values: Floats, below: float, above: float = -np.inf
) -> list[tuple[float, float]]:
    """The place and value of each minimum that the scan shows between these two levels."""
    from scipy.optimize import minimize_scalar

    padded = np.concatenate(([np.inf], values, [np.inf]))
    dips = (values < padded[:-2]) & (values <= padded[2:])
    found = []
    for k in np.flatnonzero(dips & (above < values) & (values < below)).tolist():
        bounds = grid[max(k - 1, 0)], grid[min(k + 1, len(grid) - 1)]
        best = minimize_scalar(function, bounds=bounds, method="bounded", options={"xatol": 1e-6})
        found.append((float(best.x), float(best.fun)))
    return found


def with_hidden_crossings(
    function: Function, grid: Floats, values: Floats, near: float
) -> tuple[Floats, Floats]:
    """The scan, with a point wherever the function crosses zero and turns back between two.

    Only turning points that the scan shows within ``near`` of zero are looked into.
    """
    found = []
    for sign in (1.0, -1.0):

        def signed(s: float, sign: float = sign) -> float:
            return sign * function(s)

        turns = minima(signed, grid, sign * values, near, 0.0)
        found += [(s, sign * value) for s, value in turns if value < 0.0]
    places, heights = np.array(sorted([*zip(grid, values, strict=True), *found])).T
    return places, heights
