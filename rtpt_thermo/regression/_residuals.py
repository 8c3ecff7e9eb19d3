"""Measured points as residuals, in units of their uncertainty. ``kinds`` has each kind's own."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats, Integers, Records
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.phases._system import System
from rtpt_thermo.regression._predictions import (
    BRANCH,
    BUBBLE,
    Points,
    new_points,
    predict,
)


class Block(ABC):
    """Residuals of the mixture of ``members``; ``owners`` numbers the point behind each."""

    members: tuple[int, ...]
    owners: Integers
    emphases: Floats | float = 1.0  # factors on the weights of the owners
    firm = False  # a belief that precise data do not weaken

    @abstractmethod
    def residuals(self, model: Liquid, anchored: bool) -> Floats:
        """With ``anchored``, ``model`` is a tiny step from that of the last call without it."""

    def detached(self) -> "Block":
        """A copy that shares no array that ``residuals`` writes to."""
        return copy.copy(self)

    def rough(self) -> "Block":
        """A stand-in that leads a fit from far away."""
        return self

    def with_bonds_of(self, model: Liquid) -> "Block":
        """An equal block, quicker if it can be, for models that differ from this in NRTL alone."""
        return self

    def refresh(self, model: Liquid) -> None:  # noqa: B027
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

    def subset(self, mask: np.ndarray) -> "Observed":
        """Some of the points."""
        return self if mask.all() else Observed(self.measured.subset(mask), self.numbers[mask])


class Rows(NamedTuple):
    """Points for ``predict``, with the target and uncertainty of each column; NaN if unused."""

    kinds: Integers
    owners: Integers
    Ts: Floats
    Ps: Floats
    xs: Floats
    targets: Floats
    errors: Floats

    @classmethod
    def blank(cls, kind: int, owners: Integers, Ts: Floats, Ps: Floats, xs: Floats) -> "Rows":
        """Rows of one kind, with targets of zero and no column in use."""
        shape = len(xs), xs.shape[1] + 1
        return cls(
            np.full(len(xs), kind), owners, Ts, Ps, xs, np.zeros(shape), np.full(shape, np.nan)
        )


class Direct(Predicted):
    """Bubble points, H^E, γ∞ and a binary's binodal: all that ``predict`` gives in one call."""

    def __init__(self, parts: Sequence[Rows], system: System, y_weight: float) -> None:
        columns = list(map(np.concatenate, zip(*parts, strict=True)))
        order = np.lexsort((columns[2], columns[0]))
        kinds, owners, Ts, Ps, xs, targets, errors = (column[order] for column in columns)
        if y_weight == 0.0:
            errors[:, 1:] = np.nan
        rows, entries = np.nonzero(~np.isnan(targets + errors))
        self.owners, self.emphases = owners[rows], np.where(entries > 0, y_weight, 1.0)
        self._entries = rows * targets.shape[1] + entries
        self._targets, self._errors = targets[rows, entries], errors[rows, entries]
        self._points, self._bubbles = new_points(kinds, Ts, xs), kinds == BUBBLE
        self._Ps, self._system = Ps[self._bubbles], system
        self._without_bonds: Records | None = None
        # The first guess of a vapor is its liquid, but a dissolved gas makes up most of it.
        ys = xs * np.where(system.gases, 1e9, 1.0)
        self._set_vapors(ys / ys.sum(axis=1, keepdims=True) if system.has_gases else xs)

    def _set_vapors(self, ys: Floats) -> None:
        if len(self._Ps):
            states = self._points.Ts[self._bubbles], self._Ps, ys[self._bubbles]
            self._points.vapors[self._bubbles] = self._system.frozen_vapors(*states)
            if self._system.has_pressure_term:
                terms = self._system.pressure_terms(*states[:2], self._points.xs[self._bubbles])
                self._points.vapors[self._bubbles, 0] *= np.exp(terms)

    def refresh(self, model: Liquid) -> None:
        self._set_vapors(predict(*model, self._points, False)[:, 1:])

    def with_bonds_of(self, model: Liquid) -> Block:
        """The other terms of G^E move into the volatilities and the targets."""
        if BRANCH in self._points.kinds or self._points.vapors[:, 1].any():
            return self
        block = copy.copy(self)
        block._without_bonds = bare = model.components.copy()
        for field in ("acceptors", "donors", "size_exponent", "segments", "covolume"):
            bare[field] = 0
        whole, part = (predict(c, model.pairs, self._points, False) for c in (model[0], bare))
        factors = np.exp(np.where(self._bubbles, whole[:, 0] - part[:, 0], 0.0))[:, None]
        shares = np.divide(whole, part, out=np.ones_like(part), where=part != 0.0)[:, 1:]
        block._points = self._points._replace(
            vapors=self._points.vapors * (factors * shares)[:, None]
        )
        offsets = np.where(self._bubbles[:, None], 0.0, whole - part)
        block._targets = self._targets - offsets.ravel()[self._entries]
        return block

    def residuals(self, model: Liquid, anchored: bool) -> Floats:
        if self._without_bonds is not None:
            model = Liquid(self._without_bonds, model.pairs)
        predicted = predict(*model, self._points, anchored).ravel()[self._entries]
        return np.asarray((predicted - self._targets) / self._errors)
