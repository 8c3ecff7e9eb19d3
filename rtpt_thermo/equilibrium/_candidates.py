"""The states that meet a specification of V or an energy, and the choice among them."""

import math
import numbers
from collections.abc import Callable

import numpy as np

from rtpt_thermo._errors import InputError, OutOfRangeError
from rtpt_thermo.equilibrium._feed import Feed, Split
from rtpt_thermo.equilibrium._limits import P_RANGE, T_RANGE, ordinary_bounds
from rtpt_thermo.equilibrium._roots import Bracket, Evaluate, Point, narrow
from rtpt_thermo.equilibrium._scan import Node, Scan, describe
from rtpt_thermo.equilibrium._specifications import (
    TOLERANCE,
    ErrorOf,
    Line,
    flash_P_energy,
    flash_T_VF,
    lever,
)

# Where a scan looks first.
_TS = np.geomspace(*T_RANGE, 36).tolist()
_LN_PS = [math.log(P_RANGE[0]), -15.0, 0.0, 6.0, 10.0, 13.0, 15.0, 17.0, math.log(P_RANGE[1])]
_APART = 0.01  # in K or ln P: a place nearer to a bubble or dew point is left out


def candidates(
    feed: Feed, specs: dict[str, float], error_in: Callable[[str], ErrorOf]
) -> list[Split]:
    """Every state found with both specifications; ``error_in(name)`` measures the miss in one."""
    first, second = specs
    if first == "P" and second in ("H", "S", "U"):  # these rise with T
        return [flash_P_energy(feed, specs["P"], second, error_in(second))]
    # Colder or more compressed states count only if there is no other: compressed far enough, a
    # liquid would match the H of almost any boiling state.
    coldest, highest = ordinary_bounds(feed)
    Ts = [coldest, *(T for T in _TS if coldest + _APART < T)]
    ln_Ps = [*(ln_P for ln_P in _LN_PS if ln_P < math.log(highest)), math.log(highest)]
    found = _scanned(feed, specs, error_in, Ts, ln_Ps)
    ordinary = [split for split in found if coldest <= split.T]
    return ordinary or found or _scanned(feed, specs, error_in, _TS, _LN_PS)


def _scanned(
    feed: Feed,
    specs: dict[str, float],
    error_in: Callable[[str], ErrorOf],
    Ts: list[float],
    ln_Ps: list[float],
) -> list[Split]:
    first, second = specs
    if first in ("T", "P"):
        line = Line(feed, first, specs[first], error_in(second))
        found = _along_line(line, Ts if line.is_isobar else ln_Ps)
        if second == "G" and any(len(split.betas) > len(feed.present) for split in found):
            raise InputError(
                "these values do not fix the state: G does not depend on the amounts of the "
                "phases at a pure boiling point or a binary's three-phase point"
            )
        return found
    if first == "VF":
        return _along_path(feed, lambda T: flash_T_VF(feed, T, specs["VF"]), error_in(second), Ts)

    def at_ln_P(ln_P: float) -> Split:
        return flash_P_energy(feed, math.exp(ln_P), second, error_in(second))

    return _along_path(feed, at_ln_P, error_in(first), ln_Ps)


def _along_line(line: Line, places: list[float]) -> list[Split]:
    """An isobar or isotherm. Its bubble and dew points are nodes: the error may turn there."""
    scan = Scan(line.feed, line.at, line.root)
    saturated: list[Node] = []
    for VF in (0.0, 1.0) if line.is_isobar else (1.0, 0.0):
        if (point := scan.within_model(line.at_VF, VF)) is not None:
            s = line.place(point.split)
            s = max(s, saturated[0][0]) if saturated else s  # keeps a pure feed's two in order
            saturated.append((s, point._replace(s=s)))
    apart = [s for s in places if all(abs(s - other) > _APART for other, _ in saturated)]
    return scan.roots(sorted(saturated + scan.nodes(apart), key=lambda node: node[0]))


def _along_path(
    feed: Feed, state_at: Callable[[float], Split], error_of: ErrorOf, places: list[float]
) -> list[Split]:
    """A path along which the other specification holds."""

    def at(s: float, near: Split | None) -> Point:
        split = state_at(s)
        return Point(s, error_of(split), split)

    scan = Scan(feed, at, lambda bracket: _root(at, bracket))
    return scan.roots(scan.nodes(places))


def _root(evaluate: Evaluate, bracket: Bracket) -> Split:
    low, high = narrow(evaluate, bracket, TOLERANCE)
    return low.split if low is high else lever(low, high)


def choose(feed: Feed, found: list[Split], solution: object) -> Split:
    """The only candidate, or the one that ``solution`` picks in the order of T and then P."""
    if len(found) == 1:
        return found[0]
    if not found:
        raise OutOfRangeError(
            f"no state has these values within {T_RANGE[0]:g}-{T_RANGE[1]:g} K and the vapor's "
            "virial range" + ", with liquids taken as incompressible" * feed.is_rigid
        )
    found = sorted(found, key=lambda split: (split.T, split.P, split.VF))
    index = {"low": 0, "high": -1}.get(solution) if isinstance(solution, str) else solution
    if isinstance(index, numbers.Integral) and -len(found) <= int(index) < len(found):
        return found[int(index)]
    raise InputError(
        f"{len(found)} states have these values, {' and '.join(map(describe, found))}; pick one "
        f"with solution 'low', 'high' or its index" + f", not {solution!r}" * (solution is not None)
    )
