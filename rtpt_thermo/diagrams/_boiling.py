"""A binary's stable bubble curve at fixed T or P, with its three-phase points and azeotropes."""

import dataclasses
import functools
import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import OutOfRangeError
from rtpt_thermo._scans import root
from rtpt_thermo.diagrams._binodal import Span, gap_spans
from rtpt_thermo.diagrams._bubble_segment import FULL_SCAN, Boiling, Segment, joined
from rtpt_thermo.diagrams._gases import is_solubility, refuse_frozen_solvent, solubility_ends
from rtpt_thermo.equilibrium._bubble_point import (
    BubblePoints,
    bubble_pressures,
    bubble_temperatures,
)
from rtpt_thermo.equilibrium._feed import Feed
from rtpt_thermo.equilibrium._limits import T_RANGE
from rtpt_thermo.equilibrium._miscibility import BinaryLiquid, Interval, fractions
from rtpt_thermo.equilibrium._specifications import flash_P_VF
from rtpt_thermo.parameters._intervals import Intervals
from rtpt_thermo.phases._system import System

if TYPE_CHECKING:
    from pandas import DataFrame

_PURE = np.array([[0.0, 1.0], [1.0, 0.0]])
_PRESSURE_ROUNDS, _USUAL_P = 3, 3e6  # each round gains three digits or more; Pa
_STEEP = 5.0  # the range of y over that of x, above which a stretch of an isobar is followed in y
# Closer to a three-phase vapor, a dew point could as well be that of the other liquid.
_DEW_SCAN = FULL_SCAN[np.abs(FULL_SCAN) < 13.0]


@dataclass(frozen=True, eq=False)
class ThreePhasePoint:
    """A vapor ``ys`` over two ``liquids`` (2, 2), the poorer in component 1 first; K and Pa."""

    T: float
    P: float
    ys: Floats
    liquids: Floats


@dataclass(frozen=True, eq=False)
class Azeotrope:
    """A mixture that boils without a change of composition.

    Attributes:
        kind: "minimum-boiling" or "maximum-boiling"; of three or more components also "saddle".
        T: Temperature in K.
        P: Pressure in Pa.
        ys: Mole fractions of the vapor, and so of all the liquid together, (N,).
        liquids: Mole fractions of each liquid, one a row.
    """

    kind: str
    T: float
    P: float
    ys: Floats
    liquids: Floats

    @property
    def heterogeneous(self) -> bool:
        """Whether the liquid is split: a heteroazeotrope."""
        return len(self.liquids) > 1


class Azeotropes(tuple[Azeotrope, ...]):
    """A tuple of azeotropes that also converts to a table, and may have ``intervals``."""

    intervals: Intervals | None = None

    def to_dataframe(self) -> "DataFrame":
        """The table that ``rtpt diagram azeotropes`` writes as CSV, as a pandas ``DataFrame``."""
        from rtpt_thermo.diagrams._tables import azeotrope_table  # which imports this module

        return azeotrope_table(self).dataframe()


class BubbleCurve:
    """Stretches of one liquid, from one pure component to the other by way of each split."""

    def __init__(
        self,
        pure: Boiling,
        splits: Sequence[ThreePhasePoint],
        stretch_between: Callable[[Boiling], Segment],
    ) -> None:
        self.three_phase_points = tuple(splits)
        sides = (
            Boiling(np.full(2, p.T), np.full(2, p.P), p.liquids, np.tile(p.ys, (2, 1)))
            for p in splits
        )
        self.corners = joined([pure.take(0), *sides, pure.take(1)])
        self._stretches = [
            stretch_between(self.corners.take(k, k + 1)) for k in range(0, len(self.corners.Ts), 2)
        ]
        found = [
            Azeotrope(kind, float(state.Ts[0]), float(state.Ps[0]), state.ys[0], state.xs)
            for stretch in self._stretches
            for kind, state in stretch.azeotropes
        ]
        found += [
            Azeotrope("minimum-boiling", point.T, point.P, point.ys, point.liquids)
            for point in splits
            if point.liquids[0, 0] < point.ys[0] < point.liquids[1, 0]
        ]
        self.azeotropes = Azeotropes(sorted(found, key=lambda azeotrope: azeotrope.ys[0]))

    def spread(self, points: int) -> Boiling:
        """States evenly spaced along the drawn curves, with every end and azeotrope among them."""
        Ts, Ps, xs, ys = joined(stretch.scanned for stretch in self._stretches)
        level = Ts if np.ptp(Ts) else Ps
        path = np.column_stack([xs[:, 0], ys[:, 0], level / (np.ptp(level) or 1.0)])
        steps = np.linalg.norm(np.diff(path, axis=0, prepend=path[:1]), axis=1)
        starts = np.cumsum([0, *(len(stretch.scanned.Ts) for stretch in self._stretches)])
        steps[starts[:-1]] = 0.0  # across a gap
        lengths = np.cumsum(steps)
        fixed = sum(2 + len(stretch.azeotropes) for stretch in self._stretches)
        places = np.linspace(0.0, lengths[-1], max(points - fixed, 0) + 2)[1:-1]
        parts = []
        for stretch, (start, end) in zip(self._stretches, itertools.pairwise(starts), strict=True):
            own = lengths[start:end]
            parts.append(stretch.states(own, places[(own[0] < places) & (places <= own[-1])]))
        return joined(parts)


