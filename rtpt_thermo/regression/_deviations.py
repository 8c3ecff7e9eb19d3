"""How far a model is from measured points, in the units that records and reports use."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from fluids.constants import R

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.measurements._set import ARRAYS
from rtpt_thermo.parameters._estimates import ANY_TEMPERATURE
from rtpt_thermo.parameters._fields import Ranged
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.regression._liquids import (
    Model,
    binary_gaps,
    dew_drops,
    lowest_stabilities,
    nearest_on_binodal,
    tie_lines,
)
from rtpt_thermo.regression._predictions import FREE_SITES, predict
from rtpt_thermo.regression._rows import new_points
from rtpt_thermo.vapor._fugacity import ln_volatilities

Deviations: TypeAlias = dict[str, Floats]

VAPOR = "hayden-oconnell"
_RANGE_MARGIN = 10.0  # K
_TOLERANCE = 1e-7
_MOST_ITERATIONS = 200
_CEILING = 3.0  # times the guessed pressure; φ is held beyond, so that a wild error stays finite


def model_of(mixture: Mixture) -> Model:
    """The arrays of a mixture."""
    return Model(mixture.components, mixture.pairs)


def pooled(sets: Iterable[MeasuredSet]) -> dict[tuple[tuple[str, ...], str], list[MeasuredSet]]:
    """The sets by their components and kind."""
    pools: dict[tuple[tuple[str, ...], str], list[MeasuredSet]] = {}
    for measured in sets:
        pools.setdefault((measured.CASs, measured.kind), []).append(measured)
    return pools


def joined(sets: Sequence[MeasuredSet]) -> MeasuredSet:
    """Sets of one kind and mixture as one, since a calculation's overhead is by the call."""
    first = sets[0]
    if len(sets) == 1:
        return first
    arrays: dict[str, Any] = {
        key: np.concatenate([getattr(s, key) for s in sets]) for key in ARRAYS
    }
    return MeasuredSet(kind=first.kind, CASs=first.CASs, names=first.names, **arrays)


def _stable_liquids(model: Model, Ts: Floats, xs: Floats) -> tuple[Floats, Floats, Floats]:
    """Both liquids that a binary's ``xs`` split into, if they do, and the share of the second."""
    checked = np.unique(np.linspace(Ts.min(), Ts.max(), 3))
    if xs.shape[1] > 2 or lowest_stabilities(model, checked).min() > 0.0:
        return xs, xs, np.zeros(len(xs))
    gaps = binary_gaps(model, Ts)
    inside = (gaps[:, 0] < xs[:, 0]) & (xs[:, 0] < gaps[:, 1])
    low, high = (np.where(inside[:, None], np.column_stack([x, 1.0 - x]), xs) for x in gaps.T)
    return low, high, (xs - low)[:, 0] / np.where(inside, (high - low)[:, 0], 1.0)


def excess_enthalpies(mixture: Mixture, Ts: Floats, xs: Floats) -> Floats:
    """H^E in J/mol; for a binary that splits, that of both liquids together."""
    model = model_of(mixture)
    low, high, shares = _stable_liquids(model, Ts, xs)
    slopes = model.gradients(Ts, low)[:, -1]
    if shares.any():
        slopes += shares * (model.gradients(Ts, high)[:, -1] - slopes)
    return np.asarray(-R * Ts**2 * slopes)


def bubble_points(
    mixture: Mixture, Ts: Floats, xs: Floats, guesses: Floats, vapor: str
) -> tuple[Floats, Floats]:
    """The pressure in Pa and the vapor; for a binary that splits, those over both liquids."""
    model = model_of(mixture)
    liquids = _stable_liquids(model, Ts, xs)[0]
    activities = liquids * np.exp(model.gradients(Ts, liquids)[:, :-1])
    Ps, ys = guesses, liquids
    for _ in range(_MOST_ITERATIONS):
        held = np.minimum(Ps, _CEILING * guesses)
        partial = activities * np.exp(ln_volatilities(mixture, Ts, held, ys, vapor=vapor))
        before, Ps = Ps, partial.sum(axis=1)
        ys = partial / Ps[:, None]
        if np.abs(before / Ps - 1.0).max() < _TOLERANCE:
            return Ps, ys
    raise ConvergenceError(f"a bubble pressure of {' + '.join(mixture.names)} did not converge")


