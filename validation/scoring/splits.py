"""Liquid-liquid splits of any model, by methods that share nothing with the product's flash."""

import itertools

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.optimize import brentq
from scipy.special import expit, log_expit

from rtpt_thermo import ConvergenceError
from rtpt_thermo._arrays import Floats
from validation.scoring.models import Model

# Binary compositions are u = ln(x1/x2). The model is called on the coarse grid only.
_COARSE, _FINE = (1.5 * np.sinh(np.linspace(-3.7, 3.7, points)) for points in (45, 881))
_TO_FINE = make_interp_spline(_COARSE, np.eye(len(_COARSE)), k=5)(_FINE).T
_STRETCHED_ITERATIONS, _MAX_ITERATIONS = 300, 20_000
_SAME_PHASE = 1e-3  # in ln K


def _ln_activities(model: Model, Ts: Floats, us: Floats) -> Floats:
    """(n, m, 2), for ``Ts`` (n,) and ``us`` (n, m)."""
    ln_xs = log_expit(np.stack([us, -us], axis=-1))
    ln_gammas = model.ln_gammas(np.repeat(Ts, us.shape[1]), np.exp(ln_xs).reshape(-1, 2))
    ln_activities: Floats = ln_xs + ln_gammas.reshape(ln_xs.shape)
    return ln_activities


def _surface(model: Model, Ts: Floats) -> tuple[Floats, Floats]:
    """On the fine grid: the Gibbs energy of mixing over RT, and d ln(a1/a2)/du."""
    ln_as = _ln_activities(model, Ts, np.tile(_COARSE, (len(Ts), 1)))
    ln_a1, ln_a2 = (
        (ln_as[..., i] - log_expit(sign * _COARSE)) @ _TO_FINE + log_expit(sign * _FINE)
        for i, sign in enumerate((1.0, -1.0))
    )
    return expit(_FINE) * ln_a1 + expit(-_FINE) * ln_a2, np.gradient(ln_a1 - ln_a2, _FINE, axis=1)


def binodal(model: Model, Ts: Floats) -> Floats:
    """x1 of a binary's two liquids at each temperature, (n, 2), the poorer in 1 first.

    Where the model does not split, both are its least stable composition. That is where its
    binodal closes, so an error measured from it is continuous through a critical point.
    """
    gibbs, stability = _surface(model, Ts)
    weakest = np.argmin(stability / (expit(_FINE) * expit(-_FINE)), axis=1)
    us = np.repeat(_FINE[weakest, None], 2, axis=1)
    split = stability.min(axis=1) < 0.0
    if split.any():
        ends = _common_tangent(gibbs[split], stability[split].argmin(axis=1).astype(float))
        us[split] = _equalize(model, Ts[split], ends)
    xs: Floats = np.sort(expit(us), axis=1)
    return xs


def _common_tangent(gibbs: Floats, unstable: Floats) -> Floats:
    """The ends of the lowest chord of the fine grid that spans the point numbered ``unstable``."""
    x, rows = expit(_FINE), np.arange(len(gibbs))
    on_left = np.arange(len(x)) < unstable[:, None]
    slope = np.zeros(len(gibbs))
    for _ in range(50):
        tilted = gibbs - slope[:, None] * x
        left = np.where(on_left, tilted, np.inf).argmin(axis=1)
        right = np.where(on_left, np.inf, tilted).argmin(axis=1)
        before, slope = slope, (gibbs[rows, right] - gibbs[rows, left]) / (x[right] - x[left])
        if np.array_equal(before, slope):
            break
    return np.column_stack([_FINE[left], _FINE[right]])


def _equalize(model: Model, Ts: Floats, us: Floats) -> Floats:
    """Newton's method on the equality of both activities."""
    active, step = np.arange(len(Ts)), 1e-6
    for _ in range(100):
        ln_as = _ln_activities(model, Ts[active], np.hstack([us[active], us[active] + step]))
        gaps = ln_as[:, 1] - ln_as[:, 0]
        slopes = (ln_as[:, 2:] - ln_as[:, :2]) / step * [[1.0], [-1.0]]
        unequal = np.abs(gaps).max(axis=1) > 1e-9
        active = active[unequal]
        if not len(active):
            return us
        moves = np.linalg.solve(slopes[unequal].transpose(0, 2, 1), gaps[unequal, :, None])
        us[active] += np.clip(moves[..., 0], -2.0, 2.0)
    raise ConvergenceError(f"no binodal at {Ts[active]} K")


