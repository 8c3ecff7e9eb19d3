"""Bubble points of many liquids at once. Each liquid is taken as it is, even if it would split."""

import math
from typing import NamedTuple

import numpy as np
from fluids.constants import R, atm

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._errors import ConvergenceError, OutOfRangeError
from rtpt_thermo._jit import inner_kernel, kernel
from rtpt_thermo.equilibrium._ranges import T_RANGE
from rtpt_thermo.equilibrium._shortcut import VOLATILITY
from rtpt_thermo.phases._fugacity import (
    ln_poynting,
    new_references,
    set_composition,
    set_monomer_ln_phis,
    set_references,
)
from rtpt_thermo.phases._system import System

_MAX_STEPS = 100
_INVERSE_T_RANGE = 1.0 / T_RANGE[1], 1.0 / T_RANGE[0]


class BubblePoints(NamedTuple):
    """One element or row for each liquid."""

    Ts: Floats
    Ps: Floats
    ys: Floats


@inner_kernel
def set_vapor(
    x: Floats, ln_gammas: Floats, volatilities: Floats, terms: Floats, y: Floats
) -> float:
    """Fill ``y`` with the vapor over a liquid, and return its pressure."""
    for i in range(len(x)):
        y[i] = x[i] * math.exp(ln_gammas[i]) * volatilities[i]
    return set_composition(terms, y)


@kernel
def _boil(
    components: Records,
    virials: Records,
    xs: Floats,
    ln_gammas: Floats,
    excess_volumes: Floats,
    ceilings: Floats,
    Ts: Floats,
    Ps: Floats,
    ys: Floats,
) -> None:
    """Fill ``Ps`` and ``ys``. Where the vapor is past the virial range, P is infinite.

    ``ln_gammas`` are those at 1 atm, and ``excess_volumes`` are partial molar.
    """
    N = len(components)
    terms, ln_f0, volume = new_references(N)
    ln_phis, volatilities, partial = np.empty(N), np.empty(N), np.empty(N)
    for row in range(len(Ts)):
        if row == 0 or Ts[row] != Ts[row - 1]:
            set_references(components, virials, Ts[row], terms, ln_f0, volume)
        y, held, Ps[row] = ys[row], 0.0, math.inf
        for i in range(N):
            partial[i] = ln_phis[i] = 0.0
        for _ in range(10 * _MAX_STEPS):
            for i in range(N):
                ln_f = ln_f0[0, i] + ln_poynting(volume, i, held)
                ln_f += (held - atm) * excess_volumes[row, i] / (R * Ts[row])
                volatilities[i] = math.exp(ln_f - ln_phis[i])
            P, change = set_vapor(xs[row], ln_gammas[row], volatilities, terms[0], y), 0.0
            for i in range(N):
                change += abs(P * y[i] - partial[i])
                partial[i] = P * y[i]
            held = min(P, ceilings[row])
            if not set_monomer_ln_phis(terms[0], held, y, ln_phis) and ceilings[row] == math.inf:
                break
            if change <= 1e-13 * P:
                Ps[row] = P
                break


def _at_temperatures(
    system: System, Ts: Floats, xs: Floats, ceilings: Floats | float = math.inf
) -> BubblePoints:
    points = BubblePoints(Ts, np.empty(len(xs)), np.empty_like(xs))
    felt = system.has_pressure_term
    excess = system.liquid.partial_excess_volumes(Ts, xs) if felt else np.zeros(xs.shape)
    liquids = xs, system.liquid.gradients(Ts, xs), excess, np.full(len(xs), ceilings, float)
    _boil(system.mixture.components, system.virials, *liquids, *points)
    return points


def bubble_pressures(
    system: System, T: float | Floats, xs: Floats, ceilings: Floats | float = math.inf
) -> BubblePoints:
    """The bubble points of the rows of ``xs`` (n, N) at T, a scalar or (n,).

    φ and the Poynting term stop changing at ``ceilings``, so that a wild pressure stays finite.
    """
    Ts, xs = np.full(len(xs), T, float), np.array(xs, float, order="C")
    points = _at_temperatures(system, Ts, xs, ceilings)
    if np.isinf(points.Ps).any():
        raise OutOfRangeError("a bubble pressure is past the virial range of the vapor")
    return points


def bubble_temperatures(system: System, P: float, xs: Floats) -> BubblePoints:
    """The bubble points of the rows of ``xs`` (n, N) at P, by secant steps in 1/T."""
    xs = np.array(xs, float, order="C")
    Tcs = xs @ system.Tcs
    slopes = VOLATILITY * Tcs
    inverse_Ts = 1.0 / Tcs + np.maximum(np.log(xs @ system.Pcs / P), 1.5) / slopes
    last: tuple[Floats, Floats] | None = None
    for _ in range(_MAX_STEPS):
        points = _at_temperatures(system, 1.0 / np.clip(inverse_Ts, *_INVERSE_T_RANGE), xs)
        errors = np.minimum(np.log(points.Ps / P), 1.0)
        if (np.abs(errors) < 1e-11).all():
            return points._replace(Ps=np.full(len(xs), float(P)))
        if last is not None:
            run, fall = inverse_Ts - last[0], last[1] - errors
            usable = (
                (run * fall > 0.0) & (np.abs(fall) > 1e-9) & (np.maximum(errors, last[1]) < 1.0)
            )
            slopes[usable] = fall[usable] / run[usable]
        last = inverse_Ts, errors
        inverse_Ts = inverse_Ts + np.maximum(errors, -2.0) / slopes
    message = f"a bubble temperature at P = {P:g} Pa"
    if (points.Ts > 0.9 * Tcs).any() or (points.Ts <= T_RANGE[0]).any():
        raise OutOfRangeError(f"{message} is below {T_RANGE[0]:g} K or past the virial range")
    raise ConvergenceError(f"{message} did not converge")
