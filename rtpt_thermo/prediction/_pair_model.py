"""One pair's terms, fitted to predicted curves, to measurements, or to both."""

import contextlib
import functools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from fluids.constants import R
from scipy.linalg import cholesky, solve_triangular
from scipy.special import expit

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError, OutOfRangeError
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.equilibrium._binodal import lowest_stabilities
from rtpt_thermo.parameters._error_modes import (
    CURVATURE,
    PER_HEAT,
    SHAPES,
    covariance_of,
    recorded,
    smooth_modes,
)
from rtpt_thermo.parameters._layout import PAIR
from rtpt_thermo.parameters._records import Pair, Uncertain
from rtpt_thermo.prediction._excess_curves import Curves
from rtpt_thermo.prediction._sites import T0, Groups, Strengths, cross_terms
from rtpt_thermo.regression._objective import Objective, Solution
from rtpt_thermo.regression._pair_data import Guard
from rtpt_thermo.regression._residuals import Block
from rtpt_thermo.regression._unknowns import WIDTHS, Unknowns

PAIR_01 = (0, 1)
PREDICTED_RANGE = (270.0, 430.0)  # K
# NRTL has a valley on either side of τ_ij = τ_ji; these are τ_ij and τ_ji in each, and α's unknown.
_STARTS = (((1.2, -0.4), 0.0), ((-0.4, 1.2), 0.0), ((1.0, -2.0), -7.0), ((-2.0, 1.0), -7.0))
_ALPHA_BOUNDS = (-0.8, 0.9)
_TOLERANCE = 1e-3
_X1S = np.array([0.0, 0.03, 0.12, 0.3, 0.5, 0.7, 0.88, 0.97, 1.0])
_TS, _XS = np.repeat([298.15, 373.15], len(_X1S)), np.tile(np.c_[_X1S, 1.0 - _X1S], (2, 1))
# What the model's form may miss of a prediction, as a share of its error and of its size.
_LOOSE, _RELATIVE = 0.3, 0.03
_STEP = 1e-5
CHECKED_TS = np.array([273.0, 298.0, 330.0, 365.0, 400.0, 450.0])
_LOGITS = np.linspace(-6.0, 6.0, 41)
_STIFFENINGS = 3


def plain_pairs(components: np.ndarray, groups: Sequence[Groups], table: Strengths) -> np.ndarray:
    """A binary's pairs array with no residual, and the cross bonds that its groups imply."""
    pairs = np.zeros((2, 2), PAIR)
    for i, j in (PAIR_01, PAIR_01[::-1]):
        gap = components[i]["epsilon_chain"] - components[i]["epsilon_dimer"]
        terms = cross_terms(groups[i], groups[j], float(gap), table)
        pairs[i, j] = (0.0, 0.0, 0.0, 0.3, *terms, *[0.0] * 6)
    return pairs


def _observed(ln_gammas: Floats, heats: Floats) -> Floats:
    """G^E/RT over x1 x2, which is ln γ∞ at the ends; then H^E."""
    mixed = _XS.all(axis=1)
    limits = np.where(_XS == 0.0, ln_gammas, 0.0).sum(axis=1)
    reduced = np.divide((_XS * ln_gammas).sum(axis=1), _XS.prod(axis=1), out=limits, where=mixed)
    return np.concatenate([reduced, heats[mixed]])


@functools.cache
def _error_modes() -> tuple[Floats, Floats]:
    """How ``_observed`` moves with unit errors in ln γ and in H^E, a column for each mode."""
    shapes = SHAPES * (_XS[:, :1] - _XS[:, 1:]) ** np.arange(len(SHAPES))
    t, mixed = T0 / _TS[:, None], _XS.all(axis=1)
    heats = (R * T0 * _XS.prod(axis=1)[:, None] * shapes)[mixed]
    slope = np.vstack([shapes * (t - 1.0), heats])
    bend = np.vstack([shapes * (t - 1.0 - np.log(t)), heats * (1.0 - 1.0 / t[mixed])])
    return np.vstack([shapes, 0.0 * heats]), PER_HEAT * np.hstack([slope, CURVATURE * bend])


class Prediction(Block):
    """Predicted curves as measurements whose errors are smooth in x and T."""

    firm = True

    def __init__(self, curves: Curves) -> None:
        self._targets = _observed(*curves.at(_TS, _XS[:, 0]))
        of_logs, of_heats = _error_modes()
        modes = np.hstack([curves.ln_gamma_error * of_logs, curves.HE_error * of_heats])
        own = _LOOSE**2 * (modes**2).sum(axis=1) + (_RELATIVE * self._targets) ** 2
        root = cholesky(modes @ modes.T + np.diag(own), lower=True)
        self._whitening = solve_triangular(root, np.eye(len(root)), lower=True)
        self.members, self.owners = PAIR_01, np.zeros(len(root), np.int64)
        self._curves = curves

    def mixing_at(self, margin: float) -> Floats:
        """Those of ``CHECKED_TS`` at which the stability of the curves is above this."""
        Ts, x1s = (grid.ravel() for grid in np.meshgrid(CHECKED_TS, expit(_LOGITS), indexing="ij"))
        ratios = (self._curves.at(Ts, x1s)[0] @ [1.0, -1.0]).reshape(len(CHECKED_TS), -1)
        return np.asarray(CHECKED_TS[(1.0 + np.diff(ratios) / np.diff(_LOGITS)).min(1) > margin])

    def residuals(self, model: Liquid, anchored: bool) -> Floats:
        gradients = model.gradients(_TS, _XS)
        found = _observed(gradients[:, :2], -R * _TS**2 * gradients[:, 2])
        return np.asarray(self._whitening @ (found - self._targets))


