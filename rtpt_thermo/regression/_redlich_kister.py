"""The Redlich-Kister coefficients of V^E from several studies, by robust linear least squares.

A study's points scatter about its own curve, and that curve is off the true one by a smooth error.
Both errors have heavy tails, so neither a misprint nor one long wrong series decides the result.
Volumes are in cm³/mol, and a pair's coefficients have the shape ``SHAPE``: a_k, and then b_k.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.parameters._layout import VOLUME_T, VOLUME_TERMS
from rtpt_thermo.parameters._records import ExcessVolume

SHAPE = (2, VOLUME_TERMS)

# The usual size of each coefficient, and of a study's error in it, beside that of a_0.
_SIZES = np.outer([1.0, 0.01], [1.0, 0.5, 0.25, 0.12, 0.08, 0.05]).ravel()
_LEAST_WIDTH = 0.3  # of the prior on a_0
_STUDY_ERROR, _STUDY_SHARE = 0.04, 0.02  # in a_0: absolute, and relative to the study's size
_LEAST_SCATTER = 0.002
_ROUNDS = 6


def terms(Ts: Floats, x_i: Floats, x_j: Floats) -> Floats:
    """What each coefficient of the pair i, j adds to V^E at each point, (n, 12)."""
    shapes = (x_i * x_j)[:, None] * np.vander(x_i - x_j, VOLUME_TERMS, increasing=True)
    return np.hstack([shapes, shapes * (Ts - VOLUME_T)[:, None]])


class Study(NamedTuple):
    """What a study tells of the coefficients: its normal equations, and the size of its V^E as
    a value of a_0. Its ``weight`` divides the variance of its smooth error."""

    information: Floats
    evidence: Floats
    size: float
    weight: float = 1.0


def study_of(design: Floats, VEs: Floats, weights: Floats | float = 1.0) -> Study:
    """One study. ``design`` has the ``terms`` of one pair, or of several side by side."""
    levels = design[:, :: len(_SIZES)].sum(axis=1)
    size = float(np.abs(VEs).sum() / levels.sum())
    prior = np.diag((np.resize(_SIZES, design.shape[1]) * (_LEAST_WIDTH + size)) ** -2.0)
    scatter = _LEAST_SCATTER + 0.005 * size
    precisions = np.full(len(VEs), scatter**-2)
    for _ in range(_ROUNDS):
        weighted = design.T * precisions
        spread = np.linalg.solve(weighted @ design + prior, weighted)
        # The miss of a curve that leaves the point out, shrunk by that curve's own uncertainty.
        leverages = np.einsum("pk,kp->p", design, spread)
        misses = (design @ (spread @ VEs) - VEs) / np.sqrt(1.0 - leverages)
        scatter = np.hypot(_LEAST_SCATTER, 1.5 * np.median(np.abs(misses)))
        precisions = 1.0 / (scatter**2 + (misses / 3.0) ** 2)
    weighted = design.T * (precisions * weights)
    return Study(weighted @ design, weighted @ VEs, size)


class Estimate(NamedTuple):
    """Coefficients, flat, with their covariance."""

    coefficients: Floats
    covariance: Floats


def combined(studies: Sequence[Study], expected: Floats) -> Estimate:
    """The coefficients that the studies agree on; where they say nothing, the ``expected``."""
    sizes, size = np.resize(_SIZES, len(expected)), np.median([study.size for study in studies])
    prior = np.diag((sizes * (_LEAST_WIDTH + size)) ** -2.0)
    usual = (sizes * (_STUDY_ERROR + _STUDY_SHARE * size)) ** 2
    informations = np.array([study.information for study in studies])
    evidences = np.array([study.evidence for study in studies])[:, :, None]
    variances = trusted = usual / np.array([[study.weight] for study in studies])
    for _ in range(1 if len(studies) == 1 else 2 * _ROUNDS):
        blurs = np.linalg.inv(np.eye(len(sizes)) + informations * variances[:, None, :])
        told, pulls = blurs @ informations, (blurs @ evidences)[:, :, 0]
        covariance = np.linalg.inv(prior + told.sum(axis=0))
        coefficients = covariance @ (prior @ expected + pulls.sum(axis=0))
        errors = variances * (pulls - told @ coefficients)
        variances = trusted * (1.0 + (errors**2 / usual).sum(axis=1, keepdims=True) / 8.0)
    return Estimate(coefficients, covariance)


def record_of(estimate: Estimate, Ts: Floats, **provenance: Any) -> ExcessVolume:
    """One pair's record, without the digits that no fit means; ``Ts`` are those of its points."""
    a, b = estimate.coefficients.reshape(SHAPE)
    low, high, half = math.floor(Ts.min()), math.ceil(Ts.max()), np.array([0.5])
    (middle,) = terms(half * (low + high), half, half)
    return ExcessVolume(
        a_cm3_mol=tuple(np.trim_zeros(np.round(a, 4) + 0.0, "b").tolist()),
        b_cm3_mol_K=tuple(np.trim_zeros(np.round(b, 5) + 0.0, "b").tolist()),
        standard_error_cm3_mol=float(f"{math.sqrt(middle @ estimate.covariance @ middle):.2g}"),
        T_range_K=(low, high),
        **provenance,
    )
