"""A liquid's compressibility from corresponding states: ln κ is linear in ``correlates``."""

import math
from typing import Any

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ParameterError
from rtpt_thermo.parameters._correlations import curve_temperatures, polynomial_through
from rtpt_thermo.parameters._curves import liquid_volume, ln_vapor_pressure
from rtpt_thermo.parameters._estimates import Compound, curve_array
from rtpt_thermo.parameters._records import Component, Compressibility

_COLDEST_T, _HIGHEST_REDUCED_T = 240.0, 0.9
_DEGREE = 5
_FARTHEST = 2.5  # that a trait is followed; the measured liquids lie within this


def covered_temperatures(liquid: Component | Compound) -> Floats:
    """Temperatures over the range of a liquid's record, dense at both ends."""
    assert liquid.virial
    Tc = liquid.virial.Tc_K
    return curve_temperatures(round(min(_COLDEST_T, 0.5 * Tc)), round(_HIGHEST_REDUCED_T * Tc))


def correlates(liquid: Component | Compound, Ts: Floats) -> Floats:
    """(n, m): powers of ln(1 - T/Tc), some of them times the liquid's traits."""
    assert liquid.virial and liquid.volume and liquid.vapor_pressure  # noqa: PT018
    Tc = liquid.virial.Tc_K
    V, slope, _ = liquid_volume(curve_array(liquid.volume), 0.6 * Tc)
    if V <= 0.0:
        raise ParameterError(f"the volume of {liquid.name} is not positive at {0.6 * Tc:.0f} K")
    entropy = 0.7 * Tc * ln_vapor_pressure(curve_array(liquid.vapor_pressure), 0.7 * Tc)[1]
    traits = [
        math.log(V / 140.0) / 0.8,
        math.log(Tc / 600.0) / 0.25,
        math.log(liquid.virial.Pc_Pa / 3.3e6) / 0.8,
        (entropy - 12.0) / 3.0,
        (Tc * slope / V - 0.76) / 0.15,
    ]
    nearness = -np.log(1.0 - np.minimum(Ts / Tc, 0.95)) - 0.9
    held = np.tile(np.clip(traits, -_FARTHEST, _FARTHEST), (len(Ts), 1))
    return np.hstack([np.vander(nearness, 3), held, held * np.tanh(nearness)[:, None]])


def compressibility_through(Ts: Floats, ln_kappas: Floats, **others: Any) -> Compressibility:
    """The record that follows these values at ``covered_temperatures``."""
    coefficients, _ = polynomial_through(Ts, ln_kappas, _DEGREE)
    return Compressibility(
        coefficients_ln_per_Pa=tuple(np.round(coefficients, 3).tolist()),
        T_range_K=(float(Ts[0]), float(Ts[-1])),
        **others,
    )
