"""Fits the Gaussian process of ``rtpt_thermo.prediction._henry``."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import linalg, optimize, sparse

from rtpt_thermo._arrays import Floats
from rtpt_thermo.prediction._henry import (
    GAS_FEATURES,
    SOLVENT_FEATURES,
    Species,
    by_shape,
    covariance_factors,
    shapes,
)
from validation.default_set.data import Pair
from validation.default_set.gases.measured import Limits

START = {
    "gas_lengths": [3.0] * GAS_FEATURES,
    "solvent_lengths": [4.0] * SOLVENT_FEATURES,
    "sizes": [0.25, 0.08, 0.1, 0.15, 0.05, 0.08, 0.05, 0.05, 0.5, 0.3, 0.5],
    "shape_sizes": [1.0, 1.5, 1.0],
    "water_shape_sizes": [1.0, 3.0, 5.0],
}
_DEGREES = 3.0  # of freedom, in Student's distribution of the sources' errors
_LEAST_INFORMATION, _STEP, _MOST_STEPS = 0.1, 1e-5, 25


class Evidence(NamedTuple):
    """What one source says of one pair: ``design @ coefficients = targets``, with unit errors."""

    pair: Pair
    source: str
    design: Floats
    targets: Floats
    T_range: tuple[float, float]


class Curve(NamedTuple):
    """A pair's coefficients of ``shapes``, and their covariance."""

    coefficients: Floats
    covariance: Floats

    def errors(self, Ts: Floats) -> Floats:
        """The standard errors of ln γ∞."""
        return np.asarray(np.sqrt((shapes(Ts) @ self.covariance * shapes(Ts)).sum(axis=1)))


def evidence_of(pair: Pair, source: str, limits: Limits, flory: Floats) -> Evidence:
    """A source's points as at most three equations. A point far from the others counts less."""
    design, values = shapes(limits.Ts), limits.ln_gammas - flory
    columns, errors = np.hstack([10.0 * design, limits.shared_errors]), limits.errors
    for _ in range(4):
        scaled = columns.T / errors**2
        own = np.linalg.solve(scaled @ columns + np.eye(len(scaled)), scaled @ values)
        errors = limits.errors * np.hypot(1.0, (columns @ own - values) / (2.0 * limits.errors))
    noise = np.diag(errors**2) + limits.shared_errors @ limits.shared_errors.T
    scaled = np.linalg.solve(noise, design).T
    strengths, directions = np.linalg.eigh(scaled @ design)
    kept = strengths > min(_LEAST_INFORMATION, 0.5 * strengths.max())
    roots, directions = np.sqrt(strengths[kept]), directions.T[kept]
    T_range = float(limits.Ts.min()), float(limits.Ts.max())
    targets = directions @ scaled @ values / roots
    return Evidence(pair, source, directions * roots[:, None], targets, T_range)


