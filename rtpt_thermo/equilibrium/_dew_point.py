"""Dew points of many vapors at once."""

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.equilibrium._coexistence import coexist
from rtpt_thermo.phases._system import System

_TOLERANCE = 1e-7
_MOST_ITERATIONS = 200


def dew_drops(model: Liquid, Ts: Floats, zs: Floats) -> tuple[Floats, Floats]:
    """The first drop's composition and ln γ, where ``zs`` are y over the volatilities."""
    n, N = zs.shape
    every_T = np.repeat(Ts, N)
    # A drop rich in each component is tried, and the one that forms at the lowest pressure wins.
    logs = model.gradients(every_T, np.tile(np.eye(N), (n, 1)))[:, :N].copy()
    every_z = np.repeat(zs, N, axis=0)
    drops = coexist(*model, every_T, every_z, True, logs)[:, 0]
    sums = np.where(np.isnan(drops[:, 0]), 0.0, (every_z * np.exp(-logs)).sum(axis=1))
    best = np.arange(n) * N + sums.reshape(n, N).argmax(axis=1)
    if not (sums[best] > 0.0).all():
        raise ConvergenceError("the liquid of a dew point was not found")
    return drops[best], logs[best]


def dew_pressures(system: System, Ts: Floats, ys: Floats, near: Floats, ceilings: Floats) -> Floats:
    """The pressures in Pa, from guesses ``near``; ``ceilings`` are as in ``bubble_pressures``."""
    Ps, drops = near, ys
    for _ in range(_MOST_ITERATIONS):
        held = np.minimum(Ps, ceilings)
        terms = system.pressure_terms(Ts, held, drops)
        zs = ys / np.exp(system.ln_volatilities(Ts, held, ys) + terms)
        drops, logs = dew_drops(system.liquid, Ts, zs)
        before, Ps = Ps, 1.0 / (zs * np.exp(-logs)).sum(axis=1)
        moved = np.abs(system.pressure_terms(Ts, held, drops) - terms).max()
        if max(np.abs(before / Ps - 1.0).max(), moved) < _TOLERANCE:
            return np.asarray(Ps)
    raise ConvergenceError(f"a dew pressure of {' + '.join(system.mixture.names)} did not converge")
