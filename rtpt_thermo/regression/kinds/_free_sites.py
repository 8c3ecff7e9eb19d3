"""Fractions of free acceptor sites, X^A."""

from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.phases._system import System
from rtpt_thermo.regression._predictions import FREE_SITES, new_points, predict
from rtpt_thermo.regression._residuals import Block, Observed, Rows
from rtpt_thermo.regression._weights import RELATIVE_XA


def residuals(observed: Observed, system: System) -> list[Rows | Block]:
    """X^A of the first component."""
    measured, numbers = observed
    rows = Rows.blank(FREE_SITES, numbers, measured.T, measured.P, measured.xs)
    rows.targets[:, 0], rows.errors[:, 0] = measured.values, RELATIVE_XA * measured.values
    return [rows]


def deviations(measured: MeasuredSet, system: System) -> dict[str, Floats]:
    """In X^A."""
    points = new_points(FREE_SITES, measured.T, measured.xs)
    return {"XA": predict(*system.liquid, points, False)[:, 0] - measured.values}
