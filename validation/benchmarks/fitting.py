"""The speed of fits, against ``least_squares`` over thermo's NRTL, and their growth with size."""

import functools
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy.optimize import least_squares
from thermo import NRTL, Chemical

from rtpt_thermo._arrays import Floats
from rtpt_thermo.equilibrium._bubble_point import bubble_pressures
from rtpt_thermo.measurements import MeasuredSet, read_measurements
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._system import System
from rtpt_thermo.regression import fit_association, fit_parameters
from validation.benchmarks.result import Result, best_seconds
from validation.scoring.errors import DATA

PAIR = ("ethanol", "cyclohexane")
BONDING_PAIR = ("ethanol", "water")
USUAL_POINTS = 200
GROWTH = 10
TRIALS = 1000
_TEMPERATURES = (298.15, 313.15, 328.15, 343.15)
_FEW_SECONDS = 3.0
_GROWTH_LIMIT = 1.5  # on the time per point; growth with the square would give 10


def measure() -> list[Result]:
    """Each target of fitting."""
    return [_against_nrtl(PAIR), _against_nrtl(BONDING_PAIR), _automatic(), _growth(), _bootstrap()]


def _made_up_sets(size: int, pair: tuple[str, str] = PAIR) -> tuple[list[MeasuredSet], MeasuredSet]:
    """P-x-y isotherms and H^E: the default set's, with errors that the fit has to follow."""
    mixture, random = Mixture(pair), np.random.default_rng(0)
    x1s = np.linspace(0.02, 0.98, size // len(_TEMPERATURES))
    xs, hump = np.column_stack([x1s, 1.0 - x1s]), 4.0 * x1s * (1.0 - x1s)
    isotherms = []
    for T in _TEMPERATURES:
        Ts = np.full(len(xs), T)
        _, Ps, ys = bubble_pressures(System(mixture), Ts, xs)
        Ps *= 1.0 - 0.03 * hump + random.normal(0.0, 0.003, len(xs))
        y1s = ys[:, 0] + random.normal(0.0, 0.002, len(xs))
        isotherms.append(MeasuredSet(kind="VLE", CASs=pair, T=T, P=Ps, xs=xs, ys=y1s, label=f"{T}"))
    heats = System(mixture).liquid.HE(Ts, xs) + 60.0 * hump + random.normal(0.0, 5.0, len(xs))
    return isotherms, MeasuredSet(kind="HE", CASs=pair, T=Ts, xs=xs, values=heats)


def _fit_nrtl(points: list[tuple[float, list[float], float, float, list[float]]]) -> None:
    """The usual script: four parameters from zero, with vapor pressures worked out beforehand."""

    def residuals(unknowns: Floats) -> list[float]:
        a12, a21, b12, b21 = unknowns.tolist()
        model = NRTL(
            T=300.0,
            xs=[0.5, 0.5],
            tau_as=[[0.0, a12], [a21, 0.0]],
            tau_bs=[[0.0, 300.0 * b12], [300.0 * b21, 0.0]],
            alpha_cs=[[0.0, 0.47], [0.47, 0.0]],
        )
        misses = []
        for T, xs, P, y1, Psats in points:
            gammas = model.to_T_xs(T, xs).gammas()
            first, second = xs[0] * gammas[0] * Psats[0], xs[1] * gammas[1] * Psats[1]
            misses += [(first + second) / P - 1.0, first / (first + second) - y1]
        return misses

    if not least_squares(residuals, np.zeros(4)).success:
        raise RuntimeError("the fit of NRTL did not converge")


def _against_nrtl(pair: tuple[str, str]) -> Result:
    sets = _made_up_sets(USUAL_POINTS, pair)[0]
    curves = [Chemical(name).VaporPressure for name in pair]
    points = [
        (T, xs, P, ys[0], [curve(T) for curve in curves])
        for s in sets
        for T, xs, P, ys in zip(*(a.tolist() for a in (s.T, s.xs, s.P, s.ys)), strict=True)
    ]
    ours, theirs = best_seconds(
        lambda: fit_parameters(sets, terms=("a", "b")), lambda: _fit_nrtl(points)
    )
    return Result(
        f"Four parameters of {' + '.join(pair)} from {len(points)} points, over least_squares on "
        "thermo's NRTL",
        f"{1e3 * ours:.1f} ms with its checks and errors, {1e3 * theirs:.1f} ms",
        ours / theirs,
        0.2,
    )


def _automatic() -> Result:
    isotherms, heats = _made_up_sets(USUAL_POINTS)
    (seconds,) = best_seconds(lambda: fit_parameters([*isotherms, heats]), rounds=3)
    detail = f"{USUAL_POINTS} points of VLE and {len(heats)} of H^E"
    return Result("The whole automatic fit, in seconds", detail, seconds, _FEW_SECONDS)


def _growth() -> Result:
    sizes = (USUAL_POINTS, GROWTH * USUAL_POINTS)
    works = (
        functools.partial(fit_parameters, [*isotherms, heats])
        for isotherms, heats in map(_made_up_sets, sizes)
    )
    usual, large = best_seconds(*works, rounds=3)
    return Result(
        f"The automatic fit: time per point at {GROWTH} times the size",
        f"{large:.3f} s for {sizes[1]} points, {usual:.3f} s for {sizes[0]}",
        large / (GROWTH * usual),
        _GROWTH_LIMIT,
    )


def _bootstrap() -> Result:
    sets = read_measurements(DATA / "free_hydroxyl_fractions.csv", components=PAIR)
    fit_association(sets)  # so that the workers find compiled kernels
    start = time.perf_counter()
    with ProcessPoolExecutor(2) as pool:
        fit_association(sets, bootstrap=TRIALS, executor=pool)
    return Result(
        f"{TRIALS} bootstrap trials of ethanol's association, in seconds",
        f"three parameters, {len(sets[0])} points, two processes with their start",
        time.perf_counter() - start,
        60.0,
    )
