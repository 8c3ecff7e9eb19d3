"""Where the flash ends: what it refuses, and what it warns of."""

import math
import warnings

import numpy as np
from numpy.typing import NDArray

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import OutOfRangeError, OutOfRangeWarning
from rtpt_thermo.equilibrium._feed import Feed, Split
from rtpt_thermo.equilibrium._ranges import MAX_LIQUIDS as MAX_LIQUIDS
from rtpt_thermo.equilibrium._ranges import P_RANGE as P_RANGE
from rtpt_thermo.equilibrium._ranges import T_RANGE as T_RANGE
from rtpt_thermo.phases._fugacity import VIRIAL_LIMIT
from rtpt_thermo.phases._system import System

MAX_COMPONENTS = 60

_DOUBTFUL_VIRIAL = 0.25  # |BP/RT|
_DOUBTFUL_DENSITY, _DENSITY_LIMIT = 0.5, 2.0  # (P/Pc)/(T/Tc) of a vapor
_DOUBTFUL_LIQUID_P = 5e7  # Pa
DISSOLVED_GAS_P = 2e6  # Pa; solubilities are checked against measurements up to here


def check_range(name: str, value: float, bounds: tuple[float, float], unit: str) -> float:
    """``value``, if the flash covers it."""
    if not bounds[0] <= value <= bounds[1]:
        raise OutOfRangeError(
            f"{name} = {value:g} {unit} is outside the flash's range, "
            f"{bounds[0]:g} to {bounds[1]:g} {unit}"
        )
    return value


def _above_critical(model: System, T: float, xs: Floats) -> str:
    """The components present whose critical temperature is below T."""
    return ", ".join(
        f"{name} ({Tc:g} K)"
        for name, Tc, x in zip(model.mixture.names, model.Tcs, xs, strict=True)
        if x > 0.0 and Tc < T
    )


def refuse_supercritical(feed: Feed, T: float) -> None:
    """Refuse to look for a liquid above the critical temperature of every component."""
    if feed.model.Tcs[feed.present].max() < T:
        names = _above_critical(feed.model, T, feed.zs)
        raise OutOfRangeError(f"no liquid exists above the critical temperature of {names}")


def vapor_doubts(model: System, T: float, P: float, ys: Floats) -> list[str]:
    u = abs(P * float(model.real.references(T).B[0].dot(ys).dot(ys)))
    density = P / T * float(ys.dot(model.Tcs) / ys.dot(model.Pcs))
    if u <= _DOUBTFUL_VIRIAL and density <= _DOUBTFUL_DENSITY:
        return []
    if model.is_ideal:
        return ["the pressure is too high for an ideal vapor, and even for the virial range"]
    if u > VIRIAL_LIMIT or density > _DENSITY_LIMIT:
        raise OutOfRangeError(
            f"the pressure is past the virial range of the vapor: |BP/RT| is {u:.2g} (at most "
            f"{VIRIAL_LIMIT:g}) and Pr/Tr is {density:.2g} (at most {_DENSITY_LIMIT:g})"
        )
    return ["the pressure is near the end of the vapor's virial range, where it is inaccurate"]


def liquid_doubts(model: System, T: float, P: float, xs: Floats) -> list[str]:
    doubts: list[str] = []
    if model.lowest_Tc >= T and P <= DISSOLVED_GAS_P:
        return doubts
    held = xs.sum(axis=0)
    if model.lowest_Tc < T and (names := _above_critical(model, T, held)):
        if (xs @ model.Tcs).min() < T:
            raise OutOfRangeError(
                f"a liquid or dense fluid above the critical temperature of {names} is beyond "
                "the activity model, and its pressure is past the virial range"
            )
        if names := _above_critical(model, T, held * ~model.gases):
            doubts.append(f"a liquid holds a component above its critical temperature: {names}")
    if P > DISSOLVED_GAS_P and np.count_nonzero(held) > 1 and (gases := held * model.gases).any():
        names = ", ".join(model.mixture.names[i] for i in gases.nonzero()[0])
        doubts.append(
            f"the pressure is above {1e-6 * DISSOLVED_GAS_P:g} MPa, the limit for dissolved gases: "
            f"{names}"
        )
    if P > _DOUBTFUL_LIQUID_P:
        why = "compressibilities were fitted below it"
        if model.is_ideal or model.rigid @ held > 0.0:
            why = "liquids are taken as incompressible"
        doubts.append(f"the pressure is above {_DOUBTFUL_LIQUID_P:g} Pa, but {why}")
    return doubts


