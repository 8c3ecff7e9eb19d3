"""Judges a flash result by the activity model and the ``thermo`` phases alone."""

import functools
import itertools
from typing import Any

import numpy as np
from fluids.constants import R

from rtpt_thermo._arrays import Floats
from validation.survey.cases import Case

_TINY = 1e-300
_STARTS, _SUBSTITUTIONS = 12, 12


@functools.cache
def _trial_liquids(N: int) -> Floats:
    """The pure liquids, then a lattice for up to three components or random points for more."""
    if N <= 3:
        ticks = np.linspace(-9.0, 9.0, 601) if N == 2 else np.linspace(-5.0, 5.0, 35)
        points = np.exp([(0.0, *rest) for rest in itertools.product(ticks, repeat=N - 1)])
    else:
        random = np.random.default_rng(N)
        points = np.vstack([random.dirichlet(np.full(N, a), 200) for a in (0.15, 0.5, 2.0)])
    points = np.vstack([np.eye(N), points])
    normalized: Floats = points / points.sum(axis=1, keepdims=True)
    return normalized


def _ln_fugacities(phase: Any, present: Any) -> Floats:
    """ln(f/P) of the components present."""
    ln_fs: Floats = (np.log(np.maximum(phase.zs, _TINY)) + phase.lnphis())[present]
    return ln_fs


def lowest_distance(flasher: Any, state: Any) -> float:
    """The lowest tangent-plane distance over RT that brute force finds, liquid or vapor."""
    T, P, present = state.T, state.P, np.flatnonzero(state.zs)
    plane = _ln_fugacities(state.phases[int(np.argmax(state.betas))], present)
    liquid = flasher.liquid.to(T=T, P=P, zs=list(state.zs))
    model = liquid.vapor_model.liquid_at(P)
    ln_pure = (liquid.lnphis() - model.ln_gammas(T, np.array([state.zs]))[0])[present]

    def widened(rows: Floats) -> Floats:
        full = np.zeros((len(rows), flasher.N))
        full[:, present] = rows
        return full

    def of_liquids(xs: Floats) -> Floats:
        ln_phis: Floats = model.ln_gammas(T, widened(xs))[:, present] + ln_pure
        return ln_phis

    def of_vapors(ys: Floats) -> Floats:
        gases = (flasher.gas.to(T=T, P=P, zs=y) for y in widened(ys).tolist())
        return np.array([gas.lnphis() for gas in gases])[:, present]

    lowest = np.inf
    for ln_phis_of, xs in (
        (of_liquids, _trial_liquids(len(present))),
        (of_vapors, np.exp(plane - np.logaddexp.reduce(plane))[None]),
    ):
        for _ in range(_SUBSTITUTIONS):
            ln_amounts = plane - ln_phis_of(xs)
            distances = (xs * (np.log(xs + _TINY) - ln_amounts)).sum(axis=1)
            lowest = min(lowest, distances.min())
            if len(xs) > 2 * _STARTS + len(present):
                spread = np.linspace(len(present), len(xs) - 1, _STARTS).astype(int)
                best = np.argsort(distances)[:_STARTS]
                ln_amounts = ln_amounts[[*range(len(present)), *best, *spread]]
            xs = np.exp(ln_amounts - np.logaddexp.reduce(ln_amounts, axis=1, keepdims=True))
    return float(lowest)


def fault(flasher: Any, case: Case, state: Any, tolerance: float = 1e-8) -> str | None:
    """The first check that a result fails, or None. ``tolerance`` is relative, or over RT."""
    zs, betas = np.array(case.specs["zs"]), np.array(state.betas)
    xs, present = np.array([phase.zs for phase in state.phases]), np.flatnonzero(zs)
    whole = np.abs(np.append(xs.sum(axis=1), betas.sum()) - 1.0).max() <= tolerance
    balanced = (np.abs(betas @ xs - zs) <= tolerance * zs).all()
    if not (whole and balanced and betas.min() >= 0.0 and xs.min() >= 0.0):
        return "mass balance"
    ln_fs = np.array([_ln_fugacities(phase, present) for phase in state.phases])
    if not np.ptp(ln_fs, axis=0).max() <= tolerance:
        return "equal fugacity"
    for first, second in itertools.combinations(state.liquids, 2):
        if np.allclose(first.zs, second.zs, rtol=1e-5, atol=0.0):
            return "one liquid given twice"
    if not lowest_distance(flasher, state) >= -tolerance:
        return "tangent plane"
    for name, scale in (("T", state.T), ("P", state.P), ("VF", 1.0), ("H", R * state.T), ("S", R)):
        if (
            name in case.specs
            and not abs(state.value(name) - case.specs[name]) <= tolerance * scale
        ):
            return "specification"
    if "VF" in case.specs and (state.gas is None or not state.liquids):
        return "specification"
    if case.origin is not None:
        drift = max(abs(state.T / case.origin.T - 1.0), abs(state.VF - case.origin.VF))
        if not drift <= 10.0 * tolerance:
            return "round trip"
    return None
