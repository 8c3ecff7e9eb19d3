"""A gas as a component: its liquid is the real one where there is one, and hypothetical beyond."""

import math
from typing import Any

import chemicals
import numpy as np
import thermo

from rtpt_thermo._arrays import Floats
from rtpt_thermo._identity import identify
from rtpt_thermo._identity._gases import gas_Tc
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.parameters._estimates import PERMANENT_TC
from rtpt_thermo.parameters._layout import CURVE_TERMS
from rtpt_thermo.parameters._pure_data import virial_record
from rtpt_thermo.parameters._records import Association, Component, VaporPressure, Volume

GAS = "gas"  # the family

_BEND, _BEND_AT, _BEND_WIDTH = 0.55, 0.15, 0.02  # the share of the slope; the others in 1 - Tc/T
_FIT_TO, _HYPOTHETICAL_WEIGHT = 1.2, 0.02
LOWEST_T, HIGHEST_T = 100.0, 700.0  # K; the flash starts at the first
_REAL_VOLUME_TO, _LEVELLING, _LEVEL_AT = 0.75, 0.25, 1.4  # in T/Tc
# Partial molar volumes in organic solvents are about this share of the critical volume.
_DISSOLVED_SHARE = 0.53
# No pressure can then make the hypothetical liquid of He, Ne or H2 more stable than the gas.
_QUANTUM_P, _QUANTUM_SLOPE = 3e8, 0.5
_IONIZES = "it dissociates in water and other polar liquids, and the model has no ions"
_HYDROLYZES = "it reacts with water and alcohols, and the model has no reactions"
REFUSED = {
    "7647-01-0": _IONIZES,  # HCl
    "10035-10-6": _IONIZES,  # HBr
    "10034-85-2": _IONIZES,  # HI
    "7664-39-3": "its vapor forms rings and chains, and it dissociates in water",  # HF
    "50-00-0": "it forms glycols and hemiformals with water and alcohols, and polymerizes",  # CH2O
    "10102-44-0": "it forms N2O4, and acids with water, and the model has no reactions",  # NO2
    "10544-72-6": "it forms NO2, and acids with water, and the model has no reactions",  # N2O4
    "7782-41-4": _HYDROLYZES,  # F2
    "7783-41-7": _HYDROLYZES,  # OF2
    "353-50-4": _HYDROLYZES,  # COF2
    "1493-02-3": _HYDROLYZES,  # HCOF
    "684-16-2": _HYDROLYZES,  # hexafluoroacetone
}
_NAMES = {
    "75-46-7": "trifluoromethane",
    "75-45-6": "chlorodifluoromethane",
    "75-72-9": "chlorotrifluoromethane",
    "353-36-6": "fluoroethane",
    "811-97-2": "1,1,1,2-tetrafluoroethane",
    "2837-89-0": "2-chloro-1,1,1,2-tetrafluoroethane",
    "75-02-5": "fluoroethene",
    "75-63-8": "bromotrifluoromethane",
    "7803-51-2": "phosphine",
    "29118-24-9": "trans-1,3,3,3-tetrafluoropropene",
}


def _polynomial(s: Floats, values: Floats, order: int) -> tuple[float, ...]:
    """Eight coefficients, with no derivative at s = 1 from ``order`` to the second, so that the
    curve goes on as a straight or a level line."""
    powers = [k for k in range(8) if not order <= k <= 2]
    found = np.zeros(8)
    found[powers] = np.linalg.lstsq((s[:, None] - 1.0) ** powers, values, rcond=None)[0]
    shifted = np.polynomial.Polynomial(found)(np.polynomial.Polynomial([-1.0, 1.0]))
    return tuple(round(float(c), 7) for c in shifted.coef)


def _method(correlation: Any, Tc: float, reach: float) -> tuple[str, float] | None:
    """thermo's best method that covers the liquid up to ``reach`` Tc, and where it starts."""
    for method in (correlation.method, *correlation.ranked_methods):
        low, high = correlation.T_limits.get(method, (math.inf, 0.0))
        if method in correlation.all_methods and low < 0.75 * Tc and high >= reach * Tc:
            return method, math.ceil(max(low, 0.45 * Tc, min(LOWEST_T, 0.6 * Tc)))
    return None


def _cited(method: str, low: float, high: float, note: str) -> dict[str, Any]:
    return {
        "sources": (f"thermo {thermo.__version__}: {method}",),
        "note": note,
        "T_fit_K": (float(low), round(high, 2)),
        "T_range_K": (float(low), HIGHEST_T),
    }


