"""Azeotropes and heteroazeotropes of two to six components, found face by face."""

import dataclasses
import itertools
from collections.abc import Iterable
from typing import TypeVar

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo.diagrams._arguments import (
    SystemLike,
    announce_ranges,
    check_boiling,
    edges_of,
    model_of,
)
from rtpt_thermo.diagrams._boiler import Boiler
from rtpt_thermo.diagrams._boiling import Azeotrope, Azeotropes, ThreePhasePoint, isobar, isotherm
from rtpt_thermo.diagrams._bubble_segment import Boiling
from rtpt_thermo.diagrams._heteroazeotropes import BoilingTieLines
from rtpt_thermo.diagrams._intervals import Draws, of_models
from rtpt_thermo.diagrams._split_azeotropes import split_candidate
from rtpt_thermo.diagrams._topology import RestPoint, keeps_rule, pure_points, rest_point
from rtpt_thermo.diagrams._univolatility import Candidate, one_liquid_candidates
from rtpt_thermo.equilibrium._intervals import partners
from rtpt_thermo.parameters._intervals import T_SCALE, Values
from rtpt_thermo.phases._system import System

MOST_COMPONENTS = 6
_TOLERANCE = 1e-5  # in ln y, between a candidate and the flash, and between two azeotropes
_NEWCOMER = (0.02, 0.25)  # its mole fractions in the starts from a smaller face
_SCATTERED = (12, 50, 200)  # random starts, in each round that leaves the index rule broken

_State = TypeVar("_State", Azeotrope, ThreePhasePoint)


def azeotropes(
    system: SystemLike,
    *,
    T: float | None = None,
    P: float | None = None,
    samples: int = 0,
    seed: int = 0,
) -> Azeotropes:
    """The azeotropes of two to six components, at ``T`` in K or at ``P`` in Pa.

    Those of two components come first, then those of three, and so on.

    >>> from rtpt_thermo import RTPT
    >>> model = RTPT.from_IDs(["methanol", "cyclohexane"], parameters="killian2022")
    >>> [azeotrope.heterogeneous for azeotrope in azeotropes(model, T=300.0)]
    [True]
    """
    model = model_of(system, "the search for azeotropes", *range(2, MOST_COMPONENTS + 1))
    boil = Boiler.checked(model, "azeotropes", T, P)
    search = AzeotropeSearch(boil)
    found, Ts = search.found, search.corner_Ts
    if found:
        Ts = [azeotrope.T for azeotrope in found]
        ys, Ps = np.array([a.ys for a in found]), np.array([a.P for a in found])
        check_boiling(model, Boiling(np.array(Ts), Ps, ys, ys))
    announce_ranges(model, *Ts)
    return with_intervals(boil, found, (samples, seed))


def with_intervals(boil: Boiler, found: list[Azeotrope], draws: Draws) -> Azeotropes:
    """Each draw is searched anew. Its azeotropes are paired with those of the same components."""
    N = boil.model.mixture.N
    own = np.reshape([azeotrope.ys for azeotrope in found], (-1, N))

    def measure(sample: System) -> Values:
        others = AzeotropeSearch(Boiler(sample, boil.T, boil.P)).found
        theirs = np.reshape([[a.T, a.P, *a.ys] for a in others], (-1, 2 + N))
        # The second half keeps azeotropes of different components far apart.
        keys = [np.hstack([ys, 10.0 * (ys > 0.0)]) for ys in (own, theirs[:, 2:])]
        rows, columns = partners(*keys)
        alike = (keys[0][rows, N:] == keys[1][columns, N:]).all(axis=1)
        states = np.full((len(own), 2 + N), np.nan)
        states[rows[alike]] = theirs[columns[alike]]
        more = 1.0 if len(others) > alike.sum() else np.nan
        return {"Ts": states[:, 0], "Ps": states[:, 1], "ys": states[:, 2:], "others": more}

    scales: Values = {"Ts": T_SCALE, "Ps": [azeotrope.P for azeotrope in found], "ys": 1.0}
    result = Azeotropes(found)
    result.intervals = of_models(boil.model, measure, scales, draws)
    return result


