"""How far coefficients are from each kind of measurement. ``xp`` is numpy, or JAX's numpy."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.special import expit, xlogy

from rtpt_thermo._arrays import Floats
from rtpt_thermo.prediction._excess_curves import (
    enthalpy_terms,
    gibbs_terms,
    ln_gamma_terms,
    temperature_terms,
)

Rows = Mapping[str, Any]

_TRIALS = expit(1.6 * np.sinh(np.linspace(-2.2, 2.2, 28)))  # x1 of a second liquid
_TRIAL_TERMS = gibbs_terms(_TRIALS).T
_TRIAL_IDEAL = xlogy(_TRIALS, _TRIALS) + xlogy(1.0 - _TRIALS, 1.0 - _TRIALS)
_NEAREST_TRIAL = 0.15
_GRID = np.linspace(0.02, 0.98, 33)
# d ln(γ1/γ2)/dx1 times x1 x2, for each term
_CURVATURE_TERMS = np.diff(ln_gamma_terms(_GRID + 1e-6) - ln_gamma_terms(_GRID - 1e-6), axis=1)[
    :, 0
].T * (_GRID * (_GRID - 1.0) / 2e-6)


def with_terms(kind: str, rows: Rows) -> dict[str, Floats]:
    """The arrays of one kind, with the series' terms at each point."""
    terms = {"xs": np.stack([rows["x1"], 1.0 - rows["x1"]], axis=-1)}
    terms["of_T"] = temperature_terms(rows["T"])
    if kind == "HE":
        terms |= {"of_x": gibbs_terms(rows["x1"]), "enthalpy_of_T": enthalpy_terms(rows["T"])}
    else:
        terms["of_x"] = ln_gamma_terms(rows["x1"])
    return {**rows, **terms}


def _at_T(terms: Any, coefficients: Any) -> Any:
    return (terms[..., None] * coefficients[:, None]).sum(axis=2)


def _ln_gammas(rows: Rows, coefficients: Any) -> Any:
    return (rows["of_x"] * _at_T(rows["of_T"], coefficients)[:, :, None]).sum(axis=3)


def bubble_points(xp: Any, rows: Rows, coefficients: Any) -> tuple[Any, Any]:
    """ln of the bubble pressure over the measured one, and y1, each (sets, points)."""
    ln_gammas = xp.clip(_ln_gammas(rows, coefficients), -20.0, 20.0) + rows["shift"][:, None]
    monomers = rows["xs"] * xp.exp(ln_gammas) * rows["vapor"][:, :, 0]
    roots = monomers * rows["vapor"][:, :, 1]
    in_dimers = roots * roots.sum(axis=2, keepdims=True)
    amounts = monomers + 2.0 * in_dimers
    return xp.log((monomers + in_dimers).sum(axis=2)), amounts[..., 0] / amounts.sum(axis=2)


def _tangent_distances(xp: Any, rows: Rows, coefficients: Any) -> Any:
    """The least height of G over a measured liquid's tangent, over the distance squared.

    It is zero on the binodal, whether or not the other liquid was measured.
    """
    ln_as = xp.log(rows["xs"]) + _ln_gammas(rows, coefficients)
    tangent = ln_as[..., :1] * _TRIALS + ln_as[..., 1:] * (1.0 - _TRIALS)
    heights = _at_T(rows["of_T"], coefficients) @ _TRIAL_TERMS + _TRIAL_IDEAL - tangent
    squares = (rows["xs"][..., :1] - _TRIALS) ** 2
    far = squares > _NEAREST_TRIAL**2
    return xp.where(far, heights / xp.maximum(squares, _NEAREST_TRIAL**2), 1e3).min(axis=2)


def residuals(xp: Any, kind: str, rows: Rows, coefficients: Any) -> Any:
    """(sets, points): in ln P, J/mol or ln γ; those of LLE are about those of ln γ∞."""
    if kind == "VLE":
        return bubble_points(xp, rows, coefficients)[0]
    if kind == "LLE":
        return _tangent_distances(xp, rows, coefficients)
    if kind == "HE":
        enthalpies = (_at_T(rows["enthalpy_of_T"], coefficients) * rows["of_x"]).sum(axis=2)
        return enthalpies - rows["value"]
    return (_ln_gammas(rows, coefficients) * (1.0 - rows["xs"])).sum(axis=2) - rows["value"]


def least_stability(rows: Rows, coefficients: Any) -> Any:
    """The least x1 x2 d²(G/RT)/dx1² at each set's middle point's T; below zero it splits."""
    middle = rows["of_T"][:, rows["of_T"].shape[1] // 2]
    return 1.0 + ((middle[..., None] * coefficients).sum(axis=1) @ _CURVATURE_TERMS).min(axis=1)