def predicted_modes(curves: Curves) -> Floats:
    """The independent errors of a prediction."""
    return smooth_modes(curves.ln_gamma_error, curves.HE_error)


def predicted_record(values: Mapping[str, Any], curves: Curves) -> Pair:
    """The record of a pair without measurements."""
    return Pair(
        **values,
        origin="estimated",
        sources=("The default set's predictor (docs/default-set.md)",),
        note=f"Predicted by {curves.basis}.",
        T_range_K=PREDICTED_RANGE,
        error_modes=recorded(covariance_of(predicted_modes(curves))),
    )


class PairModel:
    """All terms of a binary, as changes from ``plain``."""

    def __init__(self, plain: Liquid) -> None:
        self.components = plain.components
        self.unknowns = Unknowns(*plain, {PAIR_01: T0}, None, _ALPHA_BOUNDS)
        self.every = np.ones(len(self.unknowns), bool)

    def objective(
        self, data: Sequence[Block], weights: Floats, beliefs: Sequence[Block] = ()
    ) -> Objective:
        """The robust loss on ``data``, with ``beliefs`` and the pull on the terms."""
        return Objective(self.components, self.unknowns, list(data), list(beliefs), [], weights)

    def liquid(self, unknowns: Floats) -> Liquid:
        """The binary at these unknowns."""
        return Liquid(self.components, self.unknowns.pairs(unknowns))

    def refined(self, objective: Objective, start: Floats) -> Solution:
        """The minimum nearest to ``start``, in all terms."""
        return objective.minimize(Solution(start, self.every), tolerance=_TOLERANCE)

    def best(self, objective: Objective, *known: Floats, thorough: bool = False) -> Solution:
        """The lowest of the minima reached from ``known`` and from both of NRTL's valleys; if
        ``thorough``, also from the two that it has with a negative α."""
        levels, alpha = (self.unknowns.mask(PAIR_01, [term]) for term in ("a", "alpha"))
        scouted = []
        for taus, alpha_start in _STARTS if thorough else _STARTS[:2]:
            start = np.where(alpha, alpha_start, 0.0)
            start[levels] = np.divide(taus, WIDTHS["a"])
            with contextlib.suppress(ConvergenceError, OutOfRangeError):  # one candidate fewer
                rough = Solution(start, self.unknowns.mask(PAIR_01, ["a", "b", "scale_a"]))
                scouted.append(objective.minimize(rough, tolerance=3e-2))
        scouted.sort(key=lambda found: found.cost)
        found = []
        for start in (
            *known,
            *(rough.unknowns for rough in (scouted if thorough else scouted[:1])),
        ):
            with contextlib.suppress(ConvergenceError, OutOfRangeError):
                found.append(self.refined(objective, start))
        if not found:
            raise ConvergenceError("no start led to a minimum")
        return min(found, key=lambda solution: solution.cost)

    def kept_mixing(self, objective: Objective, solution: Solution, Ts: Floats) -> Solution:
        """``solution``, or the nearest minimum that has one liquid at these temperatures."""
        guard = Guard(PAIR_01, Ts, round(float(objective.weights.sum())))
        for _ in range(_STIFFENINGS):
            if not len(Ts) or lowest_stabilities(self.liquid(solution.unknowns), Ts).min() > 0.0:
                break
            solution = self.refined(replace(objective, guards=[guard]), solution.unknowns)
            guard = guard.stiffer()
        return solution

    def following(self, prediction: Prediction) -> Solution:
        """The terms that follow a prediction best, and split only where it does."""
        objective = self.objective([prediction], np.ones(1))
        return self.kept_mixing(objective, self.best(objective), prediction.mixing_at(0.0))

    def values(self, unknowns: Floats) -> dict[str, float]:
        """The terms under their keys in a file, without the digits that no fit means."""
        values = self.unknowns.values(unknowns, PAIR_01)
        return {key: round(value, 2 if key.endswith("_K") else 5) for key, value in values.items()}

    def standard_errors(self, solution: Solution) -> dict[Uncertain, float]:
        """What the curvature at a minimum leaves open; see ``Uncertain``."""
        xs = np.array([[0.0, 1.0], [1.0, 0.0], [0.5, 0.5]])

        def properties(unknowns: Floats) -> Floats:
            first, second, middle = self.liquid(unknowns).gradients(T0, xs)
            return np.array([first[0], second[1], middle[:2].mean(), -R * T0**2 * middle[2]])

        steps = solution.unknowns + _STEP * np.eye(len(self.every))
        slopes = (np.array([properties(s) for s in steps]) - properties(solution.unknowns)) / _STEP
        variances = (slopes * np.linalg.solve(solution.curvature, slopes)).sum(axis=0)
        keys: list[Uncertain] = ["ln_gamma_inf_ij", "ln_gamma_inf_ji", "GE_RT", "HE_J_mol"]
        return {key: float(f"{v**0.5:.2g}") for key, v in zip(keys, variances, strict=True)}
