"""Liquid-liquid equilibria of three components at one temperature.

Each two-liquid region is followed from one tie line to the next by flashing a feed just beside
the last. It starts at a binary's gap or a side of a three-liquid triangle, and ends at another
or at a plait point. A last scan of the triangle finds regions that touch no binary.
"""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from fluids.constants import atm

from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo.diagrams._arguments import (
    Diagram,
    SystemLike,
    announce_ranges,
    edges_of,
    liquid_temperature,
    model_of,
)
from rtpt_thermo.diagrams._intervals import TIE_LINE_SCALES, of_models, tie_line_ends
from rtpt_thermo.equilibrium._feed import Feed
from rtpt_thermo.equilibrium._miscibility import BinaryLiquid, fractions

_STRIDE = 0.015  # the most that a mole fraction changes from one tie line to the next
_SHORTEST = 0.015  # of tie lines; from there the plait point is extrapolated
_FIRST_STEP, _LEAST_STEP = 1e-3, 1e-12
_MAX_STEPS = 5000
_SCAN_DIVISIONS = 30


@dataclass(frozen=True, eq=False)
class TernaryLLE(Diagram):
    """n tie lines, close enough together to trace the binodal; n is 0 if nothing splits.

    Attributes:
        T: Temperature in K.
        xs: One end of each tie line, (n, 3), in order along the binodal within a region.
        xs_other: The other end, (n, 3).
        regions: Numbers the separate two-liquid regions from 0, (n,).
        plait_points: Where two liquids become one, (k, 3). Each also ends its region.
        three_liquids: Each triangle of coexisting liquids, one liquid a row, (m, 3, 3).
    """

    T: float
    xs: Floats
    xs_other: Floats
    regions: Integers
    plait_points: Floats
    three_liquids: Floats


class _Border(NamedTuple):
    """A tie line (2, 3) at which a region ends, and a direction into that region."""

    line: Floats
    inward: Floats


def ternary_lle(system: SystemLike, T: float, *, samples: int = 0, seed: int = 0) -> TernaryLLE:
    """The coexisting liquids of a ternary at ``T`` in K, under enough pressure that none boils."""
    model = model_of(system, "a ternary diagram", 3)
    T = liquid_temperature(model, "T", T)

    def liquids_of(zs: Floats) -> Floats:
        feed = Feed(model, zs)
        return feed.fractions(feed.split_liquid(T, atm))

    gaps = [
        fractions(gap) @ embedding
        for binary, embedding in edges_of(model)
        for gap in BinaryLiquid(binary.mixture, T).gaps()
    ]
    traced, mixture = Tracer(liquids_of, gaps).trace(), model.mixture
    announce_ranges(model, T)
    lines, Ts = np.stack([traced.xs, traced.xs_other], axis=1), np.full(len(traced.xs), T)
    intervals = of_models(
        model, lambda sample: tie_line_ends(sample, Ts, lines), TIE_LINE_SCALES, (samples, seed)
    )
    return TernaryLLE(
        mixture.names, mixture.CASs, T, *traced, intervals=intervals, _estimated=mixture.estimates()
    )


def lattice(divisions: int) -> Floats:
    """Evenly spaced compositions within the triangle."""
    cuts = itertools.combinations(range(1, divisions), 2)
    return np.asarray(np.array([(i, j - i, divisions - j) for i, j in cuts]) / divisions)


class TieLines(NamedTuple):
    """The arrays of a ``TernaryLLE``."""

    xs: Floats
    xs_other: Floats
    regions: Integers
    plait_points: Floats
    three_liquids: Floats


