"""Activity coefficients at infinite dilution."""

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.phases._system import System
from rtpt_thermo.regression._predictions import (
    DILUTE,
)
from rtpt_thermo.regression._residuals import Block, Observed, Rows
from rtpt_thermo.regression._weights import (
    log_errors,
)


def residuals(observed: Observed, system: System) -> list[Rows | Block]:
    """ln γ of the solute."""
    measured, numbers = observed
    rows = Rows.blank(DILUTE, numbers, measured.T, measured.P, measured.xs)
    rows.targets[:, 0] = np.log(measured.values)
    rows.errors[:, 0] = log_errors(rows.targets[:, 0])
    return [rows]


def deviations(measured: MeasuredSet, system: System) -> dict[str, Floats]:
    """In ln γ∞."""
    limits = system.liquid.ln_gammas(measured.T, measured.xs)[measured.xs == 0]
    return {"ln_gamma_inf": limits - np.log(measured.values)}
