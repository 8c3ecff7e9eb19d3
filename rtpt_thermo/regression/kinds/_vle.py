"""Vapor-liquid equilibria: bubble points, and dew points whose liquid was not measured."""

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.equilibrium._binodal import settled
from rtpt_thermo.equilibrium._bubble_point import bubble_pressures
from rtpt_thermo.equilibrium._dew_point import dew_drops, dew_pressures
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.phases._system import System
from rtpt_thermo.regression._predictions import BUBBLE
from rtpt_thermo.regression._residuals import Block, Observed, Rows
from rtpt_thermo.regression._weights import SOLUBILITY, VAPOR_FRACTION, pressure_errors

_CEILING, _GAS_CEILING = 3.0, 1.5  # times the measured pressure


def residuals(observed: Observed, system: System) -> list[Rows | Block]:
    """ln P and y of the bubble points, and ln P of the dew points."""
    dew = np.isnan(observed.measured.xs[:, 0])
    found: list[Rows | Block] = [DewPoints(observed.subset(dew), system)] if dew.any() else []
    if not dew.all():
        measured, numbers = observed.subset(~dew)
        rows = Rows.blank(BUBBLE, numbers, measured.T, measured.P, measured.xs)
        rows.errors[:, 0], rows.targets[:, 1:] = pressure_errors(measured.P), measured.ys
        if system.has_gases:
            rows.errors[:, 0] = np.maximum(rows.errors[:, 0], SOLUBILITY)
        rows.errors[:, 1 : 2 if system.mixture.N == 2 else None] = VAPOR_FRACTION
        found.append(rows)
    return found


def bubble_points(system: System, Ts: Floats, xs: Floats, near: Floats) -> tuple[Floats, Floats]:
    """P in Pa and y; for a binary that splits, those over both liquids."""
    liquids = settled(system.liquid, Ts, xs)[0]
    if system.has_gases:  # above its critical temperature a gas forms no second liquid
        liquids = np.where((Ts > system.lowest_Tc)[:, None], xs, liquids)
    ceilings = (_GAS_CEILING if system.has_gases else _CEILING) * near
    return bubble_pressures(system, Ts, liquids, ceilings)[1:]


def deviations(measured: MeasuredSet, system: System) -> dict[str, Floats]:
    """In the pressure at the measured T, and in y."""
    T, P, dew = measured.T, measured.P, np.isnan(measured.xs[:, 0])
    Ps, ys = P.copy(), np.full_like(measured.ys, np.nan)
    if not dew.all():
        Ps[~dew], ys[~dew] = bubble_points(system, T[~dew], measured.xs[~dew], P[~dew])
    if dew.any():
        Ps[dew] = dew_pressures(system, T[dew], measured.ys[dew], P[dew], _CEILING * P[dew])
    return {
        "bubble_pressure_percent": 100.0 * (Ps / P - 1.0),
        "vapor_mole_fraction": ys - measured.ys,
    }


class DewPoints(Block):
    """ln(dew pressure/measured pressure), for vapors whose liquid was not measured."""

    def __init__(self, observed: Observed, system: System) -> None:
        T, P, ys = observed.measured.T, observed.measured.P, observed.measured.ys
        self.owners, self._Ts, self._errors = observed.numbers, T.copy(), pressure_errors(P)
        self._zs = ys * P[:, None] / np.exp(system.ln_volatilities(T, P, ys))
        if system.has_pressure_term:  # it is so small that the base's drops will do
            self._zs /= np.exp(
                system.pressure_terms(T, P, dew_drops(system.liquid, self._Ts, self._zs)[0])
            )

    def residuals(self, model: Liquid, anchored: bool) -> Floats:
        if not anchored:
            self._drops, self._logs = dew_drops(model, self._Ts, self._zs)
        # The dew pressure is stationary in the drop's composition.
        change = model.gradients(self._Ts, self._drops)[:, :-1] - self._logs
        ln_ratios = -np.log((self._zs * np.exp(-self._logs)).sum(axis=1))
        return np.asarray((ln_ratios + (self._drops * change).sum(axis=1)) / self._errors)
