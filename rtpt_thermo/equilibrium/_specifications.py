"""Flashes at a given vapor fraction, enthalpy or entropy, as searches along one variable."""

import math
from collections.abc import Callable

import numpy as np

from rtpt_thermo._errors import ConvergenceError, OutOfRangeError
from rtpt_thermo.equilibrium._feed import Feed, Split
from rtpt_thermo.equilibrium._gases import (
    Part,
    boiling_parts,
    freezing_temperature,
    holds_gas,
    no_such_state,
)
from rtpt_thermo.equilibrium._limits import P_RANGE, T_RANGE, doubts_of, refuse_supercritical
from rtpt_thermo.equilibrium._roots import Bracket, Evaluate, Point, enclose, narrow

_OFFSET_TOLERANCE = 2e-12
_LOOSEST_OFFSET = 1e-9  # where a liquid appears, the offset is only as smooth as the stability test
TOLERANCE = 1e-10  # in ln V, S/R, or an energy over RT at room temperature
# The vapor fraction per kelvin, or per unit of ln P, above which it is the better variable.
_STEEP_IN_T, _STEEP_IN_LN_P = 0.2, 5.0
_DENSE_GAS_P = 5e7  # Pa; every gas is past the virial range here

# For first guesses only: ln(Psat/Pc) is about this times (1 - Tc/T).
VOLATILITY = 7.5

ErrorOf = Callable[[Split], float]  # by how much a state misses a specification, scaled


def _zero_offset(
    feed: Feed,
    evaluate: Evaluate,
    first: Point,
    slope: float,
    stride: float,
    bounds: tuple[float, float],
) -> Split:
    bracket = enclose(evaluate, first, slope, stride, bounds, _OFFSET_TOLERANCE)
    if bracket is None:
        raise OutOfRangeError(
            f"no state has this vapor fraction within {T_RANGE[0]:g}-{T_RANGE[1]:g} K and "
            f"{P_RANGE[0]:g}-{P_RANGE[1]:g} Pa"
        )
    best = min(narrow(evaluate, bracket, _OFFSET_TOLERANCE), key=lambda point: abs(point.error))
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


def flash_T_VF(feed: Feed, T: float, VF: float) -> Split:
    """The stable state with this vapor fraction at T, by a search in ln P."""

    def evaluate(ln_P: float, near: Split | None) -> Point:
        split = feed.hold_vapor(T, math.exp(ln_P), VF, near)
        return Point(ln_P, split.offset, split)

    def search(highest: float) -> Split:
        bounds = math.log(P_RANGE[0]), math.log(highest)
        return _zero_offset(feed, evaluate, evaluate(max(guess, bounds[0]), None), 1.0, 3.0, bounds)

    refuse_supercritical(feed, T)
    guess = min(
        math.log(part.Pc / share) + min(VOLATILITY * (1.0 - part.Tc / T), -1.5)
        for part, share in boiling_parts(feed, VF)
    )
    if not holds_gas(feed):
        return search(P_RANGE[1])
    where = "at this temperature, within the vapor's virial range"
    return _with_gas(feed, VF, where, lambda: search(_DENSE_GAS_P))


def _boiling_guess(feed: Feed, P: float, VF: float) -> tuple[float, Part]:
    """A temperature near that of this vapor fraction, and the part of the feed that boils there."""
    T, part = max(
        (part.Tc / (1.0 - min(math.log(P * share / part.Pc), 0.0) / VOLATILITY), part)
        for part, share in boiling_parts(feed, VF)
    )
    return min(max(T, T_RANGE[0]), T_RANGE[1]), part


def flash_P_VF(feed: Feed, P: float, VF: float, T_guess: float | None = None) -> Split:
    """The stable state with this vapor fraction at P, by a search in 1/T."""

    def evaluate(inverse_T: float, near: Split | None) -> Point:
        split = feed.hold_vapor(1.0 / inverse_T, P, VF, near)
        return Point(inverse_T, split.offset, split)

    def search(coldest: float) -> Split:
        first, slope = evaluate(1.0 / max(T_guess or T, coldest), None), VOLATILITY * part.Tc
        bounds = 1.0 / T_RANGE[1], 1.0 / coldest
        return _zero_offset(feed, evaluate, first, slope, 2.0 / slope, bounds)

    T, part = _boiling_guess(feed, P, VF)
    if not holds_gas(feed):
        return search(T_RANGE[0])
    # A guess comes from a state beside the answer, which counts however cold it is.
    coldest = max(0.0 if T_guess else min(freezing_temperature(feed, VF), 0.9 * T), T_RANGE[0])
    where = f"at this pressure, above {coldest:.0f} K and within the vapor's virial range"
    return _with_gas(feed, VF, where, lambda: search(coldest))


class Line:
    """The stable states at one P or one T, with ``error_of`` each. Their place is T or ln P."""

    def __init__(self, feed: Feed, held: str, value: float, error_of: ErrorOf) -> None:
        self.feed, self.is_isobar, self.value, self.error_of = feed, held == "P", value, error_of

    def place(self, split: Split) -> float:
        return split.T if self.is_isobar else math.log(split.P)

    def at(self, s: float, near: Split | None) -> Point:
        T, P = (s, self.value) if self.is_isobar else (self.value, math.exp(s))
        usable = near is not None and near.betas.all()
        split = self.feed.equilibrate(T, P, near if usable else None)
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
    line = Line(feed, "P", P, error_of)
    first = line.at(_boiling_guess(feed, P, 0.0)[0], None)
    bracket = enclose(line.at, first, 0.05, 60.0, T_RANGE, TOLERANCE)
    if bracket is None:
        raise OutOfRangeError(f"no state has this {name} within {T_RANGE[0]:g}-{T_RANGE[1]:g} K")
    return line.root(bracket)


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
    return first._replace(betas=np.array(betas), ln_xs=np.array(ln_xs), vapor=vapor)
