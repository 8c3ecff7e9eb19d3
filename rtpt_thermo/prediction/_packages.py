"""``thermo``'s packages for components of which some are known only by their structure."""

from collections.abc import Sequence
from math import log
from typing import Any

import chemicals
from fluids.constants import atm
from thermo import ChemicalConstantsPackage, HeatCapacityGas, PropertyCorrelationsPackage
from thermo.chemical import user_chemical_property_lookup
from thermo.group_contribution.joback import Joback

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ParameterError
from rtpt_thermo._identity._compounds import search
from rtpt_thermo._scans import root
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.parameters._estimates import Compound, curve_array
from rtpt_thermo.parameters._records import SMILES_KEY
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


def _above_1_atm(T: float, curve: Floats) -> float:
    return ln_vapor_pressure(curve, T)[0] - log(atm)


def _critical_constants(compound: Compound) -> dict[str, float]:
    """The record's, under the names that ``thermo``'s package has for them."""
    Tc, Pc = compound.virial.Tc_K, compound.virial.Pc_Pa
    ln_P = ln_vapor_pressure(curve_array(compound.vapor_pressure), 0.7 * Tc)[0]
    return {"Tcs": Tc, "Pcs": Pc, "omegas": (log(Pc) - ln_P) / log(10.0) - 1.0}


def _from_structure(compound: Compound, smiles: str) -> tuple[Any, Any]:
    name, virial = compound.name, compound.virial
    molecule = liquid_molecule(name, smiles)
    formula = formula_of(molecule)
    atoms = chemicals.simple_formula_parser(formula)
    MW, Tc, Pc = chemicals.molecular_weight(atoms), virial.Tc_K, virial.Pc_Pa
    curve, Vc = curve_array(compound.vapor_pressure), critical_volume(molecule)
    boils = _above_1_atm(0.3 * Tc, curve) < 0.0 < _above_1_atm(Tc, curve)
    values = _critical_constants(compound) | {
        "names": name,
        "smiless": smiles,
        "formulas": formula,
        "atomss": atoms,
        "atom_fractions": chemicals.atom_fractions(atoms),
        "MWs": MW,
        "charges": 0,
        "similarity_variables": chemicals.similarity_variable(atoms, MW),
        "Tbs": root(lambda T: _above_1_atm(T, curve), 0.3 * Tc, Tc) if boils else None,
        "Vcs": Vc,
        "Zcs": chemicals.Z(Tc, Pc, Vc),
        "dipoles": virial.dipole_debye,
    }
    # The CAS number is added last, so that no table is searched for a number that may be made up.
    constants = ChemicalConstantsPackage(**{key: [value] for key, value in values.items()})
    gas = ideal_gas_heat_capacity(None, formula, molecule)
    correlations = PropertyCorrelationsPackage(constants, HeatCapacityGases=[gas])
    return constants.with_new_constants(CASs=[compound.CAS]), correlations


def _structure_if_unknown(compound: Compound) -> str | None:
    """The SMILES of a compound that ``chemicals`` does not have."""
    if compound.CAS.startswith(SMILES_KEY):
        return compound.smiles or compound.CAS.removeprefix(SMILES_KEY)
    return compound.smiles if compound.smiles and search(compound.CAS) is None else None


def _from_tables(compounds: Sequence[Compound]) -> tuple[Any, Any]:
    try:
        constants, correlations = ChemicalConstantsPackage.from_IDs([c.CAS for c in compounds])
    except ValueError as error:
        raise ParameterError(
            f"a flasher needs thermo's data on each component, or else its smiles: {error}"
        ) from None
    for gas in correlations.HeatCapacityGases:
        _answering(gas)
    if None not in (*constants.Tcs, *constants.Pcs):
        return constants, correlations
    own = [_critical_constants(compound) for compound in compounds]
    filled = {
        key: [
            record[key] if value is None else value
            for value, record in zip(getattr(constants, key), own, strict=True)
        ]
        for key in own[0]
    }
    constants = constants.with_new_constants(**filled)
    pure = {key: getattr(correlations, key) for key in correlations.pure_correlations}
    return constants, PropertyCorrelationsPackage(constants, **pure)


def thermo_packages(compounds: Sequence[Compound]) -> tuple[Any, Any]:
    """The ``ChemicalConstantsPackage`` and ``PropertyCorrelationsPackage`` of these components.

    One that is known only by its structure has no enthalpy of formation.
    """
    structures = [_structure_if_unknown(compound) for compound in compounds]
    known = [c for c, smiles in zip(compounds, structures, strict=True) if smiles is None]
    listed = _from_tables(known) if known else (None, None)
    if len(known) == len(compounds):
        return listed
    places = [
        (_from_structure(compound, smiles), 0) if smiles else (listed, known.index(compound))
        for compound, smiles in zip(compounds, structures, strict=True)
    ]

    def gathered(part: int, keys: Sequence[str]) -> dict[str, list[Any]]:
        return {key: [getattr(both[part], key)[i] for both, i in places] for key in keys}

    constants = ChemicalConstantsPackage(**gathered(0, ChemicalConstantsPackage.properties))
    pure = gathered(1, PropertyCorrelationsPackage.pure_correlations)
    return constants, PropertyCorrelationsPackage(constants, **pure)
