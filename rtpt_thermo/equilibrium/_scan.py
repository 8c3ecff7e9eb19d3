"""Every root along a path of states, where the error may rise, fall and turn."""

import itertools
from collections.abc import Callable, Iterator, Sequence

from rtpt_thermo._errors import InputError, OutOfRangeError
from rtpt_thermo.equilibrium._feed import Feed, Split
from rtpt_thermo.equilibrium._limits import doubts_of
from rtpt_thermo.equilibrium._roots import Bracket, Evaluate, Point
from rtpt_thermo.equilibrium._specifications import TOLERANCE

_EDGE_HALVINGS = (6, 24)  # toward the model's limits; the second number if no root has been found
_GOLDEN = 0.381966
_TURN_STEPS = 50

Node = tuple[float, Point | None]  # a place, with its state unless that is beyond the model


class Scan:
    """A path whose states come from ``evaluate``; ``root`` finds the one inside a bracket."""

    def __init__(self, feed: Feed, evaluate: Evaluate, root: Callable[[Bracket], Split]) -> None:
        self.feed, self.evaluate, self.root = feed, evaluate, root

    def within_model(self, evaluate: Evaluate, s: float) -> Point | None:
        """The state at s, or None if the flash would refuse it."""
        try:
            point = evaluate(s, None)
            doubts_of(self.feed, point.split, self.feed.fractions(point.split))
        except OutOfRangeError:
            return None
        return point

    def nodes(self, places: Sequence[float]) -> list[Node]:
        return [(s, self.within_model(self.evaluate, s)) for s in places]

    def roots(self, nodes: list[Node]) -> list[Split]:
        """The roots at and between these nodes, which are in the path's order."""
        for halvings in _EDGE_HALVINGS:
            stretches = self._stretches(nodes, halvings)
            if roots := [root for stretch in stretches for root in self._roots_in(stretch)]:
                break
        return roots

    def _stretches(self, nodes: list[Node], halvings: int) -> Iterator[list[Point]]:
        """The runs of states within the model, each carried on toward its limits."""
        stretch = [] if nodes[0][1] is None else [nodes[0][1]]
        for (s_before, before), (s, point) in itertools.pairwise(nodes):
            if before is not None and point is None:
                yield stretch + self._toward_limit(s_before, s, halvings)
                stretch = []
            elif point is not None:
                if before is None:
                    stretch = self._toward_limit(s, s_before, halvings)[::-1]
                stretch.append(point)
        yield stretch

    def _toward_limit(self, inside: float, outside: float, halvings: int) -> list[Point]:
        points = []
        for _ in range(halvings):
            middle = 0.5 * (inside + outside)
            if (point := self.within_model(self.evaluate, middle)) is None:
                outside = middle
            else:
                inside = middle
                points.append(point)
        return points

    def _roots_in(self, points: list[Point]) -> Iterator[Split]:
        hits = [point.split for point in points if abs(point.error) <= TOLERANCE]
        _refuse_level(self.feed, hits, points)
        yield from hits
        for first, second in itertools.pairwise(points):
            if first.error * second.error < 0.0 and _least(first, second) > TOLERANCE:
                yield self._between(first, second)
        for before, middle, after in zip(points, points[1:], points[2:], strict=False):
            same_side = before.error * middle.error > 0.0 and middle.error * after.error > 0.0
            if same_side and TOLERANCE < abs(middle.error) < _least(before, after) - TOLERANCE:
                yield from self._roots_at_turn(before, middle, after)

    def _between(self, first: Point, second: Point) -> Split:
        return self.root((first, second) if first.error < 0.0 else (second, first))

    def _roots_at_turn(self, before: Point, best: Point, after: Point) -> list[Split]:
        """Follow the error toward zero by golden section, until it crosses or turns back."""
        for _ in range(_TURN_STEPS):
            if abs(before.s - best.s) > abs(after.s - best.s):
                before, after = after, before
            trial = self.evaluate(best.s + _GOLDEN * (after.s - best.s), None)
            if abs(trial.error) <= TOLERANCE:
                return [trial.split]
            if trial.error * best.error < 0.0:
                return [self._between(best, trial), self._between(trial, after)]
            if abs(trial.error) < abs(best.error):
                before, best = best, trial
            else:
                after = trial
        return []


def _least(first: Point, second: Point) -> float:
    return min(abs(first.error), abs(second.error))


def _refuse_level(feed: Feed, hits: list[Split], points: list[Point]) -> None:
    """Refuse a specification that a whole stretch of the path meets."""
    if any(max(abs(a.error), abs(b.error)) <= TOLERANCE for a, b in itertools.pairwise(points)):
        incompressible = feed.is_rigid and any(hit.vapor < 0 for hit in hits)
        raise InputError(
            f"these values do not fix the state: they hold from {describe(hits[0])} "
            f"to {describe(hits[-1])}" + "; liquids are taken as incompressible" * incompressible
        )


def describe(split: Split) -> str:
    return f"(T = {split.T:.7g} K, P = {split.P:.7g} Pa, VF = {split.VF:.6g})"