def _dew_pressures(mixture: Mixture, Ts: Floats, ys: Floats, guesses: Floats, vapor: str) -> Floats:
    Ps = guesses
    for _ in range(_MOST_ITERATIONS):
        held = np.minimum(Ps, _CEILING * guesses)
        zs = ys / np.exp(ln_volatilities(mixture, Ts, held, ys, vapor=vapor))
        logs = dew_drops(model_of(mixture), Ts, zs)[1]
        before, Ps = Ps, 1.0 / (zs * np.exp(-logs)).sum(axis=1)
        if np.abs(before / Ps - 1.0).max() < _TOLERANCE:
            return np.asarray(Ps)
    raise ConvergenceError(f"a dew pressure of {' + '.join(mixture.names)} did not converge")


def _of_VLE(measured: MeasuredSet, mixture: Mixture, vapor: str) -> Deviations:
    T, P, dew = measured.T, measured.P, np.isnan(measured.xs[:, 0])
    Ps, ys = P.copy(), np.full_like(measured.ys, np.nan)
    if not dew.all():
        Ps[~dew], ys[~dew] = bubble_points(mixture, T[~dew], measured.xs[~dew], P[~dew], vapor)
    if dew.any():
        Ps[dew] = _dew_pressures(mixture, T[dew], measured.ys[dew], P[dew], vapor)
    return {
        "bubble_pressure_percent": 100.0 * (Ps / P - 1.0),
        "vapor_mole_fraction": ys - measured.ys,
    }


def _of_LLE(measured: MeasuredSet, model: Model) -> Floats:
    """(n, 2, N). A model without a split is charged as if both its liquids were one."""
    ends = np.stack([measured.xs, measured.xs_other], axis=1)
    lone, missed = np.isnan(ends[:, 1, 0]), np.full_like(ends, np.nan)
    if len(measured.CASs) == 2:
        gaps, x1s = binary_gaps(model, measured.T), ends[:, :, 0]
        swapped = np.where(lone, x1s[:, 0] > gaps.mean(axis=1), x1s[:, 0] > x1s[:, 1])
        return (np.where(swapped[:, None], gaps[:, ::-1], gaps) - x1s)[:, :, None] * [1.0, -1.0]
    if not lone.all():
        found = tie_lines(model, measured.T[~lone], ends[~lone])[0]
        middles = ends[~lone].mean(axis=1, keepdims=True)
        missed[~lone] = np.where(np.isnan(found), middles, found) - ends[~lone]
    if lone.any():
        missed[lone, 0] = nearest_on_binodal(model, measured.T[lone], measured.xs[lone]).offsets
    return missed


def deviations(measured: MeasuredSet, mixture: Mixture, vapor: str = VAPOR) -> Deviations:
    """Model less measurement by the name of the error, a row for each point; NaN if unmeasured."""
    model, Ts, xs = model_of(mixture), measured.T, measured.xs
    if measured.kind == "VLE":
        return _of_VLE(measured, mixture, vapor)
    if measured.kind == "LLE":
        return {"LLE_mole_fraction": _of_LLE(measured, model)}
    if measured.kind == "HE":
        return {"HE_J_mol": excess_enthalpies(mixture, Ts, xs) - measured.values}
    if measured.kind == "gamma_inf":
        return {"ln_gamma_inf": model.gradients(Ts, xs)[:, :-1][xs == 0] - np.log(measured.values)}
    return {"XA": predict(*model, new_points(FREE_SITES, Ts, xs), False)[:, 0] - measured.values}


def mean_errors(sets: Iterable[Deviations]) -> dict[str, float]:
    """Mean absolute errors over the ``deviations`` of some sets."""
    parts_of: dict[str, list[Floats]] = {}
    for missed in sets:
        for name, values in missed.items():
            parts_of.setdefault(name, []).append(values[~np.isnan(values)])
    every = {name: np.concatenate(parts) for name, parts in parts_of.items()}
    return {name: float(np.abs(values).mean()) for name, values in every.items() if len(values)}


def span_of(Ts: Floats) -> str:
    """The temperatures of some points, for a record's note."""
    return "-".join(dict.fromkeys(f"{T:g}" for T in (Ts.min(), Ts.max()))) + " K"


def record_range(sets: Sequence[MeasuredSet], base: Ranged | None = None) -> tuple[float, float]:
    """The temperatures over which a record fitted to these sets is taken to hold.

    They take in those of the ``base`` record that it replaces, if that states any.
    """
    low = max(math.floor(min(measured.T.min() for measured in sets) - _RANGE_MARGIN), 1)
    high = math.ceil(max(measured.T.max() for measured in sets) + _RANGE_MARGIN)
    if base is None or base.T_range_K == ANY_TEMPERATURE:
        return float(low), float(high)
    return float(min(low, base.T_range_K[0])), float(max(high, base.T_range_K[1]))
