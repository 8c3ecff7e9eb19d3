"""From a set's name or file to its records, and from those to the kernels' array."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from rtpt_thermo._arrays import Records
from rtpt_thermo._checks import near_match
from rtpt_thermo._database import database_folder
from rtpt_thermo._errors import ParameterError
from rtpt_thermo._files import PathLike
from rtpt_thermo.parameters._document import checked, read_json
from rtpt_thermo.saft._layout import GAS, GLYCOL, MOLECULE
from rtpt_thermo.saft._records import FORMAT_VERSION, FourPatchSet, Gas, Glycol

Parameters: TypeAlias = PathLike | Mapping[str, Any]
FOLDER = database_folder() / "four_patch"
NEWEST_REFIT = "refit-1"  # what "default" stands for; a better fit takes a new name


def set_names() -> tuple[str, ...]:
    """The names of the shipped sets."""
    return "default", *sorted(p.stem for p in FOLDER.glob("*.json") if p.stem != "schema")


def load_set(parameters: Parameters) -> FourPatchSet:
    """A named set, a file, or a file's parsed JSON, checked."""
    if isinstance(parameters, Mapping):
        return checked(FourPatchSet, FORMAT_VERSION, dict(parameters), "the four-patch parameters")
    if not isinstance(parameters, str | os.PathLike):
        raise ParameterError(f"parameters must be a name, a path or a dict, not {parameters!r}")
    if parameters in set_names():
        path = FOLDER / f"{NEWEST_REFIT if parameters == 'default' else parameters}.json"
    elif not os.path.exists(path := Path(os.path.expanduser(parameters))):
        raise ParameterError(
            f"{os.fspath(parameters)!r} is neither a file nor a four-patch set "
            f"({', '.join(set_names())}){near_match(path.name, set_names())}"
        )
    document = read_json(path)
    if isinstance(document, dict) and "base" in document:
        raise ParameterError(f"{path} is for the activity model, not the four-patch theory")
    return checked(FourPatchSet, FORMAT_VERSION, document, str(path))


def pack(glycol: Glycol, gas: Gas | None) -> Records:
    """The ``fluid`` of the kernels. Without a gas, its row repeats the glycol."""
    fluid, patches = np.zeros(2, MOLECULE), glycol.patches
    for row, molecule in ((GLYCOL, glycol), (GAS, gas or glycol)):
        fluid["segments"][row] = molecule.segments if isinstance(molecule, Gas) else 1.0
        fluid["sigma"][row], fluid["epsilon"][row] = molecule.sigma_angstrom, molecule.epsilon_K
    if gas is not None:
        fluid["kij"][GAS] = gas.kij, gas.kij_per_K
    fluid["bond_energy"][GLYCOL] = glycol.bond_energy_K
    fluid["partners"][GLYCOL] = 3.0 if patches.case == 1 else 2.0
    fluid["Psi"][GLYCOL], fluid["Phi"][GLYCOL] = patches.Psi, patches.Phi_sr
    fluid["Theta"][GLYCOL, : len(patches.Theta)] = patches.Theta
    return fluid
