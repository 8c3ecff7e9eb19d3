"""Left-out points: each one's error, and its variance as a function of the calibration.

The variance is propagated linearly. It is then a quadratic form in the calibration's numbers.
"""

import contextlib
import functools
from concurrent.futures import Executor
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.parameters._error_modes import covariance_of, recorded
from rtpt_thermo.parameters._estimates import curve_array
from rtpt_thermo.parameters._layout import SHIFT_TERMS
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._packing import pack_shift
from rtpt_thermo.parameters._records import Pair as PairRecord
from rtpt_thermo.parameters._uncertainty import Calibration, pair_modes, pressure_modes
from rtpt_thermo.prediction._pair_model import predicted_modes
from validation.default_set import data, inputs
from validation.default_set.binaries import FAILURES, Binary, binary_of
from validation.default_set.error_modes import covariance_of_fit
from validation.default_set.left_out import Fold, Scheme, binary_folds
from validation.scoring.errors import bubble_points

_POINTS = 5  # of a set, spread over it
_UNITS = [Calibration(*row) for row in np.eye(len(Calibration._fields)).tolist()]
_OF_PRESSURE = [Calibration._fields.index(name) for name in ("pressure", "least_ln_P")]


class Points(NamedTuple):
    """Some points of one set. Errors are in ln P, in J/mol, or in ln γ∞."""

    pair: data.Pair
    paper: str
    kind: str
    scheme: Scheme
    errors: Floats  # (n,)
    forms: Floats  # (n, k, k), for the k numbers of a calibration


def left_out_points(work: Path, executor: Executor | None = None) -> list[Points]:
    """Of each binary set of the archive, under each scheme of leaving it out."""
    task, pairs = functools.partial(_of_pair, work), list(binary_folds(work, executor))
    found = inputs.each_saved(work / "uncertainty", task, pairs, executor)
    return [points for each in found.values() for points in each]


_folds = functools.cache(binary_folds)


def _of_pair(work: Path, pair: data.Pair) -> list[Points]:
    measured = inputs.measurements(work).binaries[pair]
    sets = [points for points in measured if points.kind != "LLE" and data.from_archive(points)]
    found: list[Points] = []
    for fold in _folds(work)[pair] if sets else ():
        if not (judged := [points for points in sets if points.label in fold.errors]):
            continue
        binary = binary_of(work, pair)
        liquid, mixture = binary.model.liquid(fold.fit.unknowns), binary.system.mixture
        with contextlib.suppress(*FAILURES):  # as in the accuracy report, which counts these
            record = _record(binary, fold)
            modes = np.array([pair_modes(record, unit) for unit in _UNITS])
            for points in judged:
                if len(few := _some(points, float(binary.system.lowest_Tc))):
                    own = _propagated(liquid, mixture, few, modes)
                    found.append(Points(pair, data.paper_of(points), few.kind, fold.scheme, *own))
    return found


def _record(binary: Binary, fold: Fold) -> PairRecord:
    """With the errors that the set would have stated."""
    if fold.scheme == "paper":
        origin, covariance = "fitted", covariance_of_fit(binary, fold.fit)
    else:
        curves = inputs.unseen_curves(
            binary.work, binary.pair, "pair" if fold.scheme == "pair" else "compound"
        )
        origin, covariance = "estimated", covariance_of(predicted_modes(curves))
    return PairRecord.model_construct(origin=origin, error_modes=recorded(covariance))


def _some(points: MeasuredSet, lowest_Tc: float) -> MeasuredSet:
    mixed = (points.xs.max(axis=1) < 1.0) | (points.kind == "gamma_inf")
    rows = np.flatnonzero(mixed & ((lowest_Tc > points.T) | (points.kind != "VLE")))
    places = np.unique(((np.arange(_POINTS) + 0.5) * len(rows) / _POINTS).astype(int))
    return points.subset(np.isin(np.arange(len(points)), rows[places] if len(rows) else []))


def _propagated(
    liquid: Liquid, mixture: Mixture, points: MeasuredSet, modes: Floats
) -> tuple[Floats, Floats]:
    Ts, xs, weights = points.T, points.xs, (points.xs == 0.0) * 1.0
    if points.kind == "VLE":
        Ps, weights = bubble_points(liquid, mixture, Ts, xs, 2.0 * points.P)

    def value(model: Liquid) -> Floats:
        if points.kind == "HE":
            return model.HE(Ts, xs)
        return np.asarray((weights * model.ln_gammas(Ts, xs)).sum(axis=1))

    own, shifted = value(liquid), Liquid(liquid.components, liquid.pairs.copy())
    slopes = np.empty((len(Ts), SHIFT_TERMS))
    for k, shift in enumerate(np.eye(SHIFT_TERMS)):
        pack_shift(shifted.pairs, 0, 1, shift)
        slopes[:, k] = value(shifted) - own
    effects = np.einsum("ns,kms->nkm", slopes, modes)
    forms = effects @ effects.transpose(0, 2, 1)
    if points.kind != "VLE":
        return own - (points.values if points.kind == "HE" else np.log(points.values)), forms
    for compound, ys in zip(mixture.compounds, weights.T, strict=True):
        ends = curve_array(compound.vapor_pressure)[:2]
        for k in _OF_PRESSURE:
            for mode in pressure_modes(compound.vapor_pressure, _UNITS[k]):
                changes = [ln_vapor_pressure(np.append(ends, mode), T)[0] for T in Ts.tolist()]
                forms[:, k, k] += (ys * changes) ** 2
    return np.log(Ps / points.P), forms
