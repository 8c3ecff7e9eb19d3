"""Units as people write them, and their conversion to SI."""

import functools
import math
import re
import unicodedata

from scipy import constants

from rtpt_thermo._errors import InputError

# SI value = number * factor + offset
UNITS: dict[str, dict[str, tuple[float, float]]] = {
    "temperature": {
        "K": (1.0, 0.0),
        "C": (1.0, constants.zero_Celsius),
        "F": (5 / 9, constants.zero_Celsius - 32 * 5 / 9),
    },
    "pressure": {
        "Pa": (1.0, 0.0),
        "hPa": (1e2, 0.0),
        "kPa": (1e3, 0.0),
        "MPa": (1e6, 0.0),
        "GPa": (1e9, 0.0),
        "mbar": (1e2, 0.0),
        "bar": (1e5, 0.0),
        "bara": (1e5, 0.0),
        "atm": (constants.atm, 0.0),
        "mmHg": (constants.mmHg, 0.0),
        "cmHg": (10 * constants.mmHg, 0.0),
        "inHg": (1e3 * constants.inch * constants.mmHg, 0.0),
        "kgf/cm2": (1e4 * constants.kgf, 0.0),
        "N/m2": (1.0, 0.0),
        "kN/m2": (1e3, 0.0),
        "Torr": (constants.torr, 0.0),
        "psi": (constants.psi, 0.0),
        "psia": (constants.psi, 0.0),
    },
    "molar energy": {
        "J/mol": (1.0, 0.0),
        "kJ/mol": (1e3, 0.0),
        "kJ/kmol": (1.0, 0.0),
        "J/kmol": (1e-3, 0.0),
        "kcal/kmol": (constants.calorie, 0.0),
        "Btu/lbmol": (constants.Btu / (1e3 * constants.pound), 0.0),
        "cal/mol": (constants.calorie, 0.0),
        "kcal/mol": (1e3 * constants.calorie, 0.0),
    },
    "molar entropy": {"J/mol/K": (1.0, 0.0), "kJ/kmol/K": (1.0, 0.0)},
    "molar volume": {
        "m3/mol": (1.0, 0.0),
        "m3/kmol": (1e-3, 0.0),
        "dm3/mol": (1e-3, 0.0),
        "L/mol": (1e-3, 0.0),
        "cm3/mol": (1e-6, 0.0),
        "mL/mol": (1e-6, 0.0),
        "mm3/mol": (1e-9, 0.0),
    },
    "density": {
        "kg/m3": (1.0, 0.0),
        "g/L": (1.0, 0.0),
        "g/cm3": (1e3, 0.0),
        "g/mL": (1e3, 0.0),
        "g/cc": (1e3, 0.0),
        "kg/L": (1e3, 0.0),
        "kg/dm3": (1e3, 0.0),
        "lb/ft3": (constants.pound / constants.foot**3, 0.0),
    },
    "length": {"m": (1.0, 0.0), "cm": (1e-2, 0.0), "mm": (1e-3, 0.0), "um": (1e-6, 0.0)},
}
_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)")


@functools.lru_cache(maxsize=1024)
def _plain(unit: str) -> str:
    """One spelling for ``°C``, ``deg C`` and ``℃``, or for ``J mol⁻¹`` and ``J/mol``."""
    text = unicodedata.normalize("NFKC", unit).lower().replace("−", "-").replace("μ", "u")
    text = re.sub(r"[\s·⋅∙*.^_]", "", text)
    # A wrong code page leaves one or two odd characters in place of the degree sign.
    text = re.sub(r"^(deg(rees?)?|[o?]|[^\x00-\x7f]{1,2})(?=[cfk])", "", text)
    text = re.sub(r"(?:/|per)?((?:k|lb)?)g?mole?(?:-1)?", r"/\1mol", text)
    text = re.sub(r"^(k?g|lb)(?:/|per)?(?:([cd]?m|ft)-?(3)|(m?l|cc)(?:-1)?)$", r"\1/\2\3\4", text)
    return {"celsius": "c", "kelvin": "k", "fahrenheit": "f"}.get(text, text)


def find_conversion(dimension: str, unit: str) -> tuple[float, float] | None:
    """The factor and offset that take ``unit`` to SI, or None if it is of no such dimension."""
    for known, to_si in UNITS[dimension].items():
        if _plain(known) == _plain(unit):
            return to_si
    return None


def conversion(dimension: str, unit: str) -> tuple[float, float]:
    """The factor and offset that take ``unit`` to SI."""
    to_si = find_conversion(dimension, unit)
    if to_si is None:
        raise InputError(f"{unit!r} is no unit of {dimension}; use {', '.join(UNITS[dimension])}")
    return to_si


def parse_quantity(dimension: str, text: str) -> float:
    """A number with an optional unit, in SI. A bare number is SI already.

    >>> parse_quantity("pressure", "101.3kPa")
    101300.0
    """
    match = _QUANTITY.fullmatch(text.replace("−", "-"))
    if match is None or not math.isfinite(float(match[1])):
        raise InputError(f"{text!r} is not a finite number with an optional unit of {dimension}")
    factor, offset = conversion(dimension, match[2]) if match[2] else (1.0, 0.0)
    return float(match[1]) * factor + offset
