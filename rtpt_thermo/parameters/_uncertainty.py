"""The errors that samples are drawn from: those that a record states, calibrated.

``python -m validation.uncertainty WORK --fit`` gives ``CALIBRATION``, starting from the defaults.
"""

import functools
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.parameters._error_modes import padded, smooth_modes, stretched
from rtpt_thermo.parameters._estimates import PERMANENT_TC, Compound
from rtpt_thermo.parameters._layout import CURVE_TERMS, SHIFT_TERMS
from rtpt_thermo.parameters._records import Pair, VaporPressure


class Calibration(NamedTuple):
    """Factors on stated errors, and the errors that are added to them."""

    fitted: float = 1.0  # on a fitted pair's G^E
    fitted_heat: float = 1.0  # on its change with T
    estimated: float = 1.0  # the same of a predicted pair
    estimated_heat: float = 1.0
    least_ln_gamma: float = 0.03
    least_HE: float = 20.0  # J/mol
    pressure: float = 1.0  # on ln Psat
    least_ln_P: float = 0.003


CALIBRATION = Calibration(
    fitted=4.1,
    fitted_heat=2.1,
    estimated=1.9,
    estimated_heat=1.4,
    least_ln_gamma=0.032,
    least_HE=52.0,
    pressure=1.7,
    least_ln_P=0.014,
)
# For records that state none: the errors of ln γ∞ and of H^E in J/mol, and that of ln Psat.
_TYPICAL = {"fitted": (0.15, 150.0), "estimated": (0.4, 400.0)}
_TYPICAL_LN_P = {"fitted": 0.01, "estimated": 0.2}
_S = np.linspace(-1.0, 1.0, 33)
_TURN = 1.1  # radians for each unit of s: errors at the two ends of a curve are nearly opposite
_DEGREE = 4  # more would put wiggles into the liquid's heat capacity


def is_exact(first: Compound, second: Compound) -> bool:
    """Whether two compounds never meet in a liquid, as two permanent gases do not."""
    return max(first.virial.Tc_K, second.virial.Tc_K) < PERMANENT_TC


def stated_modes(pair: Pair) -> Floats:
    """The modes of a record as it has them, or else those that are typical of its origin."""
    if pair.error_modes:
        return padded(pair.error_modes)
    return stretched(smooth_modes(*_TYPICAL[pair.origin]), pair.standard_errors)


def pair_modes(pair: Pair, calibration: Calibration = CALIBRATION) -> Floats:
    """The modes of a pair. Only ``error_modes`` are calibrated."""
    if not pair.error_modes:
        return stated_modes(pair)
    factors = np.full(SHIFT_TERMS, getattr(calibration, f"{pair.origin}_heat"))
    factors[:3] = getattr(calibration, pair.origin)
    least = smooth_modes(calibration.least_ln_gamma, calibration.least_HE)
    return np.vstack([stated_modes(pair) * factors, least])


def pressure_modes(curve: VaporPressure, calibration: Calibration = CALIBRATION) -> Floats:
    """Two independent errors of ln Psat, as changes of its coefficients."""
    stated = calibration.pressure * np.array(curve.standard_errors_ln_Pa)
    errors = np.hypot(stated, calibration.least_ln_P).tolist()
    return _pressure_modes(tuple(errors) or (_TYPICAL_LN_P[curve.origin],))


@functools.lru_cache(maxsize=4096)
def _pressure_modes(errors: tuple[float, ...]) -> Floats:
    sizes = np.exp(np.interp(_S, np.linspace(-1.0, 1.0, len(errors)), np.log(errors)))
    waves = sizes[:, None] * np.column_stack([np.cos(_TURN * _S), np.sin(_TURN * _S)])
    modes = np.zeros((2, CURVE_TERMS))
    modes[:, : _DEGREE + 1] = np.polynomial.polynomial.polyfit(_S, waves, _DEGREE, w=1 / sizes).T
    return modes
