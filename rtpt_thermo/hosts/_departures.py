"""What a host's pure enthalpies miss: a gas's heat of condensation, and an acid's dimers."""

import math
from typing import NamedTuple

import numpy as np
from fluids.constants import R

from rtpt_thermo._arrays import Floats
from rtpt_thermo.phases._dimerization import Dimerization
from rtpt_thermo.phases._system import System


class Departure(NamedTuple):
    """Molar properties less those of the ideal gas, under the names of a host's methods."""

    H: float
    S: float
    Cn: float


def _departure(T: float, g: float, g_t: float, g_tt: float) -> Departure:
    """From the residual G/RT and its derivatives in ln T."""
    return Departure(-R * T * g_t, -R * (g + g_t), -R * (g_t + g_tt))


def of_pure_liquid(pure: System, T: float, P: float) -> Departure:
    """The departure of a model's only component as a liquid, which may be hypothetical."""
    references = pure.references(T)
    ln_f, slope, curvature = (references.ln_f0 + P * references.volume[:3])[:, 0].tolist()
    return _departure(T, ln_f - math.log(P), T * slope, T * (slope + T * curvature))


def of_dimers(acids: System, T: float, P: float, ys: Floats) -> Departure:
    """The dimers' part in a vapor that holds the fractions ``ys`` of these acids."""
    dimers = Dimerization(acids.references(T).root_Ks, T, P, np.ascontiguousarray(ys, float))
    return _departure(T, dimers.g(), dimers.g_t(), dimers.g_tt())
