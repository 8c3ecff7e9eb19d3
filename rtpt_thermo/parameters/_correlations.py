"""Antoine and DIPPR constants, as handbooks print them, and the polynomials that follow them."""

import functools
import math
from collections.abc import Callable
from typing import Annotated, Literal

import numpy as np
from chemicals.dippr import EQ101, EQ105
from pydantic import AfterValidator

from rtpt_thermo._arrays import Floats
from rtpt_thermo._units import conversion
from rtpt_thermo.parameters._fields import Number, Positive, Record
from rtpt_thermo.parameters._layout import CURVE_TERMS

Polynomial = tuple[tuple[float, float], tuple[float, ...]]  # its interval in K, and coefficients

_NODES = np.sin(np.linspace(0.0, 0.5 * np.pi, 60)) ** 2  # dense at both ends
_TOLERANCE = 2e-3  # relative
_HIGHEST_REDUCED_T = 0.9  # no polynomial follows a liquid's volume to the critical point
_MOL_PER_CM3 = {"mol/m3": 1e-6, "kmol/m3": 1e-3, "mol/L": 1e-3, "mol/cm3": 1.0}


def _unit_of(dimension: str) -> AfterValidator:
    def checked(unit: str) -> str:
        conversion(dimension, unit)
        return unit

    return AfterValidator(checked)


class Antoine(Record):
    """log P = A - B/(T + C), in the units and with the logarithm that are named."""

    A: Number
    B: Positive
    C: Number
    logarithm: Literal["log10", "ln"]
    P_unit: Annotated[str, _unit_of("pressure")]
    T_unit: Annotated[str, _unit_of("temperature")]

    def ln_Pa(self, T: float) -> float:
        factor, offset = conversion("temperature", self.T_unit)
        shifted = (T - offset) / factor + self.C
        if shifted <= 0.0:
            raise ValueError(f"T + C is not positive at {T:g} K; check T_unit")
        base = math.log(10.0) if self.logarithm == "log10" else 1.0
        return base * (self.A - self.B / shifted) + math.log(conversion("pressure", self.P_unit)[0])


class DIPPR101(Record):
    """ln P = A + B/T + C ln T + D T^E, with T in K."""

    A: Number
    B: Number
    C: Number = 0.0
    D: Number = 0.0
    E: Number = 0.0
    P_unit: Annotated[str, _unit_of("pressure")]

    def ln_Pa(self, T: float) -> float:
        P = EQ101(T, self.A, self.B, self.C, self.D, self.E)
        if not 0.0 < P < 1e100:
            raise ValueError(f"the constants give no pressure at {T:g} K")
        return math.log(P * conversion("pressure", self.P_unit)[0])


class DIPPR105(Record):
    """The liquid's molar density, A/B^[1 + (1 - T/C)^D], with T in K."""

    A: Positive
    B: Positive
    C: Positive
    D: Positive
    density_unit: Literal["mol/m3", "kmol/m3", "mol/L", "mol/cm3"]

    def cm3_mol(self, T: float) -> float:
        density: float = EQ105(T, self.A, self.B, self.C, self.D)
        return 1.0 / (density * _MOL_PER_CM3[self.density_unit])


def curve_temperatures(low: float, high: float) -> Floats:
    """Where to sample a correlation for ``polynomial_through``."""
    return np.asarray(low + (high - low) * _NODES)


def polynomial_through(scale: Floats, values: Floats, degree: int) -> tuple[Floats, Floats]:
    """The coefficients in s, which runs from -1 to 1 along ``scale``, and what they miss by."""
    s = 2.0 * (scale - scale[0]) / (scale[-1] - scale[0]) - 1.0
    coefficients = np.polynomial.polynomial.polyfit(s, values, degree)
    return coefficients, np.polynomial.polynomial.polyval(s, coefficients) - values


@functools.lru_cache(maxsize=256)
def polynomial_of(constants: Antoine | DIPPR101 | DIPPR105, low: float, high: float) -> Polynomial:
    """The curve that kernels evaluate in place of these constants, from ``low`` to ``high`` K."""
    is_volume = isinstance(constants, DIPPR105)
    function: Callable[[float], float]
    if isinstance(constants, DIPPR105):
        function, high = constants.cm3_mol, min(high, _HIGHEST_REDUCED_T * constants.C)
    else:
        function = constants.ln_Pa
    if high - low < 1.0:
        raise ValueError("the constants need a T_range_K at least 1 K wide, below 0.9 Tc")
    Ts = curve_temperatures(low, high)
    values = np.array([function(T) for T in Ts.tolist()])
    if not is_volume and not (np.diff(values) > 0.0).all():
        raise ValueError("the vapor pressure must rise with T; check the constants' signs")
    coefficients, misses = polynomial_through(Ts if is_volume else 1 / Ts, values, CURVE_TERMS - 1)
    if np.abs(misses / values if is_volume else misses).max() > _TOLERANCE:
        raise ValueError(
            f"no curve follows the constants within {_TOLERANCE:.1%}; narrow T_range_K"
        )
    return (low, high), tuple(coefficients.tolist())
