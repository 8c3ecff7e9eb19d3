"""Liquid-liquid equilibria: a binary's binodal, and tie lines and binodal points of others."""

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.equilibrium._binodal import binary_gaps
from rtpt_thermo.equilibrium._coexistence import coexist
from rtpt_thermo.equilibrium._tie_line import nearest_on_binodal, tie_lines
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.phases._system import System
from rtpt_thermo.regression._predictions import BRANCH
from rtpt_thermo.regression._residuals import Block, Observed, Rows
from rtpt_thermo.regression._weights import ABSOLUTE_LOG, LIQUID_FRACTION, log_errors

_NO_BINODAL = 0.5  # the distance that a point is charged where the model has no split


def residuals(observed: Observed, system: System) -> list[Rows | Block]:
    """Each measured liquid's distance from the model's."""
    measured, numbers = observed
    if system.mixture.N == 2:
        xs = np.concatenate([measured.xs, measured.xs_other])
        given = xs.max(axis=1) < 1.0
        points, xs = np.flatnonzero(given) % len(measured), xs[given]
        rows = Rows.blank(BRANCH, numbers[points], measured.T[points], measured.P[points], xs)
        rows.errors[:, 0] = log_errors(np.log(xs[:, 0] / xs[:, 1]))
        return [rows]
    lone = np.isnan(measured.xs_other[:, 0])
    found: list[Rows | Block] = [] if lone.all() else [TieLines(observed.subset(~lone))]
    return found + ([BinodalPoints(observed.subset(lone))] if lone.any() else [])


def deviations(measured: MeasuredSet, system: System) -> dict[str, Floats]:
    """In the mole fractions of both liquids."""
    return {"LLE_mole_fraction": _misses(measured, system.liquid)}


def _misses(measured: MeasuredSet, model: Liquid) -> Floats:
    """(n, 2, N). A model without a split is charged as if both its liquids were one."""
    ends = np.stack([measured.xs, measured.xs_other], axis=1)
    lone, missed = np.isnan(ends[:, 1, 0]), np.full_like(ends, np.nan)
    if len(measured.CASs) == 2:
        gaps, x1s = binary_gaps(model, measured.T), ends[:, :, 0]
        swapped = np.where(lone, x1s[:, 0] > gaps.mean(axis=1), x1s[:, 0] > x1s[:, 1])
        return (np.where(swapped[:, None], gaps[:, ::-1], gaps) - x1s)[:, :, None] * [1.0, -1.0]
    if not lone.all():
        found = tie_lines(model, measured.T[~lone], ends[~lone])[0]
        middles = ends[~lone].mean(axis=1, keepdims=True)
        missed[~lone] = np.where(np.isnan(found), middles, found) - ends[~lone]
    if lone.any():
        missed[lone, 0] = nearest_on_binodal(model, measured.T[lone], measured.xs[lone]).offsets
    return missed


class TieLines(Block):
    """Both ends of the model's tie line through the middle of each measured one."""

    def __init__(self, observed: Observed) -> None:
        self._Ts = observed.measured.T.copy()
        self._ends = np.stack([observed.measured.xs, observed.measured.xs_other], axis=1)
        self._middles = self._ends.mean(axis=1)
        self._found, self._logs = self._ends, np.zeros_like(self._middles)
        self.owners = np.repeat(observed.numbers, self._ends[0].size)

    def residuals(self, model: Liquid, anchored: bool) -> Floats:
        if anchored:
            found = coexist(*model, self._Ts, self._middles, False, self._logs.copy())
            found = np.where(np.isnan(found + self._found), self._found, found)
        else:
            self._found, self._logs = tie_lines(model, self._Ts, self._ends)
            found = self._found
        found = np.where(np.isnan(found), self._middles[:, None], found)
        return np.asarray((np.sqrt(found) - np.sqrt(self._ends)) / LIQUID_FRACTION).ravel()

    def rough(self) -> Block:
        block = _EqualActivities(self._Ts, self._ends)
        block.members, block.owners = self.members, self.owners[::2]
        return block


class _EqualActivities(Block):
    """The difference of ln(x γ) between a tie line's ends, which needs no split in the model."""

    def __init__(self, Ts: Floats, ends: Floats) -> None:
        self._Ts, self._ends = np.repeat(Ts, 2), np.maximum(ends, 1e-12)
        self._errors = ABSOLUTE_LOG + (0.1 * LIQUID_FRACTION / self._ends).sum(axis=1)

    def residuals(self, model: Liquid, anchored: bool) -> Floats:
        xs = np.concatenate(self._ends)
        logs = np.log(xs) + model.gradients(self._Ts, xs)[:, :-1]
        return np.ravel((logs[::2] - logs[1::2]) / self._errors)


class BinodalPoints(Block):
    """The distance from a ternary's binodal, for liquids whose partner was not measured."""

    def __init__(self, observed: Observed) -> None:
        self.owners = observed.numbers
        self._Ts, self._xs = observed.measured.T.copy(), observed.measured.xs

    def _ends(self, model: Liquid) -> Floats:
        _, middles, logs, sides = self._nearest
        both = coexist(*model, self._Ts, middles, False, logs.copy())
        return np.asarray(both[np.arange(len(sides)), sides])

    def residuals(self, model: Liquid, anchored: bool) -> Floats:
        if not anchored:
            self._nearest = nearest_on_binodal(model, self._Ts, self._xs)
            self._anchors = self._ends(model)
        # The binodal moves as the end of the nearest tie line does.
        moves = np.nan_to_num(self._ends(model) - self._anchors) if anchored else 0.0
        distances = np.linalg.norm(self._nearest.offsets + moves, axis=1)
        return np.asarray(np.where(np.isinf(distances), _NO_BINODAL, distances) / LIQUID_FRACTION)
