"""Flashes at a given vapor fraction, enthalpy or entropy, as searches along one variable."""

import contextlib
import math
from collections.abc import Callable

import numpy as np

from rtpt_thermo._errors import ConvergenceError, OutOfRangeError, RTPTError
from rtpt_thermo.equilibrium._feed import Feed, Split
from rtpt_thermo.equilibrium._gases import (
    freezing_temperature,
    holds_gas,
    no_such_state,
)
from rtpt_thermo.equilibrium._limits import P_RANGE, T_RANGE, doubts_of, refuse_supercritical
from rtpt_thermo.equilibrium._roots import Bracket, Evaluate, Point, enclose, narrow
from rtpt_thermo.equilibrium._shortcut import (
    DENSE_GAS_P,
    INVERSE_T_STRIDE,
    LN_P_STRIDE,
    OFFSET_TOLERANCE,
    VOLATILITY,
    boiling_guess,
    reach_VF,
)

_LOOSEST_OFFSET = 1e-9  # where a liquid appears, the offset is only as smooth as the stability test
TOLERANCE = 1e-10  # in ln V, S/R, or an energy over RT at room temperature
# The vapor fraction per kelvin, or per unit of ln P, above which it is the better variable.
_STEEP_IN_T, _STEEP_IN_LN_P = 0.2, 5.0
_MOST_TESTS = 4  # of the answers of hasty searches

ErrorOf = Callable[[Split], float]  # by how much a state misses a specification, scaled


def _zero_offset(
    feed: Feed,
    evaluate: Evaluate,
    first: Point,
    slope: float,
    stride: float,
    bounds: tuple[float, float],
) -> Split:
    bracket = enclose(evaluate, first, slope, stride, bounds, OFFSET_TOLERANCE)
    if bracket is None:
        raise OutOfRangeError(
            f"no state has this vapor fraction within {T_RANGE[0]:g}-{T_RANGE[1]:g} K and "
            f"{P_RANGE[0]:g}-{P_RANGE[1]:g} Pa"
        )
    best = min(narrow(evaluate, bracket, OFFSET_TOLERANCE), key=lambda point: abs(point.error))
    if abs(best.error) > _LOOSEST_OFFSET:
        doubts_of(feed, best.split, feed.fractions(best.split))  # beyond the model, that is why
        raise ConvergenceError("the vapor's fugacities could not be brought to the liquid's")
    return best.split


def _with_gas(feed: Feed, VF: float, where: str, search: Callable[[], Split]) -> Split:
    """The state that ``search`` finds, unless only a hypothetical liquid or a dense gas has it."""
    try:
        split = search()
        doubts_of(feed, split, feed.fractions(split))
    except OutOfRangeError:
        raise no_such_state(feed, VF, where) from None
    return split


def _shortcut(feed: Feed, T: float, P: float, VF: float, T_guess: float = 0.0) -> Split | None:
    """The state with this vapor fraction, if the quick way finds it. T or P is NaN."""
    given = float(T), float(P), float(VF), float(T_guess)
    try:
        split, found = reach_VF(*feed.arrays, feed.ln_z, feed.criticals, *given)
    except RTPTError:  # an untested state went astray; the careful search decides
        return None
    return split if found else None


def _guess(feed: Feed, T: float, P: float, VF: float) -> tuple[float, float]:
    return boiling_guess(feed.model.criticals, feed.zs, float(T), float(P), float(VF))


def flash_T_VF(feed: Feed, T: float, VF: float) -> Split:
    """The stable state with this vapor fraction at T, by a search in ln P."""

    def evaluate(ln_P: float, near: Split | None) -> Point:
        split = feed.hold_vapor(T, math.exp(ln_P), VF, near)
        return Point(ln_P, split.offset, split)

    def search(highest: float) -> Split:
        if quick := _shortcut(feed, T, math.nan, VF):
            return quick
        first = evaluate(_guess(feed, T, math.nan, VF)[0], None)
        bounds = math.log(P_RANGE[0]), math.log(highest)
        return _zero_offset(feed, evaluate, first, 1.0, LN_P_STRIDE, bounds)

    refuse_supercritical(feed, T)
    if not holds_gas(feed):
        return search(P_RANGE[1])
    where = "at this temperature, within the vapor's virial range"
    return _with_gas(feed, VF, where, lambda: search(DENSE_GAS_P))


def flash_P_VF(feed: Feed, P: float, VF: float, T_guess: float | None = None) -> Split:
    """The stable state with this vapor fraction at P, by a search in 1/T."""

    def evaluate(inverse_T: float, near: Split | None) -> Point:
        split = feed.hold_vapor(1.0 / inverse_T, P, VF, near)
        return Point(inverse_T, split.offset, split)

    def search(coldest: float) -> Split:
        if quick := _shortcut(feed, math.nan, P, VF, T_guess or 0.0):
            return quick
        T, Tc = _guess(feed, math.nan, P, VF)
        first, slope = evaluate(1.0 / max(T_guess or T, coldest), None), VOLATILITY * Tc
        bounds = 1.0 / T_RANGE[1], 1.0 / coldest
        return _zero_offset(feed, evaluate, first, slope, INVERSE_T_STRIDE / slope, bounds)

    if not holds_gas(feed):
        return search(T_RANGE[0])
    T = _guess(feed, math.nan, P, VF)[0]
    # A guess comes from a state beside the answer, which counts however cold it is.
    coldest = max(0.0 if T_guess else min(freezing_temperature(feed, VF), 0.9 * T), T_RANGE[0])
    where = f"at this pressure, above {coldest:.0f} K and within the vapor's virial range"
    return _with_gas(feed, VF, where, lambda: search(coldest))


