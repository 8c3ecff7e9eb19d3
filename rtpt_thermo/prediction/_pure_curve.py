"""One vapor-pressure curve, fitted to pressures, heats of vaporization and the liquid's Cp.

With g = ln f of the liquid, its enthalpy less the ideal gas's is -R T² g', and its Cp less the
ideal gas's is -R (2 T g' + T² g''). The derivative of g in ln Psat is the difference ΔZ between the
saturated phases, so Clapeyron's heat of vaporization is R T² ΔZ (ln Psat)'.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from chemicals.vapor_pressure import Lee_Kesler
from fluids.constants import R, atm

from rtpt_thermo._arrays import Floats
from rtpt_thermo.parameters._layout import CURVE_TERMS
from rtpt_thermo.prediction._pure_constants import Critical
from rtpt_thermo.prediction._pure_fugacity import PureFugacity
from rtpt_thermo.prediction._pure_heat_capacity import Departure
from rtpt_thermo.prediction._pure_tables import REFERENCE_EQUATIONS, ROOM_T, Series
from rtpt_thermo.prediction._robust import Rows, robust_solution

_POWERS = np.arange(CURVE_TERMS)
_PASSES = 7  # ΔZ settles in three, the weights of the heat capacities later
_ERROR_NODES = 7
_FIRM_RANGE = 30.0  # K around room temperature
_POINTS_OF_A_SOURCE = 4.0  # its errors are mostly systematic, so more points add nothing


class Evidence(NamedTuple):
    """What a curve is fitted to."""

    pressures: Sequence[Series]
    heats: Sequence[Series]  # of vaporization into the saturated vapor
    ideal_heats: Sequence[Series]  # into the ideal gas of single molecules
    departure: Departure  # at ``grid``
    critical: Critical
    Tm: float | None


def grid(T_range: tuple[float, float], Tb: float) -> Floats:
    """Where the heat capacity is compared."""
    Ts = 1.0 / np.linspace(1.0 / T_range[0], 1.0 / T_range[1], 20)
    return np.unique(np.clip(np.append(Ts, (ROOM_T, Tb)), *T_range))


def _basis(Ts: Floats, T_range: tuple[float, float]) -> Floats:
    """The derivatives of ln Psat, and of its two derivatives in T, in the coefficients."""
    stretch = 2.0 / (1.0 / T_range[0] - 1.0 / T_range[1])
    T = Ts[:, None]
    s, ds = (1.0 / T_range[0] - 1.0 / T) * stretch - 1.0, stretch / T**2
    slope = _POWERS * s ** np.maximum(_POWERS - 1, 0)
    curvature = _POWERS * (_POWERS - 1) * s ** np.maximum(_POWERS - 2, 0)
    return np.array([s**_POWERS, slope * ds, (curvature * ds - 2.0 * slope / T) * ds])


def _pressure_rows(evidence: Evidence, T_range: tuple[float, float]) -> Rows:
    columns = []
    for series in evidence.pressures:
        inside = (series.Ts >= T_range[0]) & (series.Ts <= T_range[1])
        Ts, Ps = series.Ts[inside], series.values[inside]
        sigmas = series.uncertainty * np.clip((Ps / atm) ** -0.3, 1.0, 20.0)
        if series.source in REFERENCE_EQUATIONS:
            # They too are extrapolations below the pressures that can be measured well.
            sigmas = sigmas * np.clip(300.0 / Ps, 1.0, 10.0) * np.clip(Ps / 3e5, 1.0, 5.0)
        elif evidence.Tm:  # a point below the melting point may be the solid's
            sigmas = np.hypot(sigmas, 0.004 * np.maximum(evidence.Tm - Ts, 0.0))
        share = min(1.0, _POINTS_OF_A_SOURCE / max(len(Ts), 1))
        if series.source in REFERENCE_EQUATIONS:
            share = 4.0
        columns.append((Ts, np.log(Ps), sigmas, np.full(len(Ts), share)))
    Ts, ln_Ps, sigmas, shares = np.concatenate(columns, axis=1)
    return Rows(_basis(Ts, T_range)[0], ln_Ps, sigmas, shares)


def _whitening(Ts: Floats, sigmas: Floats, ln_P_atm: Floats) -> Floats:
    """Weighs the misses in Cp so that a smooth one costs less than a wiggle."""
    shared = np.outer(sigmas, sigmas) * np.exp(-0.5 * ((Ts[:, None] - Ts) / 80.0) ** 2)
    # Above the boiling point the second virial coefficient, not the curve, limits Cp.
    own = np.hypot(0.6 * sigmas, 1.5 * np.exp(1.5 * ln_P_atm))
    return np.linalg.inv(np.linalg.cholesky(0.5 * shared + np.diag(own**2)))


def fit_curve(
    evidence: Evidence, fugacity: PureFugacity, T_range: tuple[float, float]
) -> tuple[Floats, Floats]:
    """The coefficients of ln Psat over ``T_range``, and its standard errors at even steps of s."""
    critical, Cp = evidence.critical, evidence.departure
    Ts = grid(T_range, critical.Tb)
    value, slope, curvature = _basis(Ts, T_range)
    omega = critical.omega
    typical = np.log([Lee_Kesler(T, critical.Tc, critical.Pc, omega) for T in Ts.tolist()])
    distance = typical - np.log(atm)
    x = np.linalg.lstsq(value, typical, rcond=None)[0]
    typical_slope = slope @ x
    fixed = [
        _pressure_rows(evidence, T_range),
        # Corresponding states decide where nothing else does.
        Rows(value, typical, 0.15 + 0.08 * np.abs(distance) + 0.02 * distance**2, 0.1, False),
        Rows(slope, typical_slope, (0.08 + 0.015 * np.abs(distance)) * typical_slope, 0.2, False),
        # The curve goes on past its hot end, where ln Psat is nearly straight in 1/T.
        Rows((_POWERS * (_POWERS - 1.0))[None], np.zeros(1), 0.25 * x[1:2], 1.0, False),
        Rows(np.eye(CURVE_TERMS)[3:], np.zeros(5), np.full(5, 0.2), 1.0, False),
    ]
    # Away from room temperature a table of Cp may be an extrapolation, and the vapor model lacks
    # clusters. So there Cp counts only as far as the pressures let the curve meet it.
    utmost = (0.5 if Cp.sources else 0.2) * np.abs(Cp.values)
    yielding = np.minimum(np.abs(Ts - ROOM_T) / _FIRM_RANGE, 1.0)
    T = Ts[:, None]
    for count in range(_PASSES):
        g, dZ = fugacity.at(Ts, (*T_range, *x))
        Z0, Z1, Z2 = dZ[:, :, None]
        dg1 = Z0 * slope + Z1 * value
        dg2 = Z0 * curvature + 2.0 * Z1 * slope + Z2 * value
        design = -R * T * (2.0 * dg1 + T * dg2)
        missing = Cp.values + R * Ts * (2.0 * g[1] + Ts * g[2])
        doubt = yielding * (np.minimum(np.abs(missing), utmost) if count else utmost)
        whiten = _whitening(Ts, np.hypot(Cp.sigmas, doubt), distance)
        blocks = [
            *fixed,
            Rows(whiten @ design, whiten @ (design @ x + missing), np.ones(len(Ts)), 1.0, False),
        ]
        for heats, design, now in (
            (evidence.heats, Z0 * slope, dZ[0] * (slope @ x)),
            (evidence.ideal_heats, dg1, g[1]),
        ):
            for series in heats:
                k = int(np.abs(Ts - series.Ts[0]).argmin())
                if abs(Ts[k] - series.Ts[0]) < 3.0:
                    target = series.values / (R * Ts[k] ** 2)
                    row = design[k : k + 1]
                    blocks.append(Rows(row, row @ x + target - now[k], series.uncertainty * target))
        x, precision = robust_solution(blocks, x if count > 1 else None)
    nodes = np.linspace(-1.0, 1.0, _ERROR_NODES) ** _POWERS[:, None]
    return np.asarray(x), np.sqrt((nodes * np.linalg.solve(precision, nodes)).sum(axis=0))
