"""Azeotropes and heteroazeotropes of two or three components."""

import dataclasses
from collections.abc import Callable

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError
from rtpt_thermo.diagrams._arguments import (
    SystemLike,
    announce_ranges,
    check_boiling,
    edges_of,
    liquid_temperature,
    model_of,
    pressure,
)
from rtpt_thermo.diagrams._boiling import Azeotrope, Azeotropes, ThreePhasePoint, isobar, isotherm
from rtpt_thermo.diagrams._bubble_segment import Boiling
from rtpt_thermo.diagrams._heteroazeotropes import BoilingTieLines
from rtpt_thermo.diagrams._univolatility import Candidate, one_liquid_candidates
from rtpt_thermo.equilibrium._feed import Feed, Split
from rtpt_thermo.equilibrium._specifications import flash_P_VF, flash_T_VF
from rtpt_thermo.phases._system import System

_TOLERANCE = 1e-5  # in ln y, between a candidate and the flash, and between two azeotropes
_NUDGE = 1e-5  # in ln z


def azeotropes(system: SystemLike, *, T: float | None = None, P: float | None = None) -> Azeotropes:
    """The azeotropes at ``T`` in K or at ``P`` in Pa; of a ternary, those of its binaries first.

    >>> from rtpt_thermo import RTPT
    >>> model = RTPT.from_IDs(["methanol", "cyclohexane"], parameters="killian2022")
    >>> [azeotrope.heterogeneous for azeotrope in azeotropes(model, T=300.0)]
    [True]
    """
    model = model_of(system, "the search for azeotropes", 2, 3)
    if (T is None) == (P is None):
        raise InputError("azeotropes are found at a temperature T or at a pressure P: give one")
    if T is not None:
        T = liquid_temperature(model, "T", T)
    else:
        P = pressure(P)

    found, Ts, splits = [], [], []
    for binary, embedding in edges_of(model):
        curve = isobar(binary, pressure(P)) if T is None else isotherm(binary, T)
        Ts += curve.corners.Ts.tolist()
        found += [
            dataclasses.replace(a, ys=a.ys @ embedding, liquids=a.liquids @ embedding)
            for a in curve.azeotropes
        ]
        splits += [
            dataclasses.replace(p, ys=p.ys @ embedding, liquids=p.liquids @ embedding)
            for p in curve.three_phase_points
        ]
    if model.mixture.N == 3:
        found += _ternary(model, T, P, splits)
    if found:
        Ts = [azeotrope.T for azeotrope in found]
        ys, Ps = np.array([a.ys for a in found]), np.array([a.P for a in found])
        check_boiling(model, Boiling(np.array(Ts), Ps, ys, ys))
    announce_ranges(model, *Ts)
    return Azeotropes(found)


def _ternary(
    model: System, T: float | None, P: float | None, binary_splits: list[ThreePhasePoint]
) -> list[Azeotrope]:
    """The candidates of one liquid and of several that the flash boils unchanged."""

    def boil(zs: Floats, T_guess: float) -> Split:
        feed = Feed(model, zs / zs.sum())
        return (
            flash_P_VF(feed, pressure(P), 0.0, T_guess) if T is None else flash_T_VF(feed, T, 0.0)
        )

    candidates = _distinct(one_liquid_candidates(model, T, P))
    tie_lines = BoilingTieLines(model, T, P, boil)
    for point in binary_splits:
        tie_lines.follow_from_edge(point)
    for candidate in candidates:  # one that splits leads to a region that may touch no edge
        tie_lines.follow_from(boil(*candidate))

    found = []
    for zs, T_guess in _distinct(candidates + tie_lines.candidates):
        split = boil(zs, T_guess)
        if np.abs(split.ln_xs[split.vapor] - np.log(zs)).max() < _TOLERANCE:
            kind, ys = _kind(split, boil), np.exp(split.ln_xs[split.vapor])
            found.append(Azeotrope(kind, split.T, split.P, ys, np.exp(split.ln_liquids)))
    return sorted(found, key=lambda azeotrope: azeotrope.ys[0])


def _distinct(candidates: list[Candidate]) -> list[Candidate]:
    kept: list[Candidate] = []
    for new in candidates:
        if all(np.abs(np.log(new.zs / old.zs)).max() > _TOLERANCE for old in kept):
            kept.append(new)
    return kept


def _kind(azeotrope: Split, boil: Callable[[Floats, float], Split]) -> str:
    """From the slopes of the relative volatilities, taken over all the liquid."""
    ln_zs = azeotrope.ln_xs[azeotrope.vapor]

    def ln_alphas(nudge: Floats) -> Floats:
        split = boil(np.exp(ln_zs + nudge), azeotrope.T)
        ln_Ks = split.ln_xs[split.vapor] - ln_zs - nudge
        ratios: Floats = ln_Ks[1:] - ln_Ks[0]
        return ratios

    nudges = _NUDGE * np.eye(len(ln_zs))[1:]
    # Residue curves leave a minimum-boiling point in every direction.
    leaving = np.linalg.eigvals([ln_alphas(d) - ln_alphas(-d) for d in nudges]).real < 0.0
    return "minimum-boiling" if leaving.all() else "saddle" if leaving.any() else "maximum-boiling"
