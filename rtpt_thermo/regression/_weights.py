"""How much each measurement counts: its uncertainty, its share of a set, and the robust loss."""

import math
from collections.abc import Sequence

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.regression._deviations import pooled

VAPOR_FRACTION = 0.01
LIQUID_FRACTION = 0.01  # in a ternary; for a tie line, at x = 1/4 and in proportion to √x
ABSOLUTE_LOG = 0.05
SOLUBILITY = 0.03  # in ln P over a dissolved gas, whose x is small and hard to measure
RELATIVE_XA = 0.05
# Points of one kind share errors, so past this many their worth grows only as the square root.
_PLENTY = 30


def pressure_errors(Ps: Floats) -> Floats:
    """The uncertainty of ln P."""
    return 0.01 + 20.0 / Ps


def heat_errors(heats: Floats) -> Floats:
    """The uncertainty of H^E, J/mol."""
    return 10.0 + 0.01 * np.abs(heats)


def log_errors(logs: Floats) -> Floats:
    """The uncertainty of ln γ∞, and of ln(x1/x2) on a binary's binodal."""
    return ABSOLUTE_LOG + 0.01 * np.abs(logs)


def softened(residuals: Floats) -> tuple[Floats, Floats]:
    """The loss 2 (√(1 + r²) - 1): the factor that turns r into its root, and that root's slope."""
    hyperbola = np.hypot(1.0, residuals)
    factors = np.sqrt(2.0 / (1.0 + hyperbola))
    return factors, 1.0 / (hyperbola * factors)


def point_weights(sets: Sequence[MeasuredSet], weights: Sequence[float]) -> Floats:
    """The user's weights over their mean, and less for each point of a plentiful kind."""
    counts = {key: sum(map(len, pool)) for key, pool in pooled(sets).items()}
    shares = [min(1.0, math.sqrt(_PLENTY / counts[s.CASs, s.kind])) for s in sets]
    lengths = [len(measured) for measured in sets]
    relative = np.divide(weights, np.average(weights, weights=np.multiply(shares, lengths)))
    return np.repeat(relative * shares, lengths)