class Process:
    """The process over some pairs, given the features of the gases and of the solvents."""

    def __init__(self, pairs: Sequence[Pair], features: Sequence[Mapping[str, Floats]]) -> None:
        self.pairs = list(pairs)
        self._places = {pair: k for k, pair in enumerate(pairs)}
        (gases, self.i), (solvents, self.j) = (
            np.unique(side, return_inverse=True) for side in zip(*pairs, strict=True)
        )
        self.gases, self.solvents = (
            Species(CASs.tolist(), np.array([own[CAS] for CAS in CASs]))
            for CASs, own in zip((gases, solvents), features, strict=True)
        )

    def _priors(self, settings: Mapping[str, Any]) -> list[Floats]:
        """The covariance between the pairs, of each coefficient."""
        both = (self.gases, self.gases), (self.solvents, self.solvents)
        parts = [
            of_gas[self.i][:, self.i] * of_solvent[self.j][:, self.j]
            for of_gas, of_solvent in covariance_factors(settings, *both)
        ]
        return by_shape(settings, parts)

    def _equations(self, evidence: Sequence[Evidence]) -> tuple[list[Any], Floats, np.ndarray]:
        """For each coefficient a matrix of rows by pairs; the targets; and each row's source."""
        owners = np.repeat(np.arange(len(evidence)), [len(e.targets) for e in evidence])
        places = np.arange(len(owners)), np.array([self._places[e.pair] for e in evidence])[owners]
        designs = [
            sparse.csr_array((column, places), (len(owners), len(self.pairs)))
            for column in np.vstack([e.design for e in evidence]).T
        ]
        return designs, np.concatenate([e.targets for e in evidence]), owners

    @staticmethod
    def _inverse(designs: list[Any], priors: list[Floats], noise: Floats) -> tuple[Floats, float]:
        """The inverse of the rows' covariance, and the logarithm of its determinant."""
        total = sum(D @ (D @ prior).T for D, prior in zip(designs, priors, strict=True))
        root = linalg.cholesky(total + np.diag(noise), lower=True)
        half = linalg.lapack.dpotri(root, lower=True)[0]
        return half + np.tril(half, -1).T, 2.0 * float(np.log(np.diag(root)).sum())

    def _robust(self, evidence: Sequence[Evidence], priors: list[Floats]) -> tuple[Floats, Floats]:
        """The rows' variances, raised for a source that the rest contradict; and the inverse."""
        designs, targets, owners = self._equations(evidence)
        noise = np.ones(len(targets))
        for _ in range(3):
            inverse = self._inverse(designs, priors, noise)[0]
            squares = (noise * (inverse @ targets)) ** 2 + noise - noise**2 * np.diag(inverse)
            scales = (_DEGREES + np.bincount(owners, squares)) / (_DEGREES + np.bincount(owners))
            noise = np.maximum(scales, 1.0)[owners]
        return noise, self._inverse(designs, priors, noise)[0]

    def posterior(
        self, evidence: Sequence[Evidence], settings: Mapping[str, Any]
    ) -> tuple[Floats, dict[Pair, Curve]]:
        """The weights that predict any pair, (pairs, 3), and the curves of these pairs."""
        priors, (designs, targets, _) = self._priors(settings), self._equations(evidence)
        inverse = self._robust(evidence, priors)[1]
        weights = np.column_stack([D.T @ (inverse @ targets) for D in designs])
        links = np.array([D @ prior for D, prior in zip(designs, priors, strict=True)])
        means = (inverse @ targets @ links).T
        covariances = -np.einsum("srp,trp->pst", links, inverse @ links)
        covariances[:, range(3), range(3)] += np.column_stack([np.diag(p) for p in priors])
        return weights, dict(zip(self.pairs, map(Curve, means, covariances), strict=True))

    def likeliest_settings(self, evidence: Sequence[Evidence]) -> dict[str, list[float]]:
        """The lengths and sizes with the highest marginal likelihood, pulled to ``START``."""
        start = np.log(np.concatenate(list(START.values())))
        ends = np.cumsum([len(values) for values in START.values()])[:-1]
        designs, targets, _ = self._equations(evidence)

        def settings(logs: Floats) -> dict[str, Floats]:
            return dict(zip(START, np.split(np.exp(logs), ends), strict=True))

        def cost(logs: Floats, noise: Floats) -> tuple[float, Floats]:
            priors = self._priors(settings(logs))
            inverse, ln_determinant = self._inverse(designs, priors, noise)
            solved = inverse @ targets
            slopes = np.array(
                [D.T @ (D.T @ (inverse - np.outer(solved, solved))).T for D in designs]
            )
            moved = [logs, *(logs + _STEP * np.eye(len(logs)))]
            sums = np.array([np.vdot(slopes, self._priors(settings(each))) for each in moved])
            total = targets @ solved + ln_determinant + ((logs - start) ** 2).sum()
            return 0.5 * float(total), 0.5 * (sums[1:] - sums[0]) / _STEP + logs - start

        logs = start
        for steps in (_MOST_STEPS // 3, _MOST_STEPS):
            noise = self._robust(evidence, self._priors(settings(logs)))[0]
            options = {"maxfun": steps}
            logs = optimize.minimize(cost, logs, (noise,), "L-BFGS-B", True, options=options).x
        return {key: np.round(values, 4).tolist() for key, values in settings(logs).items()}
