"""Linear least squares that discounts outliers."""

from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats

_WIDTH = 2.0  # in standard uncertainties


class Rows(NamedTuple):
    """Equations ``design @ x = targets``, each with its uncertainty and its share of a vote."""

    design: Floats
    targets: Floats
    sigmas: Floats
    shares: Floats | float = 1.0
    may_be_wrong: bool = True


def solve_robustly(blocks: list[Rows], start: Floats | None = None) -> Floats:
    """The x with the least Cauchy loss.

    Without a ``start`` it first minimizes a convex loss, so that no outlier decides the basin.
    """
    return robust_solution(blocks, start)[0]


def robust_solution(blocks: list[Rows], start: Floats | None = None) -> tuple[Floats, Floats]:
    """The x of ``solve_robustly``, and the inverse of its covariance."""
    design = np.concatenate([rows.design / rows.sigmas[:, None] for rows in blocks])
    targets = np.concatenate([rows.targets / rows.sigmas for rows in blocks])
    shares = np.concatenate([np.full(len(rows.targets), rows.shares) for rows in blocks])
    robust = np.concatenate([np.full(len(rows.targets), rows.may_be_wrong) for rows in blocks])
    powers = ([] if start is not None else [0.0] + [0.5] * 8) + [1.0] * 5
    x = np.zeros(design.shape[1]) if start is None else start
    for power in powers:
        excess = 1.0 + robust * ((design @ x - targets) / _WIDTH) ** 2
        weighted = design.T * (shares / excess**power)
        x = np.linalg.solve(weighted @ design, weighted @ targets)
    return x, weighted @ design
