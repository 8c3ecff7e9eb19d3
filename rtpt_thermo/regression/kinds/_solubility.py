"""A gas's partial pressures and Henry constants. Both tell its ln γ, given the vapor."""

import numpy as np

from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.phases._system import System
from rtpt_thermo.regression._residuals import Block, Observed, Rows
from rtpt_thermo.regression._weights import SOLUBILITY

_SUBSTITUTIONS = 8


def _solutes(measured: MeasuredSet, system: System) -> tuple[Integers, Integers]:
    """Each point's row, and the column of its gas."""
    rows = np.arange(len(measured))
    if measured.kind == "henry":
        return rows, measured.xs.argmin(axis=1)
    return rows, np.full(len(rows), system.Tcs.argmin())


def measured_ln_gammas(measured: MeasuredSet, system: System) -> Floats:
    """Of the gas. The solvents' share of the vapor comes from the model, and matters little."""
    Ts, xs, solutes = measured.T, measured.xs, _solutes(measured, system)
    activities = xs * np.exp(system.liquid.ln_gammas(Ts, xs))
    pressures = np.full_like(xs, 1e-3)
    for _ in range(_SUBSTITUTIONS):
        pressures[solutes] = measured.values * (measured.kind == "partial_P")
        Ps = pressures.sum(axis=1)
        ln_volatilities = system.ln_volatilities(Ts, Ps, pressures / Ps[:, None])
        pressures = activities * np.exp(ln_volatilities)
    if measured.kind == "partial_P":
        return np.asarray(np.log(measured.values / xs[solutes]) - ln_volatilities[solutes])
    # Henry's constant is the limit of a fugacity over x, at the solvent's own pressure.
    references = map(system.references, Ts.tolist())
    ln_fs = [own.ln_f0[0] + P * own.volume[0] for own, P in zip(references, Ps, strict=True)]
    return np.asarray(np.log(measured.values) - np.array(ln_fs)[solutes])


class Solubilities(Block):
    """The model's ln γ of the gas, less the measured."""

    def __init__(self, observed: Observed, system: System) -> None:
        self._measured, self.owners = observed
        self._solutes = _solutes(self._measured, system)
        self._targets = measured_ln_gammas(self._measured, system)

    def residuals(self, model: Liquid, anchored: bool) -> Floats:
        ln_gammas = model.ln_gammas(self._measured.T, self._measured.xs)[self._solutes]
        return np.asarray((ln_gammas - self._targets) / SOLUBILITY)


def residuals(observed: Observed, system: System) -> list[Rows | Block]:
    """ln γ of the gas."""
    return [Solubilities(observed, system)]


def deviations(measured: MeasuredSet, system: System) -> dict[str, Floats]:
    """In the partial pressure, or in ln H, which is that in ln γ∞."""
    ln_gammas = system.liquid.ln_gammas(measured.T, measured.xs)[_solutes(measured, system)]
    missed = ln_gammas - measured_ln_gammas(measured, system)
    if measured.kind == "henry":
        return {"ln_gamma_inf": missed}
    return {"bubble_pressure_percent": 100.0 * np.expm1(missed)}