def isotherm(model: System, T: float) -> BubbleCurve:
    """The bubble curve at T. With a gas that has no liquid there, it ends short of the gas."""

    def bubbles(xs: Floats) -> Boiling:
        return _with_liquids(xs, bubble_pressures(model, T, xs))

    if is_solubility(model, T):
        outermost, splits = solubility_ends(model, T), []
    else:
        outermost, splits = bubbles(_PURE), _three_phase_points(model, T)
    return BubbleCurve(outermost, splits, lambda ends: Segment(ends, ends.xs, bubbles))


def isobar(model: System, P: float) -> BubbleCurve:
    """The bubble curve at P."""

    def bubbles(xs: Floats) -> Boiling:
        return _with_liquids(xs, bubble_temperatures(model, P, xs))

    def dews(ys: Floats) -> Boiling:
        states = [flash_P_VF(Feed(model, y), P, 1.0) for y in ys]
        xs = np.exp([state.ln_liquids[0] for state in states])
        return Boiling(np.array([state.T for state in states]), np.full(len(ys), P), xs, ys)

    def stretch_between(ends: Boiling) -> Segment:
        # A dilute liquid, such as water in hexadecane, can have several bubble temperatures.
        if np.ptp(ends.ys, axis=0).max() > _STEEP * np.ptp(ends.xs, axis=0).max():
            return Segment(ends, ends.ys, dews, _DEW_SCAN)
        return Segment(ends, ends.xs, bubbles)

    refuse_frozen_solvent(model, P=P)
    pure = bubbles(_PURE)
    # No activity in a stable liquid is above 1, so none boils before the pure pressures add up
    # to P; that is well within a fifth of the lower boiling point. The margin above is for a
    # maximum-boiling mixture.
    low, high = max(0.8 * pure.Ts.min(), T_RANGE[0]), 1.1 * pure.Ts.max()
    splits = [
        dataclasses.replace(_three_phase_point(model, T, span.gap(model.mixture, T)), P=P)
        for span in gap_spans(model.mixture, low, high, model.felt_pressure(P))
        if span.low < (T := boiling_temperature(model, P, span)) < span.high
    ]
    return BubbleCurve(pure, sorted(splits, key=lambda point: point.ys[0]), stretch_between)


def _with_liquids(xs: Floats, points: BubblePoints) -> Boiling:
    return Boiling(points.Ts, points.Ps, xs, points.ys)


def _three_phase_point(model: System, T: float, gap: Interval) -> ThreePhasePoint:
    liquids = fractions(gap)
    _, Ps, ys = bubble_pressures(model, T, liquids[:1])
    return ThreePhasePoint(T, float(Ps[0]), ys[0], liquids)


def _three_phase_points(model: System, T: float) -> list[ThreePhasePoint]:
    """Each gap at T, under its own bubble pressure; through V^E, that moves the gap a little."""
    if not model.has_pressure_term:
        return [_three_phase_point(model, T, gap) for gap in BinaryLiquid(model.mixture, T).gaps()]

    def settled(gap: Interval) -> ThreePhasePoint | None:
        for _ in range(_PRESSURE_ROUNDS):
            gaps = BinaryLiquid(model.mixture, T, _three_phase_point(model, T, gap).P).gaps()
            if not gaps:
                return None
            gap = gaps[int(np.abs(np.subtract(gaps, gap)).sum(axis=1).argmin())]
        return _three_phase_point(model, T, gap)

    # A gap that is about to close has nearly the bubble pressure of any liquid around it.
    near = bubble_pressures(model, T, np.full((1, 2), 0.5), _USUAL_P).Ps[0]
    gaps = BinaryLiquid(model.mixture, T, min(float(near), _USUAL_P)).gaps()
    return list(filter(None, map(settled, gaps)))


def boiling_temperature(model: System, P: float, span: Span) -> float:
    """Where a span's two liquids boil at P; its nearer end if they do so always or never."""

    @functools.cache
    def excess(T: float) -> float:
        gap = span.gap(model.mixture, T)
        try:
            return math.log(_three_phase_point(model, T, gap).P / P)
        except OutOfRangeError:  # past the virial range, and so above any P that has a diagram
            return 1.0

    if excess(span.low) >= 0.0:
        return span.low
    return span.high if excess(span.high) <= 0.0 else root(excess, span.low, span.high)
