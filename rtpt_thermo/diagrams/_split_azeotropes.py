"""A heteroazeotrope of any number of components, by Newton's method from a bubble point.

The unknowns are ln of each component's amount in each liquid, and a level of T or P. The vapor is
made of all the liquids, and each of them must have its fugacities.
"""

import math

import numpy as np
from scipy.special import softmax

from rtpt_thermo._arrays import Floats
from rtpt_thermo.diagrams._boiler import Boiler
from rtpt_thermo.diagrams._continuation import LN_TRACE
from rtpt_thermo.diagrams._univolatility import LEVEL_PER_LN_T, Candidate
from rtpt_thermo.equilibrium._feed import Split

_MAX_STEPS, _LONGEST_STEP = 40, 1.5
_FURTHEST_LEVEL = 4.0  # from that of the start
_NUDGE, _TOLERANCE = 1e-6, 1e-10
_MERGED = 0.02  # in ln x, between two liquids
_LEAST_SHARE = 1e-6  # of a liquid


def split_candidate(boil: Boiler, bubble: Split) -> Candidate | None:
    """Where these liquids lead, stable or not; None if they merge, or a part of them vanishes."""
    ln_xs = bubble.ln_liquids
    # The shares that come nearest to the vapor are a far better start than the feed's.
    shares = np.linalg.lstsq(np.exp(ln_xs).T, np.exp(bubble.ln_xs[bubble.vapor]), rcond=None)[0]
    level = math.log(bubble.P) if boil.T else LEVEL_PER_LN_T * math.log(bubble.T)
    place = np.append(ln_xs + np.log(shares.clip(0.05, 1.0))[:, None], level)
    nudges = _NUDGE * np.eye(len(place))
    for _ in range(_MAX_STEPS):
        misses = _misses(boil, np.vstack([place, place + nudges]))
        ln_amounts = place[:-1].reshape(ln_xs.shape)
        if np.abs(misses[0]).max() < _TOLERANCE:
            T = boil.T or math.exp(place[-1] / LEVEL_PER_LN_T)
            return Candidate(np.exp(ln_amounts).sum(axis=0), T)
        if _is_lost(ln_amounts) or abs(place[-1] - level) > _FURTHEST_LEVEL:
            break
        step = np.linalg.lstsq((misses[1:] - misses[0]).T / _NUDGE, -misses[0], rcond=None)[0]
        place = place + step * min(1.0, _LONGEST_STEP / np.abs(step).max())
    return None


def _misses(boil: Boiler, places: Floats) -> Floats:
    """For each place, ln(f in a liquid/f in the vapor) of all, and then ln of the total amount."""
    model, levels = boil.model, places[:, -1]
    amounts = np.exp(places[:, :-1]).reshape(len(places), -1, model.mixture.N)
    Ts = np.full(len(places), boil.T) if boil.T else np.exp(levels / LEVEL_PER_LN_T)
    Ps = np.full(len(places), boil.P) if boil.P else np.exp(levels)
    totals = amounts.sum(axis=(1, 2))
    ys = amounts.sum(axis=1) / totals[:, None]
    needed = np.log(ys * Ps[:, None]) - model.ln_volatilities(Ts, Ps, ys)
    misses = [
        np.log(xs) + model.liquid.ln_gammas(Ts, xs) + model.pressure_terms(Ts, Ps, xs) - needed
        for xs in (amounts / amounts.sum(axis=2, keepdims=True)).swapaxes(0, 1)
    ]
    return np.column_stack([*misses, np.log(totals)])


def _is_lost(ln_amounts: Floats) -> bool:
    ln_xs, amounts = np.log(softmax(ln_amounts, axis=1)), np.exp(ln_amounts)
    apart = np.abs(ln_xs[:, None] - ln_xs).max(axis=2)[np.triu_indices(len(ln_xs), 1)]
    gone = (
        amounts.sum(axis=0).min() < math.exp(LN_TRACE) or amounts.sum(axis=1).min() < _LEAST_SHARE
    )
    return bool(gone or apart.min() < _MERGED)
