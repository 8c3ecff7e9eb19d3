"""Azeotropes of one liquid, stable or not, by continuation from the faces of fewer components.

K is taken between a liquid and a vapor of the same composition, at the T or P where their Gibbs
energies are equal. That needs no flash, and is smooth. On a *univolatility curve*, all components
present but one have the same K, and where that *free* one has it too, there is an azeotrope. A
binary's edge is such a curve. Each leads to those of one more component: from an azeotrope, with
the newcomer free, and from where a trace of the newcomer has the common K. An azeotrope lies on one
curve for each of its components, so it is missed only if all of those are closed loops.
"""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity._excess import gradient_at
from rtpt_thermo.diagrams._continuation import LN_TRACE, Curve, ln_fractions, within_stride
from rtpt_thermo.equilibrium._feed import Feed
from rtpt_thermo.equilibrium._specifications import flash_P_VF, flash_T_VF
from rtpt_thermo.phases._fugacity import pure_ln_phis, set_ln_phis
from rtpt_thermo.phases._system import System

LEVEL_PER_LN_T = 10.0  # makes a step in T count about as much as one in ln P


class Candidate(NamedTuple):
    """A composition that may be an azeotrope, and its temperature in K."""

    zs: Floats
    T: float


class _Start(NamedTuple):
    """Where a curve leaves a face, as the component ``entering`` is added."""

    equal: frozenset[int]
    free: int
    entering: int
    ln_z: Floats
    level: float


class _Face:
    """The mixtures of some ``members`` at a given T or P, with traces of the other components.

    A place holds ln(z/z of the first member) of the other members, and then the *level*: ln P, or
    a multiple of ln T.
    """

    def __init__(self, model: System, T: float | None, P: float | None, members: list[int]) -> None:
        self._model, self._T, self._P, self.members = model, T, P, members

    def place(self, ln_z: Floats, level: float) -> Floats:
        return np.append(ln_z[self.members[1:]] - ln_z[self.members[0]], level)

    def ln_z(self, place: Floats) -> Floats:
        ln_z = np.full(self._model.mixture.N, LN_TRACE)
        ln_z[self.members] = ln_fractions(place[:-1])
        return ln_z

    def temperature(self, place: Floats) -> float:
        return self._T or math.exp(place[-1] / LEVEL_PER_LN_T)

    def values(self, place: Floats) -> Floats:
        """Each ln K, and then their mean, which is the liquid's G/RT less the vapor's."""
        zs, T, P = np.exp(self.ln_z(place)), self.temperature(place), self._P or math.exp(place[-1])
        (terms, ln_f0, volume), ln_phis = self._model.references(T), np.empty(len(zs))
        set_ln_phis(terms[0], P, zs, ln_phis)
        ln_gammas = gradient_at(*self._model.liquid_at(P), T, zs / zs.sum())[:-1]
        ln_Ks = ln_gammas + pure_ln_phis(ln_f0, volume, P) - ln_phis
        return np.append(ln_Ks, zs @ ln_Ks)

    def is_near(self, place: Floats, other: Floats) -> bool:
        return within_stride(self.ln_z(place), self.ln_z(other))

    def is_left(self, place: Floats) -> bool:
        return bool(self.ln_z(place).min() < LN_TRACE - 0.1)


def one_liquid_candidates(model: System, T: float | None, P: float | None) -> list[Candidate]:
    """Where one liquid of over two components has every K = 1, at ``T`` or ``P``; with repeats."""
    N = model.mixture.N
    unit = np.eye(N + 1)
    starts = list(_edges(model, T, P))
    ends: list[tuple[frozenset[int], int, Floats]] = []
    found: list[Candidate] = []
    while starts:
        equal, free, entering, ln_z, level = starts.pop(0)
        if any((equal, free) == end[:2] and _coincide(ln_z, end[2]) for end in ends):
            continue
        face = _Face(model, T, P, [*sorted((equal | {free}) - {entering}), entering])
        first, *others = sorted(equal)
        curve = Curve(face.values, np.array([unit[N], *(unit[i] - unit[first] for i in others)]))
        heading = np.eye(len(face.members))[-2]
        nodes = curve.follow(face.place(ln_z, level), heading, face.is_near, face.is_left)
        ends += [(equal, free, ln_z), (equal, free, face.ln_z(nodes[-1].place))]

        absent = [i for i in range(N) if i not in face.members]
        for node in curve.zeros(nodes, unit[free] - unit[first]):
            at = face.ln_z(node.place), node.place[-1]
            starts += [_Start(equal | {free}, i, i, *at) for i in absent]
            if others:
                zs = np.exp(at[0]) * np.isin(range(N), face.members)
                found.append(Candidate(zs, face.temperature(node.place)))
        # On an edge, either component can be called the free one.
        roles = [(equal, free)] + [(frozenset([free]), first)] * (not others)
        for (common, loose), i in itertools.product(roles, absent):
            starts += [
                _Start(common | {i}, loose, i, face.ln_z(node.place), node.place[-1])
                for node in curve.zeros(nodes, unit[i] - unit[min(common)])
            ]
    return found


def _edges(model: System, T: float | None, P: float | None) -> Iterator[_Start]:
    """The start of each binary, at the boiling point of its first component."""
    N = model.mixture.N
    for i, pure in enumerate(np.eye(N)[:-1]):
        if T is not None:
            level = math.log(flash_T_VF(Feed(model, pure), T, 0.0).P)
        else:
            assert P is not None
            level = LEVEL_PER_LN_T * math.log(flash_P_VF(Feed(model, pure), P, 0.0).T)
        for j in range(i + 1, N):
            yield _Start(frozenset([i]), j, j, LN_TRACE * (1.0 - pure), level)


def _coincide(ln_z: Floats, other: Floats) -> bool:
    """Whether two compositions are one point of a face, whatever the size of their traces."""
    return bool(np.abs(np.subtract(*np.maximum([ln_z, other], 0.5 * LN_TRACE))).max() < 2e-3)