def _bent(Ts: Floats, values: Floats, Tc: float) -> tuple[tuple[float, float], tuple[float, ...]]:
    """The range and the coefficients of a curve through these ln Psat that flattens above Tc.

    There the saturated vapor's φ levels off. Were ln Psat to go on straight, ln f of the liquid
    would have a knee, which no pair's terms could take out of Henry's constant.
    """
    slope = (values[-1] - values[-4]) / (1.0 / Ts[-4] - 1.0 / Ts[-1])
    hot = np.linspace(1.02, 1.6, 30) * Tc
    past = _BEND_WIDTH * np.logaddexp(0.0, (1.0 - Tc / hot - _BEND_AT) / _BEND_WIDTH)
    line = values[-1] + slope * (1.0 / Ts[-1] - 1.0 / hot - _BEND * past / Tc)
    T_fit = round(float(Ts[0]), 2), round(_FIT_TO * Tc, 2)
    curves = np.column_stack([np.tile(T_fit, (CURVE_TERMS, 1)), np.eye(CURVE_TERMS)])
    design = np.array([[ln_vapor_pressure(c, T)[0] for c in curves] for T in [*Ts, *hot]])
    weights = np.r_[np.ones(len(Ts)), np.full(len(hot), _HYPOTHETICAL_WEIGHT)]
    found = np.linalg.lstsq(design * weights[:, None], np.r_[values, line] * weights, rcond=None)[0]
    return T_fit, tuple(round(float(c), 7) for c in found)


def _vapor_pressure(correlation: Any, Tc: float) -> VaporPressure | None:
    if (found := _method(correlation, Tc, 0.98)) is None:
        return None
    method, low = found
    high = min(Tc, correlation.T_limits[method][1])
    Ts = 1.0 / np.linspace(1.0 / low, 1.0 / high, 60)
    values = np.log([correlation.calculate(min(T, high), method) for T in Ts.tolist()])
    cited = _cited(method, low, high, "Above the critical temperature, a hypothetical liquid's.")
    if Tc < PERMANENT_TC:  # its knee lies below the temperatures of solvents
        coefficients = _polynomial(np.linspace(-1.0, 1.0, 60), values, 2)
    else:
        cited["T_fit_K"], coefficients = _bent(Ts, values, Tc)
    return VaporPressure(coefficients_ln_Pa=coefficients, **cited)


def _volume(correlation: Any, Tc: float) -> Volume | None:
    if (found := _method(correlation, Tc, 0.8)) is None:
        return None
    method, low = found
    knee, width, high = _REAL_VOLUME_TO * Tc, _LEVELLING * Tc, _LEVEL_AT * Tc
    Ts = np.linspace(low, high, 60)
    values = np.array([correlation.calculate(min(T, knee), method) for T in Ts.tolist()])
    slope = correlation.calculate(knee + 1.0, method) - correlation.calculate(knee, method)
    values += slope * width * np.tanh(np.maximum(Ts - knee, 0.0) / width)
    note = "The liquid's up to 0.8 Tc; beyond, it levels off at the volume of the dissolved gas."
    coefficients = _polynomial(np.linspace(-1.0, 1.0, 60), 1e6 * values, 1)
    return Volume(coefficients_cm3_mol=coefficients, **_cited(method, low, high, note))


def _never_liquid(Vc: float) -> tuple[Volume, VaporPressure]:
    """The curves of a gas whose critical point is below the flash's range."""
    cited: dict[str, Any] = {"T_fit_K": (LOWEST_T, 300.0), "T_range_K": (LOWEST_T, HIGHEST_T)}
    volume = Volume(
        coefficients_cm3_mol=(round(_DISSOLVED_SHARE * Vc * 1e6, 2),),
        sources=(f"chemicals {chemicals.__version__}: critical volume",),
        note=f"Of the dissolved gas, taken as {_DISSOLVED_SHARE} of the critical volume.",
        **cited,
    )
    vapor_pressure = VaporPressure(
        coefficients_ln_Pa=(round(math.log(_QUANTUM_P) - _QUANTUM_SLOPE, 4), _QUANTUM_SLOPE),
        sources=("a convention",),
        note="Of a hypothetical liquid, which only the Henry constants of its pairs give meaning.",
        **cited,
    )
    return volume, vapor_pressure


def gas_component(CAS: str) -> Component | None:
    """The complete record of a gas, or None: it is no gas, is refused, or lacks liquid data."""
    if CAS in REFUSED or gas_Tc(CAS) is None:
        return None
    pure, correlations = thermo.ChemicalConstantsPackage.from_IDs([CAS])
    Tc, Vc = pure.Tcs[0], pure.Vcs[0]
    if None in (Tc, Vc, pure.Pcs[0]):
        return None
    curves: tuple[Volume | None, VaporPressure | None] = (
        _never_liquid(Vc)
        if Tc < LOWEST_T
        else (
            _volume(correlations.VolumeLiquids[0], Tc),
            _vapor_pressure(correlations.VaporPressures[0], Tc),
        )
    )
    if None in curves:
        return None
    identity = identify(CAS)
    return Component(
        name=_NAMES.get(CAS, identity.name.lower()),
        family=GAS,
        smiles=identity.smiles,
        association=Association(
            acceptor_sites=0,
            donor_sites=0,
            sources=("none needed",),
            note="A gas has no sites; its pairs carry any bonds to a solvent.",
            T_range_K=(LOWEST_T, HIGHEST_T),
        ),
        volume=curves[0],
        vapor_pressure=curves[1],
        virial=virial_record(CAS, eta=0.0, typical_dipole=None),
    )
