"""Measured points as residuals, in units of the uncertainty that is stated here for each kind."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats, Integers, Records
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.regression._coexistence import coexist
from rtpt_thermo.regression._liquids import Model, dew_drops, nearest_on_binodal, tie_lines
from rtpt_thermo.regression._predictions import BRANCH, BUBBLE, DILUTE, ENTHALPY, Points, predict
from rtpt_thermo.regression._rows import new_points
from rtpt_thermo.vapor._fugacity import ln_volatilities

_RELATIVE_P, _ABSOLUTE_P = 0.01, 20.0  # Pa
_VAPOR_FRACTION = 0.01
_RELATIVE_HE, _ABSOLUTE_HE = 0.01, 10.0  # J/mol
_RELATIVE_LOG, _ABSOLUTE_LOG = 0.01, 0.05  # of ln γ∞, and of ln(x1/x2) on a binary's binodal
_LIQUID_FRACTION = 0.01  # in a ternary; for a tie line, at x = 1/4 and in proportion to √x
_NO_BINODAL = 0.5  # the distance that a point is charged where the model has no split


class Block(ABC):
    """Residuals of the mixture of ``members``; ``owners`` numbers the point behind each."""

    members: tuple[int, ...]
    owners: Integers
    emphases: Floats | float = 1.0  # factors on the weights of the owners
    firm = False  # a belief that precise data do not weaken

    @abstractmethod
    def residuals(self, model: Model, anchored: bool) -> Floats:
        """With ``anchored``, ``model`` is a tiny step from that of the last call without it."""

    def detached(self) -> "Block":
        """A copy that shares no array that ``residuals`` writes to."""
        return copy.copy(self)

    def rough(self) -> "Block":
        """A stand-in that leads a fit from far away."""
        return self

    def with_bonds_of(self, model: Model) -> "Block":
        """An equal block, quicker if it can be, for models that differ from this in NRTL alone."""
        return self

    def refresh(self, model: Model) -> None:  # noqa: B027
        """Update what depends on the model too weakly to be differentiated."""


class Predicted(Block):
    """Residuals that are made from one call of ``predict``."""

    _points: Points

    def detached(self) -> Block:
        block = copy.copy(self)
        block._points = copy.deepcopy(self._points)
        return block


class Observed(NamedTuple):
    """Points of one kind and mixture, and their numbers among all the points of a fit."""

    measured: MeasuredSet
    numbers: Integers


def _volatilities(mixture: Mixture, Ts: Floats, Ps: Floats, ys: Floats, vapor: str) -> Floats:
    return np.exp(ln_volatilities(mixture, Ts, Ps, ys, vapor=vapor)) / Ps[:, None]


def _pressure_errors(Ps: Floats) -> Floats:
    return _RELATIVE_P + _ABSOLUTE_P / Ps


def _log_errors(logs: Floats) -> Floats:
    return _ABSOLUTE_LOG + _RELATIVE_LOG * np.abs(logs)


def _direct_rows(observed: Observed) -> tuple[np.ndarray, ...]:
    """Kinds, owners, T, P, x, and the targets and errors of each column of a prediction."""
    measured, N = observed.measured, len(observed.measured.CASs)
    xs = np.concatenate([measured.xs, measured.xs_other])
    given = xs.max(axis=1) < 1.0 if measured.kind == "LLE" else ~np.isnan(xs[:, 0])
    rows, xs = np.flatnonzero(given) % len(measured), xs[given]
    targets, errors = np.zeros((len(rows), N + 1)), np.full((len(rows), N + 1), np.nan)
    if measured.kind == "VLE":
        kind, errors[:, 0] = BUBBLE, _pressure_errors(measured.P[rows])
        targets[:, 1:] = measured.ys[rows]
        errors[:, 1 : 2 if N == 2 else None] = _VAPOR_FRACTION
    elif measured.kind == "HE":
        kind, targets[:, 0] = ENTHALPY, measured.values
        errors[:, 0] = _ABSOLUTE_HE + _RELATIVE_HE * np.abs(measured.values)
    elif measured.kind == "gamma_inf":
        kind, targets[:, 0] = DILUTE, np.log(measured.values)
        errors[:, 0] = _log_errors(targets[:, 0])
    else:
        kind, errors[:, 0] = BRANCH, _log_errors(np.log(xs[:, 0] / xs[:, 1]))
    kinds = np.full(len(rows), kind)
    return kinds, observed.numbers[rows], measured.T[rows], measured.P[rows], xs, targets, errors


class Direct(Predicted):
    """Bubble points, H^E, γ∞ and a binary's binodal: all that ``predict`` gives in one call."""

    def __init__(
        self, observed: Sequence[Observed], mixture: Mixture, vapor: str, y_weight: float
    ) -> None:
        columns = list(map(np.concatenate, zip(*map(_direct_rows, observed), strict=True)))
        order = np.lexsort((columns[2], columns[0]))
        kinds, owners, Ts, Ps, xs, targets, errors = (column[order] for column in columns)
        if y_weight == 0.0:
            errors[:, 1:] = np.nan
        rows, entries = np.nonzero(~np.isnan(targets + errors))
        self.owners, self.emphases = owners[rows], np.where(entries > 0, y_weight, 1.0)
        self._entries = rows * targets.shape[1] + entries
        self._targets, self._errors = targets[rows, entries], errors[rows, entries]
        self._points, self._bubbles = new_points(kinds, Ts, xs), kinds == BUBBLE
        self._Ps, self._mixture, self._vapor = Ps[self._bubbles], mixture, vapor
        self._without_bonds: Records | None = None
        self._set_vapors(xs)

    def _set_vapors(self, ys: Floats) -> None:
        if len(self._Ps):
            self._points.volatilities[self._bubbles] = _volatilities(
                self._mixture,
                self._points.Ts[self._bubbles],
                self._Ps,
                ys[self._bubbles],
                self._vapor,
            )

    def refresh(self, model: Model) -> None:
        self._set_vapors(predict(*model, self._points, False)[:, 1:])

    def with_bonds_of(self, model: Model) -> Block:
        """The other terms of G^E move into the volatilities and the targets."""
        if BRANCH in self._points.kinds:
            return self
        block = copy.copy(self)
        block._without_bonds = bare = model.components.copy()
        for field in ("acceptors", "donors", "size_exponent", "segments", "covolume"):
            bare[field] = 0
        whole, part = (predict(c, model.pairs, self._points, False) for c in (model[0], bare))
        factors = np.exp(np.where(self._bubbles, whole[:, 0] - part[:, 0], 0.0))[:, None]
        shares = np.divide(whole, part, out=np.ones_like(part), where=part != 0.0)[:, 1:]
        volatilities = self._points.volatilities * factors * shares
        block._points = self._points._replace(volatilities=volatilities)
        offsets = np.where(self._bubbles[:, None], 0.0, whole - part)
        block._targets = self._targets - offsets.ravel()[self._entries]
        return block

    def residuals(self, model: Model, anchored: bool) -> Floats:
        if self._without_bonds is not None:
            model = Model(self._without_bonds, model.pairs)
        predicted = predict(*model, self._points, anchored).ravel()[self._entries]
        return np.asarray((predicted - self._targets) / self._errors)


