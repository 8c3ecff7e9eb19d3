"""An acid's dimer constant in the vapor, from its heats of vaporization and its liquid's Cp."""

import functools

import numpy as np
from fluids.constants import R
from scipy.optimize import least_squares

from rtpt_thermo._arrays import Floats
from rtpt_thermo.parameters import _pure_data
from rtpt_thermo.parameters._records import Dimer, Virial, Volume
from rtpt_thermo.phases._virial import ACID_ETA, bound_pairs
from rtpt_thermo.prediction._pure_curve import Evidence, fit_curve, grid
from rtpt_thermo.prediction._pure_fugacity import PureFugacity
from rtpt_thermo.prediction._pure_tables import ROOM_T

_ACETIC_ACID = "64-19-7"
_PIVOT_T = 370.0  # K, at which ln K and its slope are nearly independent
_SPREADS = np.array([0.6, 400.0])  # of ln K there, and of b, among acids
_HEAT_UNCERTAINTY = 0.02
_CP_UNCERTAINTY = 25.0  # J/(mol K), for want of trimers and tetramers


@functools.cache
def typical_dimer() -> Dimer:
    """Acetic acid's, as the line through Hayden and O'Connell's bound pairs with η = 4.5."""
    virial = _pure_data.virial_record(_ACETIC_ACID, eta=ACID_ETA, typical_dipole=None)
    Ts = np.linspace(290.0, 430.0, 8)
    Ks = -1e-6 * bound_pairs(virial, Ts) / (R * Ts)
    b, a = np.polyfit(1.0 / Ts, np.log(Ks), 1).tolist()
    source = "Acetic acid's, by Hayden and O'Connell (1975)"
    return Dimer(a=round(a, 3), b_K=round(b, 0), sources=(source,))


def dimer_of(
    evidence: Evidence, virial: Virial, volume: Volume, T_range: tuple[float, float]
) -> Dimer:
    """The curve's slope comes from the pressures; the heats then say how dense the vapor is."""
    typical, Cp = typical_dimer(), evidence.departure
    if not evidence.heats:
        return typical
    blind = evidence._replace(heats=())
    curve = (*T_range, *fit_curve(blind, PureFugacity(virial, volume, typical), T_range)[0])
    Ts, heats = np.concatenate([(series.Ts, series.values) for series in evidence.heats], axis=1)
    Tb = evidence.critical.Tb
    ends = np.array([ROOM_T, Tb])
    departures = np.interp(ends, grid(T_range, Tb), Cp.values)

    def shifted(x: Floats) -> Dimer:
        ln_K, b = (x * _SPREADS).tolist()
        moved = {"a": typical.a + ln_K - b / _PIVOT_T, "b_K": typical.b_K + b}
        return typical.model_copy(update=moved)

    def misses(x: Floats) -> Floats:
        fugacity = PureFugacity(virial, volume, shifted(x))
        found = [(fugacity.heats_of_vaporization(Ts, curve) / heats - 1.0) / _HEAT_UNCERTAINTY]
        g = fugacity.at(ends, curve)[0]
        for series in evidence.ideal_heats:
            found.append((R * ROOM_T**2 * g[1, 0] / series.values - 1.0) / series.uncertainty)
        if Cp.sources:
            found.append((departures - fugacity.departures(ends, curve)) / _CP_UNCERTAINTY)
        # A tabulated heat may be far off, or be that to single molecules: Cauchy's loss.
        each = np.concatenate(found)
        return np.concatenate([x, 2.0 * np.sign(each) * np.sqrt(np.log1p((each / 2.0) ** 2))])

    x = least_squares(misses, np.zeros(2), bounds=(-3.0, 3.0)).x
    best = shifted(x)
    source = "Fitted to the ΔHvap of the CRC Handbook, and other caloric data in chemicals"
    return Dimer(a=round(best.a, 3), b_K=round(best.b_K, 0), sources=(source,))