class Line:
    """The stable states at one P or one T, with ``error_of`` each. Their place is T or ln P.

    On a ``hasty`` line they are only estimates.
    """

    def __init__(
        self, feed: Feed, held: str, value: float, error_of: ErrorOf, *, hasty: bool = False
    ) -> None:
        self.feed, self.is_isobar, self.value, self.error_of = feed, held == "P", value, error_of
        self._state_at = feed.estimate if hasty else feed.equilibrate

    def place(self, split: Split) -> float:
        return split.T if self.is_isobar else math.log(split.P)

    def at(self, s: float, near: Split | None) -> Point:
        T, P = (s, self.value) if self.is_isobar else (self.value, math.exp(s))
        usable = near is not None and near.betas.all()
        split = self._state_at(T, P, near if usable else None)
        return Point(s, self.error_of(split), split)

    def at_VF(self, VF: float, near: Split | None) -> Point:
        """The state with this vapor fraction, which is its place."""
        if self.is_isobar:
            split = flash_P_VF(self.feed, self.value, VF, None if near is None else near.T)
        else:
            split = flash_T_VF(self.feed, self.value, VF)
        return Point(VF, self.error_of(split), split)

    def root(self, bracket: Bracket) -> Split:
        """The state without error inside a bracket.

        Where the feed boils over a narrow range or none, the search goes on in the vapor fraction,
        and then along the line again for what lies beyond the bubble or dew point.
        """
        limit = _STEEP_IN_T if self.is_isobar else _STEEP_IN_LN_P

        def steep(low: Point, high: Point) -> bool:
            return limit * abs(high.s - low.s) < abs(high.split.VF - low.split.VF)

        low, high = narrow(self.at, bracket, TOLERANCE, steep)
        if low is not high and steep(low, high):
            ends = _narrow_in_VF(self.at_VF, low, high)
            low, high = (end._replace(s=self.place(end.split)) for end in ends)
            low, high = narrow(self.at, (low, high), TOLERANCE)
        return low.split if low is high else lever(low, high)


def flash_P_energy(feed: Feed, P: float, name: str, error_of: ErrorOf) -> Split:
    """The stable state at P where ``error_of``, a scaled excess of H, S or U, is zero."""

    def search(line: Line, T: float, near: Split | None) -> Split:
        bracket = enclose(line.at, line.at(T, near), 0.05, 60.0, T_RANGE, TOLERANCE)
        if bracket is None:
            raise OutOfRangeError(
                f"no state has this {name} within {T_RANGE[0]:g}-{T_RANGE[1]:g} K"
            )
        return line.root(bracket)

    guess, hasty = _guess(feed, math.nan, P, 0.0)[0], Line(feed, "P", P, error_of, hasty=True)
    T, near = guess, None
    with contextlib.suppress(RTPTError):  # an untested state went astray; the last line decides
        for _ in range(_MOST_TESTS):
            near, is_stable = feed.test(search(hasty, T, near))
            if is_stable:
                return near
            T = near.T
    return search(Line(feed, "P", P, error_of), guess, None)


def _narrow_in_VF(at_VF: Evaluate, low: Point, high: Point) -> Bracket:
    low, high = low._replace(s=low.split.VF), high._replace(s=high.split.VF)
    for end in (0.0, 1.0):
        if end in (low.s, high.s) and low.s != high.s:
            saturated = at_VF(end, low.split)
            low, high = (saturated, high) if saturated.error < 0.0 else (low, saturated)
    return narrow(at_VF, (low, high), TOLERANCE)


def lever(low: Point, high: Point) -> Split:
    """The blend of two states that coexist, as on both sides of a binary's three-liquid point."""
    first, second = low.split, high.split
    if np.abs(first.plane - second.plane).max() > 1e-8:
        raise ConvergenceError("the states on the two sides of the specification do not coexist")
    share = low.error / (low.error - high.error)
    betas, ln_xs, vapor = list((1.0 - share) * first.betas), list(first.ln_xs), first.vapor
    for k, (beta, ln_x) in enumerate(zip(second.betas, second.ln_xs, strict=True)):
        twins = [
            j
            for j, ln_other in enumerate(first.ln_xs)
            if (j == first.vapor) == (k == second.vapor) and np.abs(ln_x - ln_other).max() < 1e-6
        ]
        if twins:
            betas[twins[0]] += share * beta
        else:
            vapor = len(betas) if k == second.vapor else vapor
            betas.append(share * beta)
            ln_xs.append(ln_x)
    G = first.G + share * (second.G - first.G)
    return first._replace(betas=np.array(betas), ln_xs=np.array(ln_xs), vapor=vapor, G=G)