class DewPoints(Block):
    """ln(dew pressure/measured pressure), for vapors whose liquid was not measured."""

    def __init__(self, observed: Observed, mixture: Mixture, vapor: str) -> None:
        T, P, ys = observed.measured.T, observed.measured.P, observed.measured.ys
        self.owners, self._Ts, self._errors = observed.numbers, T.copy(), _pressure_errors(P)
        self._zs = ys / _volatilities(mixture, T, P, ys, vapor)

    def residuals(self, model: Model, anchored: bool) -> Floats:
        if not anchored:
            self._drops, self._logs = dew_drops(model, self._Ts, self._zs)
        # The dew pressure is stationary in the drop's composition.
        change = model.gradients(self._Ts, self._drops)[:, :-1] - self._logs
        ln_ratios = -np.log((self._zs * np.exp(-self._logs)).sum(axis=1))
        return np.asarray((ln_ratios + (self._drops * change).sum(axis=1)) / self._errors)


class TieLines(Block):
    """Both ends of the model's tie line through the middle of each measured one."""

    def __init__(self, observed: Observed) -> None:
        self._Ts = observed.measured.T.copy()
        self._ends = np.stack([observed.measured.xs, observed.measured.xs_other], axis=1)
        self._middles = self._ends.mean(axis=1)
        self._found, self._logs = self._ends, np.zeros_like(self._middles)
        self.owners = np.repeat(observed.numbers, self._ends[0].size)

    def residuals(self, model: Model, anchored: bool) -> Floats:
        if anchored:
            found = coexist(*model, self._Ts, self._middles, False, self._logs.copy())
            found = np.where(np.isnan(found + self._found), self._found, found)
        else:
            self._found, self._logs = tie_lines(model, self._Ts, self._ends)
            found = self._found
        found = np.where(np.isnan(found), self._middles[:, None], found)
        return np.asarray((np.sqrt(found) - np.sqrt(self._ends)) / _LIQUID_FRACTION).ravel()

    def rough(self) -> Block:
        block = _EqualActivities(self._Ts, self._ends)
        block.members, block.owners = self.members, self.owners[::2]
        return block


