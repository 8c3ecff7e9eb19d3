"""Henry constants in water, from the correlations that ``chemicals`` and ``thermo`` ship."""

import math
from typing import Any, NamedTuple

import numpy as np
from chemicals.iapws import iapws92_Psat, iapws95_Tc
from thermo.interaction_parameters import IPDB

from rtpt_thermo._arrays import Floats
from rtpt_thermo.prediction._henry import T0, WATER

# The terms for each gas in chemicals.air.iapws04_Henry_air, which returns only their mixture.
AIR = {
    "7727-37-9": (-9.67578, 4.72162, 11.70585),
    "7782-44-7": (-9.44833, 4.43822, 11.42005),
    "7440-37-1": (-8.40954, 4.29587, 10.52779),
}
_IAPWS = "doi:10.1063/1.1564818 (IAPWS), as shipped in chemicals"
_CHEMSEP = "ChemSep's Henry constants, as shipped in thermo"
_SANDER = "R. Sander's compilation of Henry constants, as shipped in thermo"
SOURCES = {_IAPWS: "IAPWS's", _CHEMSEP: "ChemSep's", _SANDER: "Sander's"}
OTHER_COMMON_GASES = ("10024-97-2", "74-85-1", "74-98-6", "115-07-1")  # which IAPWS lacks
_HELIUM, _ARGON, _ETHENE = "7440-59-7", "7440-37-1", "74-85-1"
# Sander gives a value and a slope at 298 K. The curvature is that of a gas of like size.
_CURVED_LIKE = {"1333-74-0": _HELIUM, "7782-39-0": _HELIUM, "7440-01-9": _HELIUM}
_CURVED_LIKE |= {"7439-90-9": _ARGON}
_WIDE, _NARROW, _HOT = (273.15, 373.15), (273.15, 323.15), np.array([400.0, 425.0, 450.0])
_AGREEMENT = 0.7  # in ln H at 298 K; ChemSep's N2, H2 and Ne are off by factors of 6 and more
_STEEPEST = 5000.0  # K; the heat of solution over R


class Reference(NamedTuple):
    """Points of one correlation, each with its uncertainty."""

    source: str
    Ts: Floats
    ln_Hs: Floats
    errors: Floats
    T_range: tuple[float, float]


def iapws_ln_henry(terms: tuple[float, float, float], Ts: Floats) -> Floats:
    """ln(H/Pa) by Fernández-Prini, Alvarez and Harvey's equation."""
    A, B, C = terms
    Tr = Ts / iapws95_Tc
    ratio = (A + B * (1.0 - Tr) ** 0.355) / Tr + C * Tr**-0.41 * np.exp(1.0 - Tr)
    return np.asarray(np.log([iapws92_Psat(T) for T in Ts.tolist()]) + ratio)


def _row(table: str, CAS: str) -> Any:
    return IPDB.tables[table].get(f"{CAS} {WATER}")


def _ln_henry(row: Any, Ts: Floats) -> Floats:
    return np.asarray(row["A"] + row["B"] / Ts + row["C"] * np.log(Ts) + row["D"] * Ts)


def _curvature(CAS: str) -> float:
    """-ΔCp/R of solution at 298 K, by ChemSep."""
    row = _row("ChemSep Henry", CAS)
    return float(row["C"] + 2.0 * row["D"] * T0)


def _bend(CAS: str, Ts: Floats) -> Floats:
    """ChemSep's ln H, less its tangent in 1/T at 298 K."""
    row, u = _row("ChemSep Henry", CAS), T0 / Ts - 1.0
    return np.asarray(row["C"] * (np.log(Ts / T0) + u) + row["D"] * (Ts - T0 + T0 * u))


def _chemsep_is_sound(CAS: str) -> bool:
    row, other = _row("ChemSep Henry", CAS), _row("Sander T dep", CAS)
    if row is None or other is None:
        return False
    Ts = np.array([T0])
    agrees = abs(_ln_henry(row, Ts) - _ln_henry(other, Ts))[0] < _AGREEMENT
    return bool(agrees and -45.0 < _curvature(CAS) < 0.0)


def with_constants() -> list[str]:
    """Every compound that has a constant in water."""
    return sorted({k.split()[0] for t in ("Sander T dep", "Sander Const") for k in IPDB.tables[t]})


def references(CAS: str) -> list[Reference]:
    """What is known of a gas in water: IAPWS's equation alone, or else the others together."""
    Ts = np.linspace(*_WIDE, 11)
    if CAS in AIR:
        errors = np.r_[np.full(len(Ts), 0.005), np.full(len(_HOT), 0.05)]
        Ts = np.r_[Ts, _HOT]
        return [Reference(_IAPWS, Ts, iapws_ln_henry(AIR[CAS], Ts), errors, _WIDE)]
    found, sound = [], _chemsep_is_sound(CAS)
    if sound:
        ln_Hs = _ln_henry(_row("ChemSep Henry", CAS), Ts)
        found.append(Reference(_CHEMSEP, Ts, ln_Hs, np.full(len(Ts), 0.04), _WIDE))
    row = _row("Sander T dep", CAS)
    if row and 0.0 < -row["B"] < _STEEPEST:
        ln_Hs = _ln_henry(row, Ts) + _bend(CAS if sound else _CURVED_LIKE.get(CAS, _ETHENE), Ts)
        T_range = _WIDE if CAS in _CURVED_LIKE else _NARROW
        found.append(Reference(_SANDER, Ts, ln_Hs, 0.05 + 0.002 * np.abs(Ts - T0), T_range))
    elif row := _row("Sander Const", CAS) or row:
        Ts = np.array([T0])
        ln_Hs = _ln_henry(row, Ts)
        if math.isfinite(ln_Hs[0]):
            found.append(Reference(_SANDER, Ts, ln_Hs, np.array([0.2]), (283.15, 313.15)))
    return found
