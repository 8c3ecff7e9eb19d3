"""Groups of atoms in a compound."""

import functools
from typing import Any

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ParameterError
from rtpt_thermo._identity import identify
from rtpt_thermo.parameters._estimates import Compound


@functools.cache
def _queries(patterns: tuple[str, ...]) -> list[Any]:
    from rdkit import Chem

    return [Chem.MolFromSmarts(pattern) for pattern in patterns]


def count_atoms(compound: Compound, patterns: tuple[str, ...]) -> Floats:
    """How often each SMARTS pattern occurs in a compound."""
    from rdkit import Chem, rdBase

    smiles = compound.smiles or identify(compound.CAS).smiles
    with rdBase.BlockLogs():
        molecule = Chem.MolFromSmiles(smiles)
    if molecule is None:
        raise ParameterError(f"the SMILES of {compound.name}, {smiles!r}, is not valid")
    return np.array([len(molecule.GetSubstructMatches(q)) for q in _queries(patterns)], float)
