"""Follows a smooth curve of n equations in n + 1 unknowns, and finds zeros along it."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo._scans import root, with_hidden_crossings

LN_TRACE = -25.0  # of a mole fraction; curves start and end there
_STRIDE = 0.07  # the most that the root of a mole fraction changes in a step
_NUDGE, _CENTRAL_NUDGE = 1e-7, 1e-4
_ILL_CONDITIONED = 1e-2  # a singular value, as near a plait point
_TOLERANCE = 1e-10
_LONGEST_STEP, _LEAST_STEP = 6.0, 1e-6
_SURPRISE = 0.03  # the most that a value may differ from its linear prediction over a step
_MAX_STEPS, _MAX_CORRECTIONS = 3000, 15


def ln_fractions(logits: Floats) -> Floats:
    """ln x from ln(x/x of the first component) of the others, along the last axis."""
    ln_xs = np.zeros((*logits.shape[:-1], logits.shape[-1] + 1))
    ln_xs[..., 1:] = logits
    ln_xs -= np.logaddexp.reduce(ln_xs, axis=-1, keepdims=True)
    return ln_xs


def within_stride(ln_xs: Floats, others: Floats) -> bool:
    """Whether compositions are close enough to be neighbours on a curve."""
    return bool(np.abs(np.exp(0.5 * ln_xs) - np.exp(0.5 * others)).max() < _STRIDE)


class Node(NamedTuple):
    """A place on the curve, with all values there and their derivatives."""

    place: Floats
    values: Floats
    slopes: Floats


class Curve:
    """Where ``equations @ values_at(place)`` is zero. The unknowns must be of like scale."""

    def __init__(self, values_at: Callable[[Floats], Floats], equations: Floats) -> None:
        self._values_at, self._equations = values_at, equations

    def follow(
        self,
        start: Floats,
        heading: Floats,
        is_near: Callable[[Floats, Floats], bool],
        has_ended: Callable[[Floats], bool],
    ) -> list[Node]:
        """Nodes from ``start`` until the curve ``has_ended``; each ``is_near`` the one before."""
        nodes, step = [self._node(start, self._values_at(start))], 1.0
        # The sign of a determinant keeps the direction of travel through any bend.
        sense = float(np.sign(self._tangent(nodes[0]) @ heading))
        for _ in range(_MAX_STEPS):
            last = nodes[-1]
            if has_ended(last.place):
                return nodes
            tangent = sense * self._tangent(last)
            while not is_near(last.place, last.place + step * tangent):
                step *= 0.8
            if (node := self._advance(last, sense, step)) is not None:
                nodes.append(node)
                room = _SURPRISE / max(_surprise(last, node.place, node.values), 1e-12)
                step = min(step * min(0.8 * room**0.5, 2.5), _LONGEST_STEP)
            elif (step := 0.35 * step) < _LEAST_STEP:
                break
        raise ConvergenceError("the search for azeotropes lost the curve that it followed")

    def zeros(self, nodes: list[Node], weights: Floats) -> Iterator[Node]:
        """Each place along these nodes where ``weights @ values`` changes sign."""
        grid = np.arange(len(nodes), dtype=float)
        places = np.array([node.place for node in nodes])
        heights = np.array([weights @ node.values for node in nodes])

        def on_curve(at: float) -> tuple[Floats, Floats]:
            guess = np.array([np.interp(at, grid, column) for column in places.T])
            return self._settle(guess, nodes[round(at)].slopes, self._equations)

        def height(at: float) -> float:
            return float(weights @ on_curve(at)[1])

        # Toward an edge the height levels off, and the wiggles of rounding are no turning points.
        moving = np.abs(np.diff(heights, prepend=np.inf)) > 1e-5 * np.abs(heights)
        clear = moving & (np.abs(heights) > 100.0 * _TOLERANCE)
        if clear.sum() < 2:
            return
        ats, heights = with_hidden_crossings(height, grid[clear], heights[clear], _SURPRISE)
        for k in np.flatnonzero((heights[:-1] > 0.0) != (heights[1:] > 0.0)):
            near = self._node(*on_curve(root(height, ats[k], ats[k + 1], tolerance=1e-5)))
            equations = np.vstack([self._equations, weights])
            yield self._node(*self._settle(near.place, near.slopes, equations))

    def _settle(self, guess: Floats, slopes: Floats, equations: Floats) -> tuple[Floats, Floats]:
        found = self._correct(guess, slopes, equations)
        if found is None:
            raise ConvergenceError("the search for an azeotrope did not converge")
        return found

    def _node(self, place: Floats, values: Floats) -> Node:
        nudged = [self._values_at(place + nudge) for nudge in _NUDGE * np.eye(len(place))]
        slopes = (nudged - values).T / _NUDGE
        if np.linalg.svd(self._equations @ slopes, compute_uv=False)[-1] < _ILL_CONDITIONED:
            nudges = _CENTRAL_NUDGE * np.eye(len(place))
            rises = [self._values_at(place + d) - self._values_at(place - d) for d in nudges]
            slopes = np.transpose(rises) / (2.0 * _CENTRAL_NUDGE)
        return Node(place, values, slopes)

    def _tangent(self, node: Node) -> Floats:
        jacobian = self._equations @ node.slopes
        null: Floats = np.linalg.svd(jacobian)[2][-1]
        return null if np.linalg.det(np.vstack([jacobian, null])) > 0.0 else -null

    def _advance(self, last: Node, sense: float, step: float) -> Node | None:
        """The node one step on, unless the step is too long to be sure of the curve."""
        guess = last.place + step * sense * self._tangent(last)
        found = self._correct(guess, last.slopes, self._equations, min(0.25 * step, 0.2))
        if found is None or _surprise(last, *found) > _SURPRISE:
            return None
        node = self._node(*found)
        return node if sense * self._tangent(node) @ (node.place - last.place) > 0.0 else None

    def _correct(
        self, guess: Floats, slopes: Floats, equations: Floats, reach: float = 2.0
    ) -> tuple[Floats, Floats] | None:
        """The nearest solution within ``reach``, and its values, by Newton's method."""
        place, last_error = guess, np.inf
        for _ in range(_MAX_CORRECTIONS):
            values = self._values_at(place)
            error = np.abs(equations @ values).max()
            if error < _TOLERANCE:
                return place, values
            if error > 0.1 * last_error:
                slopes = self._node(place, values).slopes
            place = place - np.linalg.lstsq(equations @ slopes, equations @ values, rcond=None)[0]
            last_error = error
            if np.linalg.norm(place - guess) > reach:
                break
        return None


def _surprise(last: Node, place: Floats, values: Floats) -> float:
    return float(np.abs(values - last.values - last.slopes @ (place - last.place)).max())
