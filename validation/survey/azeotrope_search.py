"""A search for azeotropes that shares the model with the package's finder, and no solver.

An azeotrope is one, two or three liquids that have the fugacities of a vapor made of all of them.
Those equations are solved by Newton's method from many starts at once: single liquids from a
lattice that crowds toward the edges, and split ones from the facets of the convex hull of G. A
solution counts if no trial liquid lies below its tangent plane.
"""

import functools
import itertools
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.spatial import ConvexHull
from scipy.special import softmax

from rtpt_thermo import RTPT
from rtpt_thermo._arrays import Floats
from rtpt_thermo.phases._system import System

_NEWTON_STEPS, _NUDGE = 30, 1e-6
_MOST_FACETS = 30
_LEAST_FRACTION = 1e-12


class Solution(NamedTuple):
    """An azeotrope; ``amounts`` has the moles of each component in each liquid, one in all."""

    T: float
    P: float
    amounts: Floats

    @property
    def ys(self) -> Floats:
        ys: Floats = self.amounts.sum(axis=0)
        return ys


@functools.cache
def _lattice(size: int, divisions: int, power: float) -> Floats:
    """Compositions of ``size`` components; the higher the power, the more lie near the edges."""
    counts = itertools.product(range(divisions + 1), repeat=size - 1)
    rows = np.array([(*c, divisions - sum(c)) for c in counts if sum(c) <= divisions])
    weights = (rows + 0.2) ** power
    fractions: Floats = weights / weights.sum(axis=1, keepdims=True)
    return fractions


def _fractions(amounts: Floats) -> Floats:
    fractions: Floats = amounts / amounts.sum(axis=-1, keepdims=True)
    return fractions