def critical_solution_temperature(model: Model, coldest: float, hottest: float) -> float:
    """Where a binary's gap closes, if it is open at just one of these two temperatures in K."""
    return float(brentq(lambda T: _surface(model, np.array([T]))[1].min(), coldest, hottest))


def tie_lines(model: Model, Ts: Floats, guesses: Floats) -> Floats:
    """The two liquids, (n, 2, N), into which the midpoint of each guessed tie line splits.

    Both are the midpoint itself where it does not split.
    """
    feeds, N = guesses.mean(axis=1), guesses.shape[2]
    phases = _substitute(model, Ts, feeds, guesses)
    for pair in itertools.combinations(np.eye(N), 2):
        whole = (phases[:, 0] == phases[:, 1]).all(axis=1)
        starts = 0.98 * np.array(pair) + 0.02 * feeds[whole, None]
        if whole.any():
            phases[whole] = _substitute(model, Ts[whole], feeds[whole], starts)
    return phases


def _substitute(model: Model, Ts: Floats, feeds: Floats, starts: Floats) -> Floats:
    """Successive substitution, with every fifth step stretched by its dominant eigenvalue."""
    phases, active = starts.copy(), np.arange(len(Ts))
    ln_Ks, last_steps, shares = np.zeros_like(feeds), np.zeros_like(feeds), np.full(len(Ts), 0.5)
    for iteration in range(1, _MAX_ITERATIONS):
        both = phases[active]
        ln_gammas = model.ln_gammas(np.repeat(Ts[active], 2), both.reshape(-1, both.shape[2]))
        steps = ln_gammas[::2] - ln_gammas[1::2] - ln_Ks[active]
        moving = np.abs(steps).max(axis=1) > 1e-7
        if iteration > _STRETCHED_ITERATIONS:
            steps *= 0.5  # what is left is cycling
        elif iteration % 5 == 0:
            overlap = (steps * last_steps[active]).sum(axis=1)
            rate = overlap / np.maximum((last_steps[active] ** 2).sum(axis=1), 1e-300)
            room = 0.1 * np.abs(ln_Ks[active]).max(axis=1) / (np.abs(steps).max(axis=1) + 1e-300)
            stretch = np.minimum(1.0 / (1.0 - np.clip(rate, -1.0, 0.99)), np.maximum(room, 1.0))
            steps *= stretch[:, None]
        last_steps[active] = steps
        ln_Ks[active] += steps
        Ks = np.exp(ln_Ks[active])
        shares[active] = _rachford_rice(feeds[active], Ks, shares[active])
        first = feeds[active] / (1.0 + shares[active, None] * (Ks - 1.0))
        both = np.stack([first, Ks * first], axis=1)
        phases[active] = both / both.sum(axis=2, keepdims=True)
        distinct = np.abs(ln_Ks).max(axis=1) > _SAME_PHASE
        active = active[moving & distinct[active]]
        if not len(active):
            split = distinct & (shares > 0.0) & (shares < 1.0)
            return np.where(split[:, None, None], phases, feeds[:, None])
    raise ConvergenceError(f"no tie line through {feeds[active].tolist()} at {Ts[active]} K")


def _rachford_rice(feeds: Floats, Ks: Floats, shares: Floats) -> Floats:
    """The second liquid's share, held between 0 and 1, by bracketed Newton from ``shares``."""
    low = np.where((feeds / Ks).sum(axis=1) <= 1.0, 1.0, 0.0)
    high = np.maximum(np.where((feeds * Ks).sum(axis=1) <= 1.0, 0.0, 1.0), low)
    shares = np.clip(shares, low, high)
    for _ in range(100):
        terms = (Ks - 1.0) / (1.0 - shares[:, None] + shares[:, None] * Ks)
        excess = (feeds * terms).sum(axis=1)
        low, high = np.where(excess > 0.0, shares, low), np.where(excess < 0.0, shares, high)
        newton = shares + excess / ((feeds * terms**2).sum(axis=1) + 1e-300)
        before = shares
        shares = np.where((low <= newton) & (newton <= high), newton, 0.5 * (low + high))
        if np.abs(shares - before).max() < 1e-12:
            break
    return shares