def _refuse_unproven_liquid(feed: Feed, split: Split) -> None:
    """Refuse a liquid that may be stable only because its vapor lies past the virial range."""
    ln_total = float(np.logaddexp.reduce(split.plane))
    if ln_total < -1.0:  # no saturated vapor has φ below 1/e
        return
    B = feed.model.references(split.T).B[0]
    if split.P * B.min() >= -VIRIAL_LIMIT:
        return
    ys = np.zeros_like(feed.zs)
    ys[feed.present] = np.exp(split.plane - ln_total)
    u = split.P * float(ys @ B @ ys)
    if u < -VIRIAL_LIMIT and u * math.exp(ln_total) < -VIRIAL_LIMIT * math.exp(-VIRIAL_LIMIT):
        raise OutOfRangeError(
            "the state may be a liquid or a vapor: its bubble point is past the virial range"
        )


def doubts_of(feed: Feed, split: Split, xs: Floats) -> list[str]:
    """The limits that a state is near; one beyond the model is refused."""
    model, T, P = feed.model, split.T, split.P
    liquids = [k for k in range(len(xs)) if k != split.vapor]
    if len(liquids) > MAX_LIQUIDS:
        raise OutOfRangeError(f"{len(liquids)} liquids form, and the limit is {MAX_LIQUIDS}")
    doubts = vapor_doubts(model, T, P, xs[split.vapor]) if split.vapor >= 0 else []
    if liquids:
        doubts += liquid_doubts(model, T, P, xs.take(liquids, axis=0))
    if split.vapor < 0:
        _refuse_unproven_liquid(feed, split)
    return doubts


def are_ordinary(
    model: System, Ts: Floats, Ps: Floats, xs: Floats, virial_terms: Floats
) -> NDArray[np.bool_]:
    """For many states at once, whether ``doubts_of`` is sure to have none.

    ``xs`` is by state, phase and component; the vapor is the first phase, and an absent one is NaN.
    """
    ys, liquids, held = xs[:, 0], xs[:, 1:], xs[:, 1] > 0.0
    doubtful = (
        (virial_terms > _DOUBTFUL_VIRIAL)
        | (Ps / Ts * (ys @ model.Tcs) / (ys @ model.Pcs) > _DOUBTFUL_DENSITY)
        | (liquids @ model.Tcs < Ts[:, None]).any(axis=1)
        | (held & ~model.gases & (model.Tcs < Ts[:, None])).any(axis=1)
        | ((held & model.gases).any(axis=1) & (Ps > DISSOLVED_GAS_P))
        | (Ps > _DOUBTFUL_LIQUID_P)
    )
    return np.asarray(~doubtful & ~np.isnan(Ts))


def ordinary_bounds(feed: Feed) -> tuple[float, float]:
    """The lowest T and the highest P of an ordinary state.

    Below the mean start of their volume curves, liquids are extrapolated and mostly frozen.
    """
    solvents = feed.zs * ~feed.model.gases
    zs = solvents / solvents.sum() if feed.model.has_gases and solvents.any() else feed.zs
    return float(zs @ feed.model.mixture.components["volume"][:, 0]), _DOUBTFUL_LIQUID_P


def check_answer(feed: Feed, split: Split, xs: Floats, stacklevel: int) -> None:
    """Refuse a state beyond the model, and warn of one near its limits.

    No warning holds T or P, so that Python shows each once in a long run.
    """
    for doubt in doubts_of(feed, split, xs):
        warnings.warn(doubt, OutOfRangeWarning, stacklevel=stacklevel)
    if split.vapor < 0 or len(xs) > 1:
        feed.model.mixture.announce_ranges(split.T, xs=feed.zs, stacklevel=stacklevel + 1)
