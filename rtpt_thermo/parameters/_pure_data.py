"""Records of pure-component data, made from the correlations of ``thermo`` and ``chemicals``."""

import functools
from typing import Any

import chemicals
import numpy as np
import thermo
from scipy import constants

from rtpt_thermo._arrays import Floats
from rtpt_thermo._chemsep import chemsep_compounds
from rtpt_thermo._errors import ParameterError
from rtpt_thermo.parameters._records import VaporPressure, Virial, Volume

_DEBYE = 1e-21 / constants.c  # C m
_CHEMSEP = "Kooijman and Taylor, ChemSep 8.3 pure component data, as shipped in chemicals"
_CHEMSEP_TAGS = (
    "CriticalTemperature",
    "CriticalPressure",
    "CriticalVolume",
    "RadiusOfGyration",
    "DipoleMoment",
)
_LOWEST_T = 230.0  # K; where the curves start, unless a correlation or the pressure ends sooner
_SUBCOOLED_T = 250.0  # K; a solute stays liquid in a mixture far below its own melting point
_LOWEST_PRESSURE = 0.1  # Pa
_HIGHEST_REDUCED_T = 0.9


@functools.lru_cache(maxsize=256)
def _packages(CAS: str) -> tuple[Any, Any]:
    try:
        pure, correlations = thermo.ChemicalConstantsPackage.from_IDs([CAS])
    except ValueError as error:
        raise ParameterError(
            f"chemicals does not know {CAS}; give its volume, vapor_pressure and virial records"
        ) from error
    return pure, correlations


def _missing(CAS: str, what: str, record: str) -> ParameterError:
    name = _packages(CAS)[0].names[0]
    return ParameterError(f"thermo has no {what} for {name}; give its {record} in a parameter file")


def _sample(CAS: str, correlation: Any, method: str | None, record: str) -> tuple[Floats, Floats]:
    """Temperatures and values, dense at the ends of where the liquid and correlation hold."""
    Tc = _packages(CAS)[0].Tcs[0]
    if method is None or Tc is None:
        raise _missing(CAS, correlation.name.lower(), record)
    low, high = correlation.T_limits[method]
    low, high = max(low, min(_LOWEST_T, 0.5 * Tc)), min(high, _HIGHEST_REDUCED_T * Tc)
    if high - low < 20.0:
        raise _missing(CAS, correlation.name.lower(), record)
    Ts = np.round(low + (high - low) * np.sin(np.linspace(0.0, 0.5 * np.pi, 60)) ** 2, 6)
    Ts[0], Ts[-1] = np.ceil(low), np.floor(high)
    return Ts, np.array([correlation.calculate(float(T), method) for T in Ts])


def _widest_method(correlation: Any) -> str | None:
    """thermo's own choice, unless that is a single value or a short table."""
    for method in (correlation.method, *correlation.ranked_methods):
        low, high = correlation.T_limits.get(method, (0.0, 0.0))
        if method in correlation.all_methods and high - low > 100.0:
            return str(method)
    return None


def _curve(Ts: Floats, scale: Floats, values: Floats, degree: int, source: str) -> dict[str, Any]:
    s = 2.0 * (scale - scale[0]) / (scale[-1] - scale[0]) - 1.0
    coefficients = np.polynomial.polynomial.polyfit(s, values, degree)
    return {
        "coefficients": tuple(float(f"{c:.8g}") for c in coefficients),
        "T_fit_K": (float(Ts[0]), float(Ts[-1])),
        "T_range_K": (min(float(Ts[0]), _SUBCOOLED_T), float(Ts[-1])),
        "sources": (f"Fitted to method {source} of thermo {thermo.__version__}",),
    }


def volume_record(CAS: str) -> Volume:
    """V(T) of the saturated liquid."""
    correlation = _packages(CAS)[1].VolumeLiquids[0]
    method = _widest_method(correlation)
    Ts, volumes = _sample(CAS, correlation, method, "volume")
    curve = _curve(Ts, Ts, 1e6 * volumes, 6, str(method))
    return Volume(coefficients_cm3_mol=curve.pop("coefficients"), **curve)


def vapor_pressure_methods(CAS: str) -> list[str]:
    """The methods that thermo has for a compound, its own choice first."""
    correlation = _packages(CAS)[1].VaporPressures[0]
    return list(dict.fromkeys([correlation.method, *sorted(correlation.all_methods)]))


def vapor_pressure_record(CAS: str, method: str | None = None) -> VaporPressure:
    """ln Psat(T), from this method of thermo or its default."""
    correlation = _packages(CAS)[1].VaporPressures[0]
    method = method or _widest_method(correlation)
    Ts, pressures = _sample(CAS, correlation, method, "vapor_pressure")
    usable = pressures >= min(_LOWEST_PRESSURE, pressures[len(Ts) // 2])
    Ts, pressures = Ts[usable], pressures[usable]
    curve = _curve(Ts, 1.0 / Ts, np.log(pressures), 6, str(method))
    return VaporPressure(coefficients_ln_Pa=curve.pop("coefficients"), **curve)


@functools.cache
def _chemsep() -> dict[str, dict[str, float]]:
    """SI constants by CAS number. Its dipoles are far better than thermo's defaults."""
    return {
        CAS: {tag: float(values[tag]) for tag in _CHEMSEP_TAGS}
        for CAS, values in chemsep_compounds().items()
        if all(tag in values for tag in _CHEMSEP_TAGS)
    }


def _gyration_radius(critical_volume: float) -> float:
    """A power law through ChemSep's compounds, for one whose radius is not tabulated."""
    known = [(c["CriticalVolume"] / 1e3, c["RadiusOfGyration"]) for c in _chemsep().values()]
    ln_volumes, ln_radii = np.log([point for point in known if min(point) > 0.0]).T
    line = np.polyfit(ln_volumes, ln_radii, 1)
    return float(np.exp(np.polyval(line, np.log(critical_volume))))


def virial_record(CAS: str, *, eta: float, typical_dipole: float | None) -> Virial:
    """Hayden-O'Connell inputs. ``typical_dipole`` is the family's; zero forces zero."""
    if tabulated := _chemsep().get(CAS):
        Tc, Pc, _, radius, dipole = (tabulated[tag] for tag in _CHEMSEP_TAGS)
        dipole, source = dipole / _DEBYE, _CHEMSEP
    else:
        pure = _packages(CAS)[0]
        Tc, Pc, Vc = pure.Tcs[0], pure.Pcs[0], pure.Vcs[0]
        if None in (Tc, Pc, Vc):
            raise _missing(CAS, "critical point", "virial record")
        radius = chemicals.RG(CAS) or _gyration_radius(Vc)
        dipole = (pure.dipoles[0] or 0.0) if typical_dipole is None else typical_dipole
        source = f"chemicals {chemicals.__version__}; the dipole is the family's, if it has one"
    return Virial(
        Tc_K=float(Tc),
        Pc_Pa=float(Pc),
        gyration_radius_angstrom=round(radius * 1e10, 4),
        # The correlation tells a nonpolar partner by a dipole of exactly zero.
        dipole_debye=0.0 if typical_dipole == 0.0 else round(dipole, 2),
        eta=eta,
        sources=(source,),
    )
