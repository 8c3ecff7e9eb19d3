"""Each gas's kij for a refitted glycol: fitted where there are data, and estimated elsewhere."""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from scipy.constants import R
from scipy.optimize import least_squares

from rtpt_thermo._arrays import Floats
from rtpt_thermo.saft import FourPatch
from validation.four_patch.measured import GLYCOL, solubilities, solubility_errors

Document: TypeAlias = dict[str, Any]
ESTIMATE_TS = np.linspace(298.15, 398.15, 5)
_MIDDLE_T = 350.0  # K; about it, the two coefficients are nearly independent


def with_gas(document: Document, gas: str, changes: dict[str, Any]) -> FourPatch:
    """The model of glycol and one gas, whose record has these changes."""
    return FourPatch([GLYCOL, gas], document | {"gases": {gas: document["gases"][gas] | changes}})


def _best_kij(document: Document, gas: str, errors: Callable[[FourPatch], Floats]) -> Document:
    def line(values: Floats) -> Document:
        slope = float(values[1]) / _MIDDLE_T
        return {"kij": float(values[0]) - slope * _MIDDLE_T, "kij_per_K": slope}

    # The start is far on the side of too little gas, where there is always a liquid.
    fit = least_squares(
        lambda v: errors(with_gas(document, gas, line(v))), [0.3, 0.0], diff_step=1e-5
    )
    if not fit.success:
        raise RuntimeError(f"the fit of kij for {gas} failed: {fit.message}")
    return {key: float(f"{value:.5g}") for key, value in line(fit.x).items()}


def fitted_kij(document: Document, gas: str, points: Any) -> Document:
    """Least squares in ln x."""
    return _best_kij(document, gas, lambda eos: np.log1p(solubility_errors(eos, points)))


def left_out_errors(document: Document, gas: str) -> Floats:
    """Each point's error when its isotherm is left out of the fit."""
    points, errors = solubilities(gas), []
    for _, isotherm in points.groupby(points.T_K.round()):
        kij = fitted_kij(document, gas, points.drop(isotherm.index))
        errors.append(solubility_errors(with_gas(document, gas, kij), isotherm))
    return np.concatenate(errors)


def _ln_henry(eos: FourPatch) -> Floats:
    """Henry's constant in Pa, at each of ``ESTIMATE_TS``."""
    pure = FourPatch([GLYCOL], eos.parameters)
    states = [(T, pure.saturation(T).rho_liquid) for T in ESTIMATE_TS]
    return np.array(
        [
            math.log(rho * R * T) + eos.chemical_potentials(T, rho, [1.0, 0.0])[1] / (R * T)
            for T, rho in states
        ]
    )


def estimated_kij(
    document: Document, printed: Document, gas: str, known: Sequence[str]
) -> Document:
    """The kij of a gas without data, from the paper's fit to data that we lack.

    With our mixing rule the printed set dissolves too much of the ``known`` gases. What it lacks in
    ln H is taken as the work of making room, in proportion to a gas's volume m σ³.
    """

    def volume(CAS: str) -> float:
        record = printed["gases"][CAS]
        return float(record["segments"] * record["sigma_angstrom"] ** 3)

    def henry(parameters: Document, CAS: str) -> Floats:
        return _ln_henry(FourPatch([GLYCOL, CAS], parameters))

    lack = np.mean([(henry(document, k) - henry(printed, k)) / volume(k) for k in known], axis=0)
    target = henry(printed, gas) + lack * volume(gas)
    return _best_kij(document, gas, lambda eos: _ln_henry(eos) - target)
