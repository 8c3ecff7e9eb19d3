"""What a user should know of a pure liquid's fitted curve."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.prediction._pure_curve import Evidence, grid
from rtpt_thermo.prediction._pure_family import is_strong_acid
from rtpt_thermo.prediction._pure_fugacity import PureFugacity
from rtpt_thermo.prediction._pure_tables import ROOM_T

_CP_TOLERANCE = 5.0  # percent
_LN_P_TOLERANCE = 0.15


def doubt_of(
    molecule: Any, evidence: Evidence, gas: Any, fugacity: PureFugacity, curve: Floats
) -> str:
    """Where the curve rests on an estimate, or misses what it was fitted to."""
    doubts = [*_of_pressures(evidence, curve), *_of_Cp(evidence, gas, fugacity, curve)]
    if is_strong_acid(molecule):
        doubts.append("It ionizes or associates in ways that the model lacks.")
    return " ".join(doubts)


def _of_pressures(evidence: Evidence, curve: Floats) -> Iterator[str]:
    sources = evidence.pressures
    coldest = min(series.Ts.min() for series in sources)
    if sources[0].source == "JOBACK":
        yield "Even the boiling point is estimated: Psat may be off tenfold or more."
        return
    if all(len(series.Ts) == 1 for series in sources):
        yield "Away from the boiling point Psat is an estimate."
    elif coldest > 350.0:
        yield f"Psat is extrapolated below {coldest:.0f} K."
    misses = [
        np.median(
            np.abs([ln_vapor_pressure(curve, T)[0] for T in s.Ts.tolist()] - np.log(s.values))
        )
        for s in sources
        if len(s.Ts) > 1
    ]
    if misses and min(misses) > _LN_P_TOLERANCE:
        factor = np.exp(min(misses))
        yield f"The sources conflict: Psat is a factor {factor:.2g} from the nearest one."


def _of_Cp(evidence: Evidence, gas: Any, fugacity: PureFugacity, curve: Floats) -> Iterator[str]:
    Cp, Tb = evidence.departure, evidence.critical.Tb
    if Cp.rejected:
        yield "The tabulated liquid Cp is implausible, and not used."
    if gas.method == "LASTOVKA_SHAW" and not Cp.sources:
        yield "Cp is estimated from the formula."
    Ts = grid((curve[0], curve[1]), Tb)
    totals = Cp.values + np.array([gas.T_dependent_property(T) for T in Ts.tolist()])
    tabulated = Cp.sigmas < 0.01 * totals
    judged = tabulated & (Ts >= ROOM_T) & (Ts <= Tb) & bool(Cp.sources)
    errors = np.where(judged, 100.0 * (fugacity.departures(Ts, curve) - Cp.values) / totals, 0.0)
    k = int(np.abs(errors).argmax())
    if abs(errors[k]) > _CP_TOLERANCE:
        yield f"The liquid's Cp differs from its table by {errors[k]:+.0f} % at {Ts[k]:.0f} K."
