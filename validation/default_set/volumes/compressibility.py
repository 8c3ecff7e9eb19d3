"""Compressibilities from densities under pressure, and the correlation for all other liquids."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rtpt_thermo._arrays import Floats
from rtpt_thermo.parameters._curves import liquid_volume, ln_vapor_pressure
from rtpt_thermo.parameters._estimates import curve_array
from rtpt_thermo.parameters._records import USUAL_TAIT_C, Component, Compressibility
from rtpt_thermo.prediction._compressibility import (
    compressibility_through,
    correlates,
    covered_temperatures,
)
from rtpt_thermo.prediction._robust import Rows, solve_robustly
from validation.default_set.data import FOLDS, fold_of
from validation.default_set.volumes.measured import Isotherm

_LEAST_ERROR, _ESTIMATE_ERROR = 0.015, 0.06  # in ln κ
_LEAST_SCATTER = 3e-5  # in ln V
_TAIT_CS, _OBJECTION = np.array([0.08, USUAL_TAIT_C, 0.1, 0.11, 0.12, 0.13, 0.14]), 3.0
_PLAUSIBLE = (1e-10, 5e-8)  # 1/Pa
_CORRECTION = np.array([0.5, 0.25, 0.15, 0.1])  # the prior widths of a liquid's own terms


class Kappas(NamedTuple):
    """One liquid's ln κ at saturation and its standard error, from each of its isotherms."""

    papers: list[str]
    Ts: Floats
    values: Floats
    errors: Floats
    tait_C: float


class _Tait(NamedTuple):
    """Tait's equation through one isotherm, with each of ``_TAIT_CS``."""

    paper: str
    T: float
    ln_kappas: Floats
    errors: Floats
    misfits: Floats  # the negative log-likelihood


def _tait_through(liquid: Component, isotherm: Isotherm) -> _Tait | None:
    """The fit to an isotherm; None if it is too short, too hot, or no liquid's."""
    assert liquid.volume and liquid.vapor_pressure  # noqa: PT018
    T = float(isotherm.Ts.mean())
    V, slope, _ = liquid_volume(curve_array(liquid.volume), T)
    rises = isotherm.Ps - np.exp(ln_vapor_pressure(curve_array(liquid.vapor_pressure), T)[0])
    volumes = isotherm.densities.mean() / isotherm.densities / (1 + slope / V * (isotherm.Ts - T))
    volumes, rises = volumes[rises > 0.0], rises[rises > 0.0]
    if len(set(rises)) < 3 or covered_temperatures(liquid)[-1] < T:
        return None
    kappas, before = np.full(len(_TAIT_CS), 1e-9), np.zeros(len(_TAIT_CS))
    while np.abs(before / kappas - 1.0).max() > 1e-6:  # V is linear in a logarithm, by substitution
        stretched = _TAIT_CS / kappas * np.log1p(np.outer(rises, kappas / _TAIT_CS))
        centred = stretched - stretched.mean(axis=0)
        falls = volumes @ centred / (centred**2).sum(axis=0)
        before, kappas = kappas, -falls / (volumes.mean() - falls * stretched.mean(axis=0))
        if kappas.min() < _PLAUSIBLE[0] or kappas.max() > _PLAUSIBLE[1]:
            return None
    scatters = np.std(falls * centred - volumes[:, None], axis=0, ddof=2)
    errors = np.hypot(scatters / falls / np.linalg.norm(centred, axis=0), _LEAST_ERROR)
    misfits = min(len(rises) - 2, 6) * np.log(np.hypot(scatters, _LEAST_SCATTER))
    return _Tait(isotherm.paper, T, np.log(kappas), errors, misfits)


def measured_kappas(
    liquids: Mapping[str, Component], isotherms: Sequence[Isotherm]
) -> dict[str, Kappas]:
    """The values of each liquid that has any. It keeps the usual C unless its data object."""
    found = defaultdict(list)
    for isotherm in isotherms:
        if isotherm.CAS in liquids and (fit := _tait_through(liquids[isotherm.CAS], isotherm)):
            found[isotherm.CAS].append(fit)
    measured = {}
    for CAS, fits in found.items():
        papers, Ts, ln_kappas, errors, misfits = (
            np.array(part) for part in zip(*fits, strict=True)
        )
        evidence = misfits.mean(axis=0) * len(set(papers))  # a paper's isotherms share its errors
        k = int(np.argmin(evidence + _OBJECTION * (_TAIT_CS != USUAL_TAIT_C)))
        measured[CAS] = Kappas(papers.tolist(), Ts, ln_kappas[:, k], errors[:, k], _TAIT_CS[k])
    return measured


