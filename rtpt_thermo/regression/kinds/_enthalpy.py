"""Excess enthalpies."""

from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.equilibrium._binodal import settled
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.phases._system import System
from rtpt_thermo.regression._predictions import ENTHALPY
from rtpt_thermo.regression._residuals import Block, Observed, Rows
from rtpt_thermo.regression._weights import heat_errors


def residuals(observed: Observed, system: System) -> list[Rows | Block]:
    """H^E of one liquid."""
    measured, numbers = observed
    rows = Rows.blank(ENTHALPY, numbers, measured.T, measured.P, measured.xs)
    rows.targets[:, 0], rows.errors[:, 0] = measured.values, heat_errors(measured.values)
    return [rows]


def excess_enthalpies(liquid: Liquid, Ts: Floats, xs: Floats) -> Floats:
    """H^E in J/mol; for a binary that splits, that of both liquids together."""
    low, high, shares = settled(liquid, Ts, xs)
    heats = liquid.HE(Ts, low)
    return heats + shares * (liquid.HE(Ts, high) - heats) if shares.any() else heats


def deviations(measured: MeasuredSet, system: System) -> dict[str, Floats]:
    """In H^E."""
    return {"HE_J_mol": excess_enthalpies(system.liquid, measured.T, measured.xs) - measured.values}
