"""The record of a pure liquid, without association, from tables or from a structure."""

import re
from collections.abc import Sequence
from typing import Any

import chemicals
import numpy as np
from fluids.constants import atm

from rtpt_thermo._arrays import Floats
from rtpt_thermo._identity._compounds import search
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.parameters._estimates import curve_array
from rtpt_thermo.parameters._records import Component, VaporPressure, Virial
from rtpt_thermo.prediction._packages import formula_of, ideal_gas_heat_capacity
from rtpt_thermo.prediction._pure_constants import critical_point, virial_of
from rtpt_thermo.prediction._pure_curve import Evidence, fit_curve, grid
from rtpt_thermo.prediction._pure_dimer import dimer_of
from rtpt_thermo.prediction._pure_doubts import doubt_of
from rtpt_thermo.prediction._pure_family import family_of, liquid_molecule, refusal
from rtpt_thermo.prediction._pure_fugacity import PureFugacity
from rtpt_thermo.prediction._pure_heat_capacity import departure
from rtpt_thermo.prediction._pure_screening import Screened, screened
from rtpt_thermo.prediction._pure_tables import (
    REFERENCE_EQUATIONS,
    Series,
    Tables,
    cited,
    papers,
)
from rtpt_thermo.prediction._pure_volume import volume_of

LOWEST_CRITICAL_T = 400.0  # K; anything lighter is a gas

_POLYMER = re.compile(r"(?i)^poly(?!chlor|brom|gon)|polymer")
_BOILING_POINTS = (200.0, 1300.0)  # K
_COLDEST_T = 240.0  # K; a solute stays liquid in a mixture far below its own melting point
_HIGHEST_REDUCED_T = 0.9


def pure_liquid(
    ID: str,
    *,
    pressures: Sequence[Series] = (),
    densities: Sequence[Series] = (),
    virial: Virial | None = None,
) -> Component:
    """The record of a compound that ``chemicals`` knows by this name or CAS number.

    Measured ``pressures`` (Pa) and ``densities`` (kg/m³), a series for each paper, are fitted
    together with the tables. ``virial`` replaces the tabulated or estimated one.
    """
    if (found := search(ID)) is None:
        raise refusal(ID, "chemicals does not know it; give its SMILES and vapor pressure")
    name, CAS = found.common_name or found.CASs, found.CASs
    if _POLYMER.search(name):
        raise refusal(name, "it is a polymer, and the model is one of small molecules")
    molecule = liquid_molecule(name, found.smiles)
    tables = Tables(CAS, found.MW)
    _refuse_gas(name, tables.constant("Tc"))
    equations = tables.pressures
    is_reference = bool(equations) and equations[0].source in REFERENCE_EQUATIONS
    boiling_points = [] if is_reference else tables.boiling_points()
    if not (boiling_points or equations or pressures):
        boiling_points = tables.estimated_boiling_point()
        if not boiling_points:
            raise refusal(name, "no vapor pressure or boiling point is known; give one in a file")
    sources = screened(boiling_points, equations, pressures, family_of(molecule))
    gas = ideal_gas_heat_capacity(CAS, found.formula, molecule)
    return _record(name, molecule, tables, gas, sources, densities, virial)


def liquid_from_structure(
    name: str, smiles: str, vapor_pressure: VaporPressure, CAS: str | None = None
) -> Component:
    """The record of a compound with this structure. Its vapor pressure is kept as it is given.

    With a ``CAS`` number, the density and critical point of the tables go before the estimates.
    """
    molecule = liquid_molecule(name, smiles)
    formula = formula_of(molecule)
    curve, Ts = curve_array(vapor_pressure), np.linspace(*vapor_pressure.T_range_K, 16)
    ln_Ps = np.array([ln_vapor_pressure(curve, T)[0] for T in Ts.tolist()])
    given = Series(vapor_pressure.sources[0], Ts, np.exp(np.clip(ln_Ps, -100.0, 100.0)), 0.005)
    tables = Tables(CAS, chemicals.molecular_weight(chemicals.simple_formula_parser(formula)))
    gas = ideal_gas_heat_capacity(CAS, formula, molecule)
    sources = screened([], [], [given], family_of(molecule))
    record = _record(name, molecule, tables, gas, sources, (), None)
    return record.model_copy(update={"vapor_pressure": vapor_pressure})