def _prior(widths: Floats) -> Rows:
    return Rows(np.eye(len(widths)), np.zeros(len(widths)), widths, 1.0, False)


def correlation(liquids: Mapping[str, Component], measured: Mapping[str, Kappas]) -> Floats:
    """The factors of ``correlates``. A liquid counts as three points, however many it has."""
    blocks = [
        Rows(
            correlates(liquids[CAS], own.Ts),
            own.values,
            np.hypot(own.errors, _ESTIMATE_ERROR),
            min(1.0, 3.0 / len(own.Ts)),
        )
        for CAS, own in measured.items()
    ]
    widths = np.where(np.arange(blocks[0].design.shape[1]) < 3, 100.0, 0.3)
    return np.round(solve_robustly([*blocks, _prior(widths)]), 5)


def _percent(misses: Floats) -> float:
    return float(100.0 * np.abs(np.expm1(misses)).mean())


def left_out_liquids(liquids: Mapping[str, Component], measured: Mapping[str, Kappas]) -> Floats:
    """Each liquid's mean error in percent, by a correlation that was fitted without it."""
    errors = []
    for fold in range(FOLDS):
        factors = correlation(liquids, {c: k for c, k in measured.items() if fold_of(c) != fold})
        errors += [
            _percent(correlates(liquids[CAS], own.Ts) @ factors - own.values)
            for CAS, own in measured.items()
            if fold_of(CAS) == fold
        ]
    return np.array(errors)


def _curve(
    liquid: Component, own: Kappas, factors: Floats, used: NDArray[np.bool_], Ts: Floats
) -> Floats:
    """ln κ at ``Ts``: the correlation, moved onto the ``used`` values."""
    middle = own.Ts[used].mean()

    def terms(Ts: Floats) -> Floats:  # they level off, so the ends follow the correlation's shape
        return np.vander(np.tanh((Ts - middle) / 120.0), len(_CORRECTION), increasing=True)

    misses = own.values - correlates(liquid, own.Ts) @ factors
    _, papers, counts = np.unique(own.papers, return_inverse=True, return_counts=True)
    weights = np.where(used, np.minimum(1.0, 5.0 / counts[papers]), 0.0)
    rows = Rows(terms(own.Ts), misses, own.errors, weights)
    correction = solve_robustly([_prior(_CORRECTION), rows])
    return np.asarray(correlates(liquid, Ts) @ factors + terms(Ts) @ correction)


def left_out_papers(liquid: Component, own: Kappas, factors: Floats) -> list[float]:
    """Each paper's mean error in percent, by a fit to the liquid's other papers."""
    masks = [np.array(own.papers) == paper for paper in sorted(set(own.papers))]
    return [
        _percent(_curve(liquid, own, factors, ~left, own.Ts[left]) - own.values[left])
        for left in masks
        if not left.all()
    ]


def fitted_record(liquid: Component, own: Kappas, factors: Floats) -> Compressibility:
    """A measured liquid's record."""
    Ts, every = covered_temperatures(liquid), np.ones(len(own.Ts), bool)
    error = _percent(_curve(liquid, own, factors, every, own.Ts) - own.values)
    unseen, key = left_out_papers(liquid, own, factors), "compressibility_percent"
    return compressibility_through(
        Ts,
        _curve(liquid, own, factors, every, Ts),
        tait_C=float(own.tait_C),
        sources=tuple(dict.fromkeys(own.papers)),
        note=f"Fitted to densities under pressure at {own.Ts.min():.0f}-{own.Ts.max():.0f} K.",
        fitted_errors={key: round(error, 1)},
        left_out_errors={key: round(float(np.mean(unseen)), 1)} if unseen else {},
    )