class AzeotropeSearch:
    """All that is ``found``, the binaries' three-phase ``splits``, and their curves' end points."""

    def __init__(self, boil: Boiler) -> None:
        self._boil, N = boil, boil.model.mixture.N
        self.found: list[Azeotrope] = []
        self.splits: list[ThreePhasePoint] = []
        self.corner_Ts: list[float] = []
        self._points: list[RestPoint] = []
        for binary, embedding in edges_of(boil.model):
            curve = isotherm(binary, boil.T) if boil.T else isobar(binary, boil.P or 0.0)
            self.corner_Ts += curve.corners.Ts.tolist()
            self.found += _mapped(curve.azeotropes, embedding)
            self.splits += _mapped(curve.three_phase_points, embedding)
        unsplit = _distinct(one_liquid_candidates(boil.model, boil.T, boil.P)) if N > 2 else []
        for size in range(3, N + 1):
            for members in itertools.combinations(range(N), size):
                own = [Candidate(zs[list(members)], T) for zs, T in unsplit if _spans(zs, members)]
                (self._add_ternary if size == 3 else self._add_larger)(members, own)

    def rest_points(self) -> list[RestPoint]:
        """The pure components, and then the azeotropes."""
        self._points = self._points or pure_points(self._boil)
        new = self.found[len(self._points) - self._boil.model.mixture.N :]
        self._points += [rest_point(self._boil, azeotrope) for azeotrope in new]
        return self._points

    def _add_ternary(self, members: tuple[int, ...], unsplit: list[Candidate]) -> None:
        boil, embedding = self._boil.part(members), self._embedding(members)
        tie_lines = BoilingTieLines(boil.model, boil.T, boil.P, boil)
        own = (point for point in self.splits if not np.delete(point.ys, members).any())
        for point in _mapped(own, embedding.T):
            tie_lines.follow_from_edge(point)
        for candidate in unsplit:  # one that splits leads to a region that may touch no edge
            tie_lines.follow_from(boil(*candidate))
        self.found += _mapped(_confirmed(boil, unsplit + tie_lines.candidates), embedding)

    def _add_larger(self, members: tuple[int, ...], unsplit: list[Candidate]) -> None:
        """Split liquids are tried from more and more starts, until the index rule is kept."""
        boil, embedding, size = self._boil.part(members), self._embedding(members), len(members)
        smaller, candidates = self.rest_points(), list(unsplit)
        starts = [zs for zs, _ in unsplit] + [
            np.where(zs > 0.0, (1.0 - share) * zs, share / (size - np.count_nonzero(zs)))
            for zs in (embedding @ state.ys for state in self._nearby(members))
            for share in _NEWCOMER
        ]
        random = np.random.default_rng(0)
        for count in _SCATTERED:
            for zs in [*starts, *random.dirichlet(np.full(size, 0.7), count)]:
                candidates += _from_split(boil, zs)
            found, starts = _mapped(_confirmed(boil, candidates), embedding), []
            if keeps_rule([*smaller, *(rest_point(self._boil, a) for a in found)], members):
                self.found += found
                return
        raise ConvergenceError(
            f"the azeotropes found in {' + '.join(boil.model.mixture.names)} break the rule of "
            "nodes and saddles, so one is missing or two are about to merge"
        )

    def _nearby(self, members: tuple[int, ...]) -> list[Azeotrope]:
        """The azeotropes that lack one of these components, and the split ones that lack more."""
        return [
            a
            for a in self.found
            if not np.delete(a.ys, members).any()
            and (a.heterogeneous or np.count_nonzero(a.ys) == len(members) - 1)
        ]

    def _embedding(self, members: tuple[int, ...]) -> Floats:
        return np.eye(self._boil.model.mixture.N).take(members, axis=0)


def _from_split(boil: Boiler, zs: Floats) -> list[Candidate]:
    """Where a feed's liquids lead. A result with a further liquid is a start in its turn."""
    bubble, found = boil(zs), list[Candidate]()
    while len(bubble.ln_liquids) > 1 and (candidate := split_candidate(boil, bubble)):
        found.append(candidate)
        before, bubble = bubble, boil(*candidate)
        if len(bubble.ln_liquids) <= len(before.ln_liquids):
            break
    return found


def _confirmed(boil: Boiler, candidates: list[Candidate]) -> list[Azeotrope]:
    """The candidates that the flash boils unchanged."""
    found = []
    for zs, T_guess in _distinct(candidates):
        split, ys, liquids = boil.phases(zs, T_guess)
        if np.abs(np.log(ys / zs)).max() < _TOLERANCE:
            found.append(Azeotrope(boil.kind(ys, split.T), split.T, split.P, ys, liquids))
    return sorted(found, key=lambda azeotrope: azeotrope.ys[0])


def _mapped(states: Iterable[_State], matrix: Floats) -> list[_State]:
    return [dataclasses.replace(s, ys=s.ys @ matrix, liquids=s.liquids @ matrix) for s in states]


def _spans(zs: Floats, members: tuple[int, ...]) -> bool:
    return tuple(np.flatnonzero(zs)) == members


def _distinct(candidates: list[Candidate]) -> list[Candidate]:
    kept: list[Candidate] = []
    for new in candidates:
        if not any(np.allclose(new.zs, old.zs, rtol=_TOLERANCE, atol=0.0) for old in kept):
            kept.append(new)
    return kept