def _refuse_gas(name: str, Tc: float | None) -> None:
    if Tc is not None and Tc < LOWEST_CRITICAL_T:
        raise refusal(name, f"it is a gas, with a critical temperature of {Tc:.0f} K")


def _record(
    name: str,
    molecule: Any,
    tables: Tables,
    gas: Any,
    sources: Screened,
    densities: Sequence[Series],
    given_virial: Virial | None,
) -> Component:
    family, pressures = (
        family_of(molecule),
        [*sources.boiling_points, *sources.equations, *sources.papers],
    )
    heat_capacities, Tm = tables.heat_capacities(), tables.constant("Tm")
    heats = tables.heats_of_vaporization(), tables.ideal_heats_of_vaporization()
    Tb = sources.Tb
    # The critical point rests on the boiling point, which may itself be an extrapolation.
    for _ in range(3):
        if not _BOILING_POINTS[0] < Tb < _BOILING_POINTS[1]:
            raise refusal(
                name, f"by its vapor pressure it would boil at {Tb:.0f} K, as no liquid does"
            )
        critical = critical_point(tables, molecule, Tb)
        _refuse_gas(name, critical.Tc)
        low, high = min(_COLDEST_T, 0.5 * critical.Tc), _HIGHEST_REDUCED_T * critical.Tc
        T_range = float(round(low)), float(round(high))
        virial = given_virial or virial_of(tables.CAS, molecule, family, critical)
        volume = volume_of(tables, molecule, critical, T_range, densities)
        Ts = grid(T_range, Tb)
        Cp = departure(Ts, heat_capacities, gas, critical, family)
        evidence = Evidence(pressures, *heats, Cp, critical, Tm)
        dimer = dimer_of(evidence, virial, volume, T_range) if family.name == "acid" else None
        fugacity = PureFugacity(virial, volume, dimer)
        coefficients, errors = fit_curve(evidence, fugacity, T_range)
        packed = np.array([*T_range, *coefficients])
        assumed, Tb = Tb, _boiling_point(name, Ts, packed)
        if abs(Tb - assumed) < 1.5:
            break

    rests_on = ["pressures" if sources.equations or sources.papers else "a boiling point"]
    rests_on += ["ΔHvap"] if any(heats) else []
    rests_on += ["measured Cp" if Cp.sources else "estimated Cp"]
    methods = [series.source for series in sources.equations]
    methods = methods or [f"Tb of {series.source}" for series in sources.boiling_points]
    curve = VaporPressure(
        coefficients_ln_Pa=tuple(np.round(coefficients, 6).tolist()),
        origin="fitted" if sources.equations or sources.papers else "estimated",
        standard_errors_ln_Pa=tuple(float(f"{min(error, 5.0):.2g}") for error in errors),
        T_fit_K=T_range,
        T_range_K=T_range,
        sources=(*papers(sources.papers), *cited([*methods, *Cp.sources[:1]])),
        note=f"Fitted to {', '.join(rests_on)}.",
        doubt=doubt_of(molecule, evidence, gas, fugacity, packed),
    )
    return Component(
        name=name,
        family=family.name,
        volume=volume,
        vapor_pressure=curve,
        virial=virial,
        dimer=dimer,
    )


def _boiling_point(name: str, Ts: Floats, curve: Floats) -> float:
    Ts = np.array([0.3 * Ts[0], 0.5 * Ts[0], *Ts, 2.0 * Ts[-1], 4.0 * Ts[-1]])
    ln_Ps = np.array([ln_vapor_pressure(curve, T)[0] for T in Ts.tolist()])
    if not (np.diff(ln_Ps) > 0.0).all():
        raise refusal(name, "no rising curve follows its vapor pressures; give one in a file")
    return float(1.0 / np.interp(np.log(atm), ln_Ps, 1.0 / Ts))
