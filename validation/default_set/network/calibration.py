"""The network's standard errors, fitted to its errors on what it had not seen."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from rtpt_thermo._arrays import Floats
from validation.default_set.network.examples import Examples
from validation.default_set.network.residuals import bubble_points, residuals, with_terms

COVERAGE = 0.683
_LEAST_LEVER = 0.1  # a set that says less than this about a curve's size is not asked
_SHARPNESS, _RIDGE = 10.0, 1e-4


def implied_errors(examples: Examples, kind: str, coefficients: Floats) -> Floats:
    """For each set, the error in ln γ∞ or in the equimolar H^E that would give its mean error.

    It is NaN for a set too near a pure liquid. ``coefficients`` has a row for each pair.
    """
    rows = with_terms(kind, examples.arrays[kind])
    own, x1 = coefficients[examples.pair_numbers(kind)], rows["x1"]
    if kind == "VLE":
        y1 = bubble_points(np, rows, own)[1]
        levers = y1 * (1.0 - x1) ** 2 + (1.0 - y1) * x1**2
    else:
        levers = 4.0 * x1 * (1.0 - x1) if kind == "HE" else np.ones_like(x1)
    error, lever = (
        (rows["share"] * a).sum(axis=1) for a in (np.abs(residuals(np, kind, rows, own)), levers)
    )
    return np.asarray(error / np.where(lever > _LEAST_LEVER, lever, np.nan))


def calibrate(examples: Examples, predictions: Sequence[tuple[Floats, Floats]]) -> Floats:
    """``Network.calibration``, from left-out coefficients and doubts of every pair."""
    rows = []
    for kinds in (("VLE", "gamma_inf"), ("HE",)):
        errors, doubts, weights = [], [], []
        for coefficients, signs in predictions:
            for kind in kinds:
                errors.append(implied_errors(examples, kind, coefficients))
                doubts.append(signs[examples.pair_numbers(kind)])
                weight = examples.arrays[kind]["weight"]
                weights.append(weight / weight.sum())
        rows.append(quantile_line(*map(np.concatenate, (doubts, errors, weights))))
    return np.array(rows)


def quantile_line(doubts: Floats, errors: Floats, weights: Floats) -> Floats:
    """The b for which exp(doubts @ b) exceeds ``COVERAGE`` of the errors; NaN does not count."""
    known = errors > 0.0
    doubts, targets, weights = doubts[known], np.log(errors[known]), weights[known]
    weights = weights / weights.sum()

    def pinball(b: Floats) -> tuple[float, Floats]:
        over = _SHARPNESS * (doubts @ b - targets)
        loss = weights @ (np.logaddexp(0.0, over) - COVERAGE * over) / _SHARPNESS
        slope = (weights * (expit(over) - COVERAGE)) @ doubts
        ridge = _RIDGE * b * (np.arange(len(b)) > 0)  # the first column is the constant
        return float(loss + 0.5 * ridge @ b), slope + ridge

    return np.asarray(minimize(pinball, np.zeros(doubts.shape[1]), jac=True, method="BFGS").x)
