"""Each pair's terms from its own measurements, drawn toward what a network without it predicts."""

import contextlib
import functools
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rtpt_thermo import ConvergenceError, OutOfRangeError
from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.equilibrium._binodal import binary_gaps, lowest_stabilities
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._records import Uncertain
from rtpt_thermo.prediction._excess_curves import Curves
from rtpt_thermo.prediction._pair_model import CHECKED_TS, PairModel, Prediction, plain_pairs
from rtpt_thermo.regression._objective import Objective, Solution
from rtpt_thermo.regression._residuals import Block
from validation.default_set import emphasis, inputs, miscible
from validation.default_set.association import groups_in
from validation.default_set.data import Pair
from validation.default_set.weights import set_worths, weighted_blocks

FAILURES = (ConvergenceError, OutOfRangeError)
_CLEARLY_STABLE = 0.1  # a predicted stability that data from other temperatures do not overturn
_PLENTY = 30.0  # the worth of data from which more valleys are searched
_INSIDE = 0.35  # of a gap's width, from its middle
# Overall compositions of two liquids are published as VLE and H^E too. Closing a gap around them
# would cost more than this: a constant, and a share of the cost.
_AFFORDABLE = 15.0, 0.5
# VLE alone spoil a predicted H^E: it takes up their errors in T. So its own error counts this much.
_HEAT_ERROR_BESIDE_VLE = 0.4


class Fit(NamedTuple):
    """A pair's terms, as ``PairModel`` counts them, and where they must keep it in one liquid."""

    unknowns: Floats
    standard_errors: dict[Uncertain, float]
    mixing_Ts: Floats
    sets: tuple[str, ...]  # the labels of those that it was fitted to


