"""The compressibilities and excess volumes of a mixture: a set's own, its library's, or estimates.

Only a set with a library estimates them. Elsewhere a liquid without a record is incompressible,
and a pair without one mixes with no change of volume. A dissolved gas has neither.
"""

import dataclasses
import itertools
from collections.abc import Sequence

import numpy as np
from chemicals import molecular_weight, simple_formula_parser

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ParameterError
from rtpt_thermo._identity._compounds import search
from rtpt_thermo.parameters._estimates import Compound
from rtpt_thermo.parameters._library import Library, library_named
from rtpt_thermo.parameters._records import SMILES_KEY, ExcessVolume, ParameterSet, pair_in


def _library_of(parameters: ParameterSet) -> Library | None:
    library = library_named(parameters.library) if parameters.library else None
    return library if library and library.has_volumes else None


def with_compressibility(parameters: ParameterSet, compound: Compound) -> Compound:
    """A compound, with an estimate in place of a missing compressibility."""
    library = _library_of(parameters)
    if library is None or compound.compressibility or compound.family == "gas":
        return compound
    estimate = library.volume_predictor.compressibility(compound)
    return dataclasses.replace(compound, compressibility=estimate)


def complete_excess_volumes(
    parameters: ParameterSet, compounds: Sequence[Compound]
) -> dict[tuple[int, int], ExcessVolume]:
    """The record of each pair that has one, by its components' places."""
    library = _library_of(parameters)
    if library is None and not parameters.excess_volumes:
        return {}
    records, lacking = {}, {}
    for (i, first), (j, second) in itertools.combinations(enumerate(compounds), 2):
        record = pair_in(parameters.excess_volumes, first.CAS, second.CAS)
        if record is None and library:
            record = pair_in(library.excess_volumes, first.CAS, second.CAS)
        if record:
            records[i, j] = record
        elif "gas" not in (first.family, second.family):
            lacking[i, j] = first, second
    if library and lacking:
        estimates = library.volume_predictor.excess_volumes(list(lacking.values()))
        records.update(zip(lacking, estimates, strict=True))
    return dict(sorted(records.items()))


def molar_masses(compounds: Sequence[Compound]) -> Floats:
    """In kg/mol, as a flasher has them."""
    return np.array([1e-3 * _molar_mass(compound) for compound in compounds])


def _molar_mass(compound: Compound) -> float:
    if not compound.CAS.startswith(SMILES_KEY) and (entry := search(compound.CAS)):
        return float(entry.MW)
    from rdkit import Chem
    from rdkit.Chem.rdMolDescriptors import CalcMolFormula

    molecule = Chem.MolFromSmiles(compound.smiles) if compound.smiles else None
    if molecule is None:
        raise ParameterError(f"a density needs the molar mass of {compound.name}; give its smiles")
    return float(molecular_weight(simple_formula_parser(CalcMolFormula(molecule))))
