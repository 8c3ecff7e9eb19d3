"""Tie lines near given ones, and a ternary's binodal: light enough for a fit to differentiate."""

import itertools
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.equilibrium._binodal import binary_gaps
from rtpt_thermo.equilibrium._coexistence import coexist

_TRACE = 1e-6  # stands for a mole fraction that was reported as zero
_LONGEST_STEP, _SHORTEST_STEP = 0.025, 0.001  # from one tie line of a binodal to the next
_MOST_TIE_LINES = 150
_NEAR_PLAIT = 0.2  # a last tie line shorter than this closes the binodal


def tie_lines(model: Liquid, Ts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """The tie line through the middle of each measured one, (n, 2, N) or NaN, and its ln K."""
    zs = ends.mean(axis=1)
    measured = np.diff(np.log(np.maximum(ends, _TRACE)), axis=1)[:, 0]
    found, logs = np.full_like(ends, np.nan), measured.copy()
    for stretch in (1.0, 4.0):  # the model's gap may be far wider than the measured one
        lost = np.isnan(found[:, 0, 0])
        if lost.any():
            guess = np.clip(stretch * measured[lost], -15.0, 15.0)
            found[lost] = coexist(*model, Ts[lost], zs[lost], False, guess)
            logs[lost] = guess
    crossed = (np.diff(found, axis=1) * np.diff(ends, axis=1)).sum(axis=(1, 2)) < 0.0
    found[crossed], logs[crossed] = found[crossed, ::-1], -logs[crossed]
    return found, logs


class Binodal(NamedTuple):
    """Tie lines of a ternary, from one binary's gap inward: their ends (m, 2, 3) and ln K."""

    T: float
    ends: Floats
    logs: Floats


def binodals(model: Liquid, Ts: Floats) -> list[Binodal]:
    """Every two-liquid region of a ternary that reaches an edge, at each of these temperatures."""
    starts = []
    for edge in itertools.combinations(range(3), 2):
        for T, gap in zip(Ts, binary_gaps(model.part(edge), Ts), strict=True):
            if gap[0] < gap[1]:
                ends = np.zeros((2, 3))
                ends[:, edge] = np.column_stack([gap, 1.0 - gap])
                starts.append((T, ends))
    if not starts:
        return []
    return _marched(model, *map(np.array, zip(*starts, strict=True)))


def _marched(model: Liquid, Ts: Floats, ends: Floats) -> list[Binodal]:
    """All regions step together, each at right angles to its last tie line."""
    logs = (model.gradients(Ts, ends[:, 0]) - model.gradients(Ts, ends[:, 1]))[:, :3].copy()
    sideways = np.cross(np.ones(3), np.eye(3))  # turns a vector within the triangle's plane
    inward = np.sign((((ends[:, 1] - ends[:, 0]) @ sideways) * (ends.sum(axis=1) == 0.0)).sum(1))
    steps = np.full(len(Ts), _LONGEST_STEP)
    traced = [[(line.copy(), log.copy())] for line, log in zip(ends, logs, strict=True)]
    for _ in range(_MOST_TIE_LINES):
        going = np.flatnonzero(steps >= _SHORTEST_STEP)
        if not len(going):
            break
        normals = (ends[going, 1] - ends[going, 0]) @ sideways
        normals *= (inward * steps)[going, None] / np.linalg.norm(normals, axis=1, keepdims=True)
        zs, guesses = ends[going].mean(axis=1) + normals, logs[going]
        found = coexist(*model, Ts[going], np.maximum(zs, 0.0), False, guesses)
        moved = np.abs(found - ends[going]).max(axis=(1, 2))
        good = (zs.min(axis=1) >= 0.0) & (moved < 3.0 * _LONGEST_STEP)
        steps[going] = np.minimum(steps[going] * np.where(good, 1.2, 0.4), _LONGEST_STEP)
        ends[going[good]], logs[going[good]] = found[good], guesses[good]
        for region, line, log in zip(going[good], found[good], guesses[good], strict=True):
            traced[region].append((line, log))
    return [
        Binodal(float(T), *map(np.array, zip(*lines, strict=True)))
        for T, lines in zip(Ts, traced, strict=True)
    ]


class Nearest(NamedTuple):
    """For each liquid, the way to the binodal (infinite if there is none), and the tie line that
    ends nearest: its middle, its ln K, and which of its ends that is."""

    offsets: Floats
    middles: Floats
    logs: Floats
    sides: np.ndarray


def nearest_on_binodal(model: Liquid, Ts: Floats, xs: Floats) -> Nearest:
    """Where a ternary's binodal passes each of these liquids."""
    n = len(xs)
    nearest = Nearest(np.full((n, 3), np.inf), xs.copy(), np.zeros((n, 3)), np.zeros(n, int))
    for T, ends, logs in binodals(model, np.unique(Ts)):
        rows, m = np.flatnonzero(Ts == T), len(ends)
        curve = np.concatenate([ends[:, 0], ends[::-1, 1]])
        chords = np.diff(curve, axis=0)
        chords[m - 1] *= np.linalg.norm(chords[m - 1]) < _NEAR_PLAIT
        reach = xs[rows, None] - curve[:-1]
        along = (reach * chords).sum(axis=2) / np.maximum((chords**2).sum(axis=1), 1e-300)
        along = np.clip(along, 0.0, 1.0)
        offsets = along[:, :, None] * chords - reach
        each, best = np.arange(len(rows)), (offsets**2).sum(axis=2).argmin(axis=1)
        better = (offsets[each, best] ** 2).sum(axis=1) < (nearest.offsets[rows] ** 2).sum(axis=1)
        corners = (best + (along[each, best] > 0.5))[better]
        lines, rows = np.minimum(corners, 2 * m - 1 - corners), rows[better]
        nearest.offsets[rows], nearest.sides[rows] = offsets[each, best][better], corners >= m
        nearest.middles[rows], nearest.logs[rows] = ends[lines].mean(axis=1), logs[lines]
    return nearest
