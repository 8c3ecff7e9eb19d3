"""Heteroazeotropes of a ternary, along the tie lines that boil at a given T or P.

Those tie lines form curves, which end at a binary, a plait point or a triangle of three liquids.
A heteroazeotrope is where the vapor lies on its own tie line, or within such a triangle.
"""

import itertools
import math
from collections.abc import Callable

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo.diagrams._boiling import ThreePhasePoint
from rtpt_thermo.diagrams._continuation import LN_TRACE, Curve, ln_fractions, within_stride
from rtpt_thermo.diagrams._univolatility import LEVEL_PER_LN_T, Candidate
from rtpt_thermo.equilibrium._bubble_point import BubblePoints, bubble_pressures
from rtpt_thermo.equilibrium._feed import Feed, Split
from rtpt_thermo.phases._system import System

_SHORTEST = 0.1  # in ln x; a tie line this short is taken for the plait point
_SAME = 1e-4  # in a mole fraction
_BISECTIONS = 30
_ORDERS = np.array(list(itertools.permutations(range(3))))
_SIGNS = np.linalg.det(np.eye(3)[_ORDERS])
*_EQUATIONS, _SIDE = np.eye(5)


class BoilingTieLines:
    """Gathers ``candidates``. A place holds two logits of each liquid, and a multiple of ln T.

    ``boil`` is the bubble flash of a feed, given a guess of its temperature.
    """

    def __init__(
        self,
        model: System,
        T: float | None,
        P: float | None,
        boil: Callable[[Floats, float], Split],
    ) -> None:
        self._model, self._T, self._P, self._boil = model, T, P, boil
        self._curve = Curve(self._values, np.array(_EQUATIONS))
        self._triangles: list[Floats] = []
        self.candidates: list[Candidate] = []

    def follow_from_edge(self, point: ThreePhasePoint) -> None:
        """Follow the tie lines that begin at a binary's."""
        absent = ~point.liquids.any(axis=0)
        ln_gammas = self._model.liquid_at(point.P).ln_gammas(point.T, point.liquids)[:, absent]
        ln_xs = np.log(point.liquids + absent)
        ln_xs[:, absent] = LN_TRACE + ln_gammas.min() - ln_gammas
        start = _place(ln_xs, point.T)
        if _length(start) > 0.3 * _SHORTEST:
            self._follow(start, _place(ln_xs + absent, point.T) - start)
        else:  # the binary is all but critical; start further in, if the gap opens there
            self.follow_from(self._boil(point.liquids.mean(axis=0) + 0.01 * absent, point.T))

    def follow_from(self, bubble: Split) -> None:
        """Follow, both ways, the tie lines through each two liquids of a bubble point."""
        if len(bubble.ln_liquids) > 2:
            centre = np.exp(bubble.ln_liquids).mean(axis=0)
            if any(np.abs(centre - known).max() < _SAME for known in self._triangles):
                return
            self._triangles.append(centre)
        if len(bubble.ln_liquids) > 1:
            self.candidates.append(Candidate(np.exp(bubble.ln_xs[bubble.vapor]), bubble.T))
        any_way = np.sin(np.arange(1.0, 6.0))
        for pair, sense in itertools.product(itertools.combinations(bubble.ln_liquids, 2), (1, -1)):
            self._follow(_place(np.array(pair), bubble.T), sense * any_way)

    def _follow(self, start: Floats, heading: Floats) -> None:
        shortest = min(_SHORTEST, 0.7 * _length(start))

        def has_ended(place: Floats) -> bool:
            at_edge = _ln_xs(place).max(axis=0).min() < LN_TRACE - 0.1
            return at_edge or _length(place) < shortest or not self._is_stable(place)

        nodes = self._curve.follow(start, heading, _is_near, has_ended)
        for node in self._curve.zeros(nodes, _SIDE):
            bubble = self._bubble(node.place)
            self.candidates.append(Candidate(bubble.ys[0], float(bubble.Ts[0])))
        if len(nodes) > 1 and not self._is_stable(nodes[-1].place):
            self.follow_from(self._triangle_between(nodes[-2].place, nodes[-1].place))

    def _bubble(self, place: Floats) -> BubblePoints:
        return bubble_pressures(self._model, _temperature(place), np.exp(_ln_xs(place)[:1]))

    def _values(self, place: Floats) -> Floats:
        """The differences in ln a, the miss of T or P, and the side that the vapor lies on."""
        ln_xs, T, bubble = _ln_xs(place), _temperature(place), self._bubble(place)
        first, second = ln_xs + self._model.liquid_at(float(bubble.Ps[0])).ln_gammas(
            T, np.exp(ln_xs)
        )
        # Divided by the length, or any two liquids close together would pass for a tie line.
        differences = (first - second) / math.tanh(_length(place))
        miss = math.log(T / self._T if self._T else bubble.Ps[0] / self._P)
        # A determinant over the sum of its terms, so that a trace counts as much as the rest.
        terms = np.vstack([np.exp(ln_xs), bubble.ys])[range(3), _ORDERS].prod(axis=1)
        return np.array([*differences, miss, _SIGNS @ terms / terms.sum()])

    def _is_stable(self, place: Floats) -> bool:
        xs = np.exp(_ln_xs(place))
        feed = Feed(self._model, xs.mean(axis=0))
        split = feed.split_liquid(_temperature(place), float(self._bubble(place).Ps[0]))
        # Beside a plait point, the flash no longer tells two liquids from one.
        merged = len(split.betas) == 1 and _length(place) < 2.0 * _SHORTEST
        return merged or _offset(feed.fractions(split), xs) < 10.0 * _SAME

    def _triangle_between(self, stable: Floats, unstable: Floats) -> Split:
        """The three boiling liquids that lie between the middles of two tie lines."""
        T, before = _temperature(stable), np.exp(_ln_xs(stable))
        near, far = before.mean(axis=0), np.exp(_ln_xs(unstable)).mean(axis=0)
        bubble = self._boil(far, T)
        beyond = np.exp(bubble.ln_liquids)
        for _ in range(_BISECTIONS):
            if len(bubble.ln_liquids) > 2:
                return bubble
            middle = 0.5 * (near + far)
            bubble = self._boil(middle, T)
            liquids = np.exp(bubble.ln_liquids)
            if _offset(liquids, before) < _offset(liquids, beyond):
                near, before = middle, liquids
            else:
                far, beyond = middle, liquids
        raise ConvergenceError("the search for azeotropes lost a third liquid")


def _place(ln_xs: Floats, T: float) -> Floats:
    return np.append(ln_xs[:, 1:] - ln_xs[:, :1], LEVEL_PER_LN_T * math.log(T))


def _ln_xs(place: Floats) -> Floats:
    return ln_fractions(place[:-1].reshape(2, 2))


def _temperature(place: Floats) -> float:
    return math.exp(place[-1] / LEVEL_PER_LN_T)


def _length(place: Floats) -> float:
    return float(np.linalg.norm(place[:2] - place[2:4]))


def _offset(liquids: Floats, others: Floats) -> float:
    """How far any of these liquids is from the nearest of the others, in a mole fraction."""
    return float(np.abs(liquids[:, None] - others).max(axis=2).min(axis=1).max())


def _is_near(place: Floats, other: Floats) -> bool:
    """Short steps toward a plait point, where the curve meets that of two equal liquids."""
    change = _length(other - place)
    return change < 0.4 * _length(place) and within_stride(_ln_xs(place), _ln_xs(other))
