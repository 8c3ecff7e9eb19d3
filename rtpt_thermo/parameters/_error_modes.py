"""A pair's uncertainty, as independent errors of its G^E.

A *shift* holds the coefficients c_tk of ``activity/_shift.py``, row after row. A *mode* is a shift
of one standard deviation; the modes of a pair are independent, and stand one in a row.
"""

import functools
from collections.abc import Mapping, Sequence

import numpy as np
from fluids.constants import R

from rtpt_thermo._arrays import Floats
from rtpt_thermo.parameters._layout import SHIFT_T, SHIFT_TERMS
from rtpt_thermo.parameters._records import Uncertain

MODE_TERMS = 7  # that a fit gives errors to: of the heat capacity, only the symmetric term
# The errors of a prediction, as Redlich-Kister terms of G^E/RT: each term's share of the stated
# error, and the share of a heat capacity in that of H^E.
SHAPES, CURVATURE = np.array([0.8, 0.45, 0.3, 0.2]), 3.0
PER_HEAT = 5.0 / (R * SHIFT_T)  # so that the first shape gives the stated error at x = 0.5
_OF_SHIFT: dict[Uncertain, Sequence[float]] = {
    "ln_gamma_inf_ij": (1.0, -1.0, 1.0),
    "ln_gamma_inf_ji": (1.0, 1.0, 1.0),
    "GE_RT": (0.25,),
    "HE_J_mol": (0.0, 0.0, 0.0, 0.25 * R * SHIFT_T),
}
_DECIMALS = 4


def padded(shifts: Sequence[Sequence[float]]) -> Floats:
    """Shifts as a record has them, with the zeros that it leaves out at their ends."""
    rows = np.zeros((len(shifts), SHIFT_TERMS))
    for row, shift in zip(rows, shifts, strict=True):
        row[: len(shift)] = shift
    return rows


@functools.cache
def _properties() -> Floats:
    return padded(list(_OF_SHIFT.values())).T


def smooth_modes(ln_gamma_error: float, HE_error: float) -> Floats:
    """The modes of a pair of which only these two standard errors are known."""
    shapes = np.array([*SHAPES[:2], np.hypot(*SHAPES[2:])])
    slopes = PER_HEAT * HE_error * shapes
    sizes = [*ln_gamma_error * shapes, *slopes, CURVATURE * slopes[0]]
    return np.asarray(np.eye(MODE_TERMS, SHIFT_TERMS) * np.array(sizes)[:, None])


def standard_errors_of(modes: Floats) -> dict[Uncertain, float]:
    """What these modes amount to at 320 K."""
    return dict(zip(_OF_SHIFT, np.linalg.norm(modes @ _properties(), axis=0).tolist(), strict=True))


def stretched(modes: Floats, errors: Mapping[Uncertain, float]) -> Floats:
    """Modes with the correlations of these, and with those standard errors that are given."""
    own = standard_errors_of(modes)
    factors = np.array([errors.get(key, own[key]) / own[key] for key in own])
    levels, result = _properties()[:3, :3], modes.copy()
    result[:, :3] = (modes[:, :3] @ levels * factors[:3]) @ np.linalg.inv(levels)
    result[:, 3:] *= factors[3]
    return result


def recorded(covariance: Floats) -> tuple[tuple[float, ...], ...]:
    """The modes of a covariance of the first ``MODE_TERMS`` terms. The k-th has k terms."""
    factor = np.linalg.cholesky(covariance[::-1, ::-1])[::-1, ::-1].T
    return tuple(
        tuple(round(float(f"{c:.3g}"), _DECIMALS) + 0.0 for c in mode[: k + 1])
        for k, mode in enumerate(factor.tolist())
    )


def covariance_of(modes: Floats) -> Floats:
    """The covariance of the first ``MODE_TERMS`` terms."""
    return np.asarray(modes[:, :MODE_TERMS].T @ modes[:, :MODE_TERMS])