class Search:
    """A ternary at ``T`` or at ``P``. The other of the two is a *level*: ln P, or -10 ln T."""

    def __init__(self, model: System, T: float | None = None, P: float | None = None) -> None:
        self._liquid, self._T, self._P = RTPT._from_mixture(model.mixture), T, P
        Ts = np.linspace(200.0, 680.0, 241)
        tables = zip(*((r.B, r.ln_f0, r.volume) for r in map(model.references, Ts)), strict=True)
        self._B, self._ln_f0, self._volume = (CubicSpline(Ts, np.array(t)[:, 0]) for t in tables)
        if P is not None:
            self._bounds = -10.0 * np.log(Ts[[-1, 0]])
            boiling = Ts[(self._ln_f0(Ts) > np.log(P)).argmax(axis=0)]
            self._pure_levels = -10.0 * np.log(boiling)
        else:
            self._bounds, self._pure_levels = np.log([1e-6, 3e6]), self._ln_f0(T)

    def solutions(self) -> list[Solution]:
        """Every azeotrope found, of two components or three."""
        found: list[Solution] = []
        for members in ([0, 1], [0, 2], [1, 2], [0, 1, 2]):
            xs = _lattice(len(members), 15, 3.0)
            starts = [(xs[:, None], xs @ self._pure_levels[members]), *self._split_starts(members)]
            tried: list[Solution] = []
            for ln_n, level in (row for s in starts for row in self._solve(members, *s)):
                amounts = self._widened(members, np.exp(ln_n))
                (T,), (P,) = self._conditions(np.array([level]))
                new = Solution(float(T), float(P), amounts)
                if not any(len(old.amounts) == len(amounts) and same(old, new) for old in tried):
                    tried.append(new)
            found += [s for s in tried if self._is_stable(members, s)]
        return found

    def pure(self, i: int) -> Solution:
        """The boiling point of one component."""
        ((_, level),) = self._solve([i], np.ones((1, 1, 1)), self._pure_levels[[i]])
        (T,), (P,) = self._conditions(np.array([level]))
        return Solution(float(T), float(P), np.eye(3)[[i]])

    def ln_Ks(self, state: Solution) -> Floats:
        """ln(y over the fraction in all the liquid), also for a trace of an absent component."""
        T, P, count = np.array([state.T]), np.array([state.P]), len(state.amounts)
        ln_gammas = self._liquid.ln_gammas(state.T, _fractions(state.amounts))
        each = ln_gammas + self._ln_ideal_Ks(T, P, state.ys[None])
        ln_Ks: Floats = -np.log(state.amounts.sum(axis=1) @ np.exp(-each.reshape(count, 3)))
        return ln_Ks

    def _conditions(self, levels: Floats) -> tuple[Floats, Floats]:
        if self._P is not None:
            return np.exp(-0.1 * levels), np.full(len(levels), self._P)
        return np.full(len(levels), self._T), np.exp(levels)

    def _ln_ideal_Ks(self, Ts: Floats, Ps: Floats, ys: Floats) -> Floats:
        By = np.einsum("nij,nj->ni", self._B(Ts), ys)
        ln_phis = 2.0 * By - (By * ys).sum(axis=1, keepdims=True)
        P = Ps[:, None]
        ln_Ks: Floats = self._ln_f0(Ts) + P * (self._volume(Ts) - ln_phis) - np.log(P)
        return ln_Ks

    @staticmethod
    def _widened(members: list[int], rows: Floats) -> Floats:
        wide: Floats = rows @ np.eye(3)[members]
        return wide

    def _ln_activities(self, members: list[int], T: float | Floats, xs: Floats) -> Floats:
        ln_gammas = self._liquid.ln_gammas(T, self._widened(members, xs))
        ln_activities: Floats = np.log(xs) + ln_gammas[:, members]
        return ln_activities

    def _errors(self, members: list[int], unknowns: Floats) -> Floats:
        """Unknowns are ln of each amount, then the level; the last error fixes the total."""
        amounts = np.exp(unknowns[:, :-1]).reshape(len(unknowns), -1, len(members))
        (Ts, Ps), ys = self._conditions(unknowns[:, -1]), _fractions(amounts.sum(axis=1))
        xs = _fractions(amounts).reshape(-1, len(members))
        liquids = self._ln_activities(members, Ts.repeat(amounts.shape[1]), xs)
        vapor = np.log(ys) - self._ln_ideal_Ks(Ts, Ps, self._widened(members, ys))[:, members]
        differences = (liquids.reshape(amounts.shape) - vapor[:, None]).reshape(len(ys), -1)
        return np.column_stack([differences, np.log(amounts.sum(axis=(1, 2)))])

    def _solve(
        self, members: list[int], amounts: Floats, levels: Floats
    ) -> list[tuple[Floats, float]]:
        """ln amounts and the level of each start that converges to distinct liquids."""
        unknowns = np.column_stack([np.log(amounts).reshape(len(levels), -1), levels])
        size, solved = unknowns.shape[1], []
        nudges = _NUDGE * np.eye(size + 1, size, -1)
        for _ in range(_NEWTON_STEPS):
            if not len(unknowns):
                break
            errors = self._errors(members, (unknowns[:, None] + nudges).reshape(-1, size))
            errors = errors.reshape(-1, size + 1, size)
            here, slopes = errors[:, 0], (errors[:, 1:] - errors[:, :1]).swapaxes(1, 2) / _NUDGE
            done = np.abs(here).max(axis=1) < 1e-10
            solved += list(unknowns[done])
            steps = np.linalg.solve(slopes + 1e-11 * np.eye(size), -here[..., None])[..., 0]
            unknowns = unknowns + steps / np.maximum(np.abs(steps).max(axis=1) / 1.5, 1.0)[:, None]
            unknowns[:, -1] = unknowns[:, -1].clip(*self._bounds)
            ln_n = unknowns[:, :-1].reshape(-1, *amounts.shape[1:])
            hopeful = (np.exp(ln_n).sum(axis=1) > _LEAST_FRACTION).all(axis=1) & _distinct(ln_n)
            unknowns = unknowns[~done & hopeful]
            # Starts that have met go on as one.
            unknowns = unknowns[np.unique(unknowns.round(2), axis=0, return_index=True)[1]]
        return [(row[:-1].reshape(amounts.shape[1:]), row[-1]) for row in solved]

    def _split_starts(self, members: list[int]) -> list[tuple[Floats, Floats]]:
        """Pairs and triples of liquids that span the hull, at levels where they might boil."""
        size, top = len(members), self._pure_levels[members].max()
        divisions = 40 if size == 3 else 120
        xs, cells = _lattice(size, divisions, 2.5), _lattice(size, divisions, 1.0)
        starts: dict[int, list[tuple[Floats, float]]] = {2: [], 3: []}
        for level in top + np.array([0.0] if self._P is None else [0.7, 0.3, 0.0, -0.6]):
            (T,), _ = self._conditions(np.array([level]))
            G = (xs * self._ln_activities(members, T, xs)).sum(axis=1)
            hull = ConvexHull(np.column_stack([xs[:, 1:], G]))
            facets = hull.simplices[hull.equations[:, -2] < -1e-3]
            pairs = facets[:, list(itertools.combinations(range(size), 2))]
            spans = np.ptp(cells[pairs], axis=2).max(axis=2) * divisions
            # A line along an edge of the lattice is long without any split.
            middles = xs[pairs].mean(axis=2).reshape(-1, size)
            above = (middles * self._ln_activities(members, T, middles)).sum(axis=1)
            long = (spans > 2.5) & (above.reshape(spans.shape) > G[pairs].mean(axis=2))
            for count, rows in ((2, pairs[long]), (3, facets[long.sum(axis=1) == 3])):
                rows = np.unique(np.sort(rows, axis=1), axis=0)
                rows = rows[:: 1 + len(rows) // _MOST_FACETS]
                starts[count] += [self._boiled(members, xs[row], level) for row in rows]
        return [
            (np.array([amounts for amounts, _ in rows]), np.array([level for _, level in rows]))
            for rows in starts.values()
            if rows
        ]

    def _boiled(self, members: list[int], xs: Floats, level: float) -> tuple[Floats, float]:
        """Amounts of these liquids that come near their vapor, and the level at which they boil."""
        Ts, Ps = self._conditions(np.array([level]))
        ln_activities = self._ln_activities(members, Ts[0], xs)
        ln_ys = (softmax(np.log(xs), axis=0) * ln_activities).sum(axis=0)
        ys = np.exp(ln_ys + self._ln_f0(Ts[0])[members]) / Ps[0]
        shares = np.linalg.lstsq(xs.T, ys / ys.sum(), rcond=None)[0].clip(0.02)
        return _fractions(shares)[:, None] * xs, level + float(np.log(ys.sum()))

    def _is_stable(self, members: list[int], state: Solution) -> bool:
        plane = self._ln_activities(members, state.T, _fractions(state.amounts[:1, members]))
        xs = _lattice(len(members), 40, 2.5)
        for _ in range(25):
            heights = self._ln_activities(members, state.T, xs) - plane
            distances = (xs * heights).sum(axis=1)
            if distances.min() < -1e-8:
                return False
            xs = softmax(np.log(xs) - heights, axis=1)[np.argsort(distances)[:60]]
        return True


def _distinct(ln_n: Floats) -> Floats:
    """For each row of liquids, whether no two are the same."""
    xs = softmax(ln_n, axis=2)
    apart = np.abs(xs[:, :, None] - xs[:, None]).max(axis=3) + np.eye(xs.shape[1])
    distinct: Floats = apart.min(axis=(1, 2)) > 2e-3
    return distinct


def same(one: Solution, other: Solution) -> bool:
    """Whether two azeotropes agree within 1e-4 in each mole fraction, and 1e-5 in ln T and ln P."""
    levels = np.log([one.T / other.T, one.P / other.P])
    return bool(np.abs(one.ys - other.ys).max() < 1e-4 and np.abs(levels).max() < 1e-5)