class Tracer:
    """Follows the splits that ``liquids_of`` gives a feed, from the binaries' ``gaps`` (2, 3)."""

    def __init__(self, liquids_of: Callable[[Floats], Floats], gaps: list[Floats]) -> None:
        self._liquids_of = liquids_of
        self.regions: list[list[Floats]] = []
        self.plait_points: list[Floats] = []
        self.triangles: list[Floats] = []
        self._open = [_Border(gap, np.where(gap.any(axis=0), 0.0, 1.0)) for gap in gaps]

    def trace(self) -> TieLines:
        """Every region."""
        self._follow_borders()
        self._find_islands()
        lines, sizes = self.lines(), np.array(list(map(len, self.regions)), int)
        return TieLines(
            lines[:, 0],
            lines[:, 1],
            np.repeat(np.arange(len(sizes)), sizes),
            np.reshape(self.plait_points, (-1, 3)),
            np.reshape(self.triangles, (-1, 3, 3)),
        )

    def lines(self) -> Floats:
        return np.reshape([line for region in self.regions for line in region], (-1, 2, 3))

    def _follow_borders(self) -> None:
        while self._open:
            self.regions.append(self._follow(*self._open.pop(0)))

    def _find_islands(self) -> None:
        for liquids in map(self._split, lattice(_SCAN_DIVISIONS)):
            if len(liquids) == 2 and not self._is_traced(liquids):
                across = _normal(liquids, np.eye(3)[0])
                back, forth = (self._follow(liquids, way) for way in (-across, across))
                self.regions.append(back[:0:-1] + forth)
            self._follow_borders()

    def _is_traced(self, line: Floats) -> bool:
        offsets = (np.abs(self.lines() - ends).max(axis=(1, 2)) for ends in (line, line[::-1]))
        return any((offset < 2.0 * _STRIDE).any() for offset in offsets)

    def _split(self, zs: Floats) -> Floats:
        """The stable liquids of a feed. The sides of a new triangle become open borders."""
        liquids = self._liquids_of(zs)
        centre = liquids.mean(axis=0)
        if len(liquids) == 3 and not any(
            np.allclose(centre, known.mean(axis=0), atol=1e-6) for known in self.triangles
        ):
            self.triangles.append(liquids)
            for side in map(np.array, itertools.combinations(liquids, 2)):
                self._open.append(_Border(side, side.mean(axis=0) - centre))
        return liquids

    def _follow(self, line: Floats, heading: Floats) -> list[Floats]:
        """The tie lines from this one to the end of its region."""
        lines, step = [line], _FIRST_STEP
        for _ in range(_MAX_STEPS):
            last, heading = lines[-1], _normal(lines[-1], heading)
            if np.ptp(last, axis=0).max() < _SHORTEST:
                self.plait_points.append(_plait_point(lines))
                return [*lines, np.tile(self.plait_points[-1], (2, 1))]
            zs = last.mean(axis=0) + step * heading
            liquids = self._split(zs) if zs.min() > 0.0 else np.empty((0, 3))
            if len(liquids) == 2 and (moved := _offset(liquids, last)) < _STRIDE:
                lines.append(_aligned(liquids, last))
                step *= min(2.0, 0.8 * _STRIDE / moved)
                continue
            for k, border in enumerate(self._open):
                if _offset(border.line, last) < _STRIDE and border.inward @ heading < 0.0:
                    return [*lines, _aligned(self._open.pop(k).line, last)]
            step *= 0.4
            if step < _LEAST_STEP:
                break
        raise ConvergenceError(f"the binodal was lost at {lines[-1].tolist()}")


def _aligned(line: Floats, like: Floats) -> Floats:
    return line if (line[1] - line[0]) @ (like[1] - like[0]) >= 0.0 else line[::-1]


def _offset(line: Floats, other: Floats) -> float:
    return float(np.abs(_aligned(line, other) - other).max())


def _normal(line: Floats, heading: Floats) -> Floats:
    """The unit change of composition across a tie line, on the side of ``heading``."""
    across = np.cross(line[1] - line[0], np.ones(3))
    normal: Floats = across / np.copysign(np.linalg.norm(across), across @ heading)
    return normal


def _plait_point(lines: list[Floats]) -> Floats:
    """Near a plait point, the midpoints of tie lines move with the square of their length."""
    ends = np.array(lines[-2:])
    middles, squares = ends.mean(axis=1), (np.ptp(ends, axis=1) ** 2).sum(axis=1)
    share = squares[-1] / (squares[0] - squares[-1]) if squares[0] > 1.1 * squares[-1] else 0.0
    point: Floats = middles[-1] + share * (middles[-1] - middles[0])
    return point