class Binary:
    """One pair, with a prediction of it."""

    def __init__(self, work: Path, pair: Pair, curves: Curves) -> None:
        self.work, self.pair, self.system = work, pair, inputs.system_of(work, pair)
        components, table = self.system.mixture.components, inputs.strengths(work)
        plain = plain_pairs(components, groups_in(self.system), table)
        self.model = PairModel(Liquid(components, plain))
        self.prediction, self._curves = Prediction(curves), curves

    def _prior_beside(self, sets: Sequence[MeasuredSet]) -> Prediction:
        kinds = {points.kind for points in sets} - {"gamma_inf"}
        if kinds != {"VLE"} or len(self.prediction.mixing_at(0.0)) < len(CHECKED_TS):
            return self.prediction
        error = _HEAT_ERROR_BESIDE_VLE * self._curves.HE_error
        return Prediction(replace(self._curves, HE_error=error))

    def objective(
        self,
        sets: Sequence[MeasuredSet],
        more: Sequence[tuple[list[Block], Floats]] = (),
        walls: Sequence[Block] = (),
    ) -> Objective:
        """The loss on these sets, and on ``more`` blocks with the weights of their points."""
        blocks, weights = list[Block](), np.zeros(0)
        if sets:
            worths = set_worths(self.work, sets, self.system) * emphasis.factors_on(self.pair, sets)
            blocks, weights = weighted_blocks(sets, worths, self.system)
        for others, their_weights in (
            *more,
            *emphasis.azeotrope_blocks(self.pair, sets, self.system),
        ):
            for block in others:
                block.owners = block.owners + len(weights)
            blocks, weights = blocks + others, np.append(weights, their_weights)
        beliefs = [self._prior_beside(sets), *emphasis.walls(self.pair, self.system), *walls]
        return self.model.objective(blocks, weights, beliefs)

    def result(self, solution: Solution, Ts: Floats, sets: Sequence[MeasuredSet]) -> Fit:
        """A solution, as it is saved."""
        labels = tuple(points.label for points in sets)
        return Fit(solution.unknowns, self.model.standard_errors(solution), Ts, labels)

    def predicted(self) -> Fit:
        """The terms that a pair without a record gets."""
        solution = self.model.following(self.prediction)
        return self.result(solution, self.prediction.mixing_at(0.0), ())

    def fitted(self, sets: Sequence[MeasuredSet], predicted: Fit) -> Fit:
        """The terms from these sets, which may be none."""
        known = miscible.mixing_temperatures(self.pair, sets)
        if not sets:
            walls = emphasis.walls(self.pair, self.system)
            objective = self.model.objective([self.prediction], np.ones(1), walls)
            solution = self.model.refined(objective, predicted.unknowns)
            Ts = np.union1d(known, predicted.mixing_Ts)
            return self.result(self.model.kept_mixing(objective, solution, Ts), Ts, ())
        objective = self.objective(sets)
        objective.refresh(predicted.unknowns)
        if all(points.kind == "gamma_inf" for points in sets):
            solution = self.model.refined(objective, predicted.unknowns)
        else:
            plenty = objective.weights.sum() > _PLENTY
            solution = self.model.best(objective, predicted.unknowns, thorough=plenty)
            if any(points.kind == "VLE" for points in sets):
                objective.refresh(solution.unknowns)
                solution = self.model.refined(objective, solution.unknowns)
        solution = self.model.kept_mixing(objective, solution, known)
        likely = np.union1d(known, self._likely_mixing(sets, solution.unknowns))
        with contextlib.suppress(*FAILURES):  # then the gap stays, and the report counts it
            mixing = self.model.kept_mixing(objective, solution, likely)
            if mixing.cost < solution.cost + _AFFORDABLE[0] + _AFFORDABLE[1] * solution.cost:
                return self.result(mixing, likely, sets)
        return self.result(solution, known, sets)

    def _likely_mixing(self, sets: Sequence[MeasuredSet], unknowns: Floats) -> Floats:
        """Where one liquid was measured inside the model's gap, or the prediction is sure of it."""
        singles = [points for points in sets if points.kind in ("VLE", "HE")]
        if not singles or any(points.kind == "LLE" for points in sets):
            return emphasis.beyond_the_gap(sets)
        Ts, x1s = np.concatenate([(points.T, points.xs[:, 0]) for points in singles], axis=1)
        ends, liquid = np.array([Ts.min(), Ts.max()]), self.model.liquid(unknowns)
        if lowest_stabilities(liquid, ends).min() < 0.0:
            gaps = binary_gaps(liquid, Ts)
            inside = np.abs(x1s - gaps.mean(axis=1)) < _INSIDE * (gaps[:, 1] - gaps[:, 0])
            ends = np.array([Ts[inside].min(), Ts[inside].max()] if inside.any() else [])
        return np.union1d(ends, self.prediction.mixing_at(_CLEARLY_STABLE))


class Fits(NamedTuple):
    """A pair before and after its binary data."""

    predicted: Fit
    fitted: Fit


def binary_of(work: Path, pair: Pair) -> Binary:
    """A pair with the prediction of a network that never saw it."""
    return Binary(work, pair, inputs.unseen_curves(work, pair))


def _fits(work: Path, pair: Pair) -> Fits | str:
    try:
        binary = binary_of(work, pair)
        predicted = binary.predicted()
        sets = inputs.measurements(work).binaries.get(pair, [])
        return Fits(predicted, binary.fitted(sets, predicted))
    except FAILURES as error:
        return str(error)


@functools.cache
def _all_fits(work: Path, executor: Executor | None) -> Mapping[Pair, Fits | str]:
    pairs = sorted({*inputs.measurements(work).pairs, *miscible.first_pairs()})
    pairs = [pair for pair in pairs if inputs.usable(work, pair)]
    return inputs.each_saved(work / "binaries", functools.partial(_fits, work), pairs, executor)


@functools.cache
def fit_binaries(work: Path, executor: Executor | None = None) -> dict[Pair, Fits]:
    """Every pair of the data, of the first edition, and of those that are known to mix."""
    return {pair: f for pair, f in _all_fits(work, executor).items() if isinstance(f, Fits)}


def failed_binaries(work: Path) -> dict[Pair, str]:
    """The pairs that got no record, and why."""
    return {pair: why for pair, why in _all_fits(work, None).items() if isinstance(why, str)}