class _EqualActivities(Block):
    """The difference of ln(x γ) between a tie line's ends, which needs no split in the model."""

    def __init__(self, Ts: Floats, ends: Floats) -> None:
        self._Ts, self._ends = np.repeat(Ts, 2), np.maximum(ends, 1e-12)
        self._errors = _ABSOLUTE_LOG + (0.1 * _LIQUID_FRACTION / self._ends).sum(axis=1)

    def residuals(self, model: Model, anchored: bool) -> Floats:
        xs = np.concatenate(self._ends)
        logs = np.log(xs) + model.gradients(self._Ts, xs)[:, :-1]
        return np.ravel((logs[::2] - logs[1::2]) / self._errors)


class BinodalPoints(Block):
    """The distance from a ternary's binodal, for liquids whose partner was not measured."""

    def __init__(self, observed: Observed) -> None:
        self.owners = observed.numbers
        self._Ts, self._xs = observed.measured.T.copy(), observed.measured.xs

    def _ends(self, model: Model) -> Floats:
        _, middles, logs, sides = self._nearest
        both = coexist(*model, self._Ts, middles, False, logs.copy())
        return np.asarray(both[np.arange(len(sides)), sides])

    def residuals(self, model: Model, anchored: bool) -> Floats:
        if not anchored:
            self._nearest = nearest_on_binodal(model, self._Ts, self._xs)
            self._anchors = self._ends(model)
        # The binodal moves as the end of the nearest tie line does.
        moves = np.nan_to_num(self._ends(model) - self._anchors) if anchored else 0.0
        distances = np.linalg.norm(self._nearest.offsets + moves, axis=1)
        return np.asarray(np.where(np.isinf(distances), _NO_BINODAL, distances) / _LIQUID_FRACTION)


def _chosen(observed: Observed, mask: np.ndarray) -> Observed:
    return Observed(observed.measured.subset(mask), observed.numbers[mask])


def blocks_of(
    observed: Sequence[Observed],
    members: tuple[int, ...],
    mixture: Mixture,
    vapor: str,
    y_weight: float,
) -> list[Block]:
    """The residuals of all the points of one mixture."""
    blocks: list[Block] = []
    direct = []
    for points in observed:
        measured = points.measured
        if measured.kind == "LLE" and mixture.N > 2:
            lone = np.isnan(measured.xs_other[:, 0])
            blocks += [] if lone.all() else [TieLines(_chosen(points, ~lone))]
            blocks += [BinodalPoints(_chosen(points, lone))] if lone.any() else []
        else:
            dew = np.isnan(measured.xs[:, 0])
            blocks += [DewPoints(_chosen(points, dew), mixture, vapor)] if dew.any() else []
            direct += [] if dew.all() else [points]
    if direct:
        blocks.append(Direct(direct, mixture, vapor, y_weight))
    for block in blocks:
        block.members = members
    return blocks
