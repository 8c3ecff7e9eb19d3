"""``thermo``'s packages for components of which some are known only by their structure."""

from collections.abc import Mapping, Sequence
from math import log
from typing import Any

import chemicals
from scipy.optimize import brentq
from thermo import ChemicalConstantsPackage, HeatCapacityGas, PropertyCorrelationsPackage
from thermo.chemical import user_chemical_property_lookup
from thermo.group_contribution.joback import Joback

from rtpt_thermo._errors import ParameterError
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.parameters._estimates import curve_array
from rtpt_thermo.parameters._records import Component
from rtpt_thermo.prediction._pure_constants import critical_volume
from rtpt_thermo.prediction._pure_family import liquid_molecule

_JOBACK_RANGE = (200.0, 1000.0)  # K
_LIQUID_TS = (200.0, 300.0, 600.0, 1000.0)  # K


def formula_of(molecule: Any) -> str:
    """The formula in Hill's order."""
    from rdkit.Chem.rdMolDescriptors import CalcMolFormula

    return str(CalcMolFormula(molecule))


def ideal_gas_heat_capacity(CAS: str | None, formula: str, molecule: Any) -> Any:
    """The correlation that a flasher uses: ``thermo``'s own, or without a CAS number Joback's.

    Where Joback has no groups it is Lastovka and Shaw's, which needs the formula alone.
    """
    atoms = chemicals.simple_formula_parser(formula)
    MW = chemicals.molecular_weight(atoms)
    gas = HeatCapacityGas(
        CASRN=CAS or "",
        MW=MW,
        similarity_variable=chemicals.similarity_variable(atoms, MW),
        **(user_chemical_property_lookup(CAS, "HeatCapacityGas") if CAS else {}),
    )
    if CAS is None:
        groups = Joback(molecule)
        if groups.success and (terms := Joback.Cpig_coeffs(groups.counts)):
            low, high = _JOBACK_RANGE
            named = dict(zip("ABCD", terms, strict=True))
            gas.add_correlation(name="JOBACK", model="DIPPR100", Tmin=low, Tmax=high, **named)
    return _answering(gas)


def _answering(gas: Any) -> Any:
    """The correlation, by a method that has a value wherever there are liquids."""
    if any(gas.T_dependent_property(T) is None for T in _LIQUID_TS):
        gas.method = "LASTOVKA_SHAW"
    return gas


def _from_structure(CAS: str, smiles: str, record: Component) -> tuple[Any, Any]:
    name, virial = record.name or CAS, record.virial
    if virial is None or record.vapor_pressure is None:
        raise ParameterError(f"the record of {name} needs a vapor_pressure and a virial")
    molecule = liquid_molecule(name, smiles)
    formula = formula_of(molecule)
    atoms = chemicals.simple_formula_parser(formula)
    MW, Tc, Pc = chemicals.molecular_weight(atoms), virial.Tc_K, virial.Pc_Pa
    curve, Vc = curve_array(record.vapor_pressure), critical_volume(molecule)

    def above_1_atm(T: float) -> float:
        return ln_vapor_pressure(curve, T)[0] - log(101325.0)

    boils = above_1_atm(0.3 * Tc) < 0.0 < above_1_atm(Tc)
    values = {
        "names": name,
        "smiless": smiles,
        "formulas": formula,
        "atomss": atoms,
        "atom_fractions": chemicals.atom_fractions(atoms),
        "MWs": MW,
        "charges": 0,
        "similarity_variables": chemicals.similarity_variable(atoms, MW),
        "Tbs": brentq(above_1_atm, 0.3 * Tc, Tc) if boils else None,
        "Tcs": Tc,
        "Pcs": Pc,
        "Vcs": Vc,
        "Zcs": chemicals.Z(Tc, Pc, Vc),
        "omegas": (log(Pc) - ln_vapor_pressure(curve, 0.7 * Tc)[0]) / log(10.0) - 1.0,
        "dipoles": virial.dipole_debye,
    }
    # The CAS number is added last, so that no table is searched for a number that may be made up.
    constants = ChemicalConstantsPackage(**{key: [value] for key, value in values.items()})
    gas = ideal_gas_heat_capacity(None, formula, molecule)
    correlations = PropertyCorrelationsPackage(constants, HeatCapacityGases=[gas])
    return constants.with_new_constants(CASs=[CAS]), correlations


def thermo_packages(
    CASs: Sequence[str], structures: Mapping[str, tuple[str, Component]]
) -> tuple[Any, Any]:
    """The ``ChemicalConstantsPackage`` and ``PropertyCorrelationsPackage`` of these components.

    ``structures`` has the SMILES and the complete record of each that ``chemicals`` is not to be
    asked for. Those have no enthalpy of formation.
    """
    known = [CAS for CAS in CASs if CAS not in structures]
    try:
        listed = ChemicalConstantsPackage.from_IDs(known) if known else (None, None)
    except ValueError as error:
        raise ParameterError(f"a flasher needs thermo's data on each component: {error}") from None
    if len(known) == len(CASs):
        return listed
    places = [
        (_from_structure(CAS, *structures[CAS]), 0)
        if CAS in structures
        else (listed, known.index(CAS))
        for CAS in CASs
    ]

    def gathered(part: int, keys: Sequence[str]) -> dict[str, list[Any]]:
        return {key: [getattr(both[part], key)[i] for both, i in places] for key in keys}

    constants = ChemicalConstantsPackage(**gathered(0, ChemicalConstantsPackage.properties))
    pure = gathered(1, PropertyCorrelationsPackage.pure_correlations)
    return constants, PropertyCorrelationsPackage(constants, **pure)
