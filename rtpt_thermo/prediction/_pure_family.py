"""Which structures count as liquids of the model, and the family of each."""

import functools
from typing import Any, NamedTuple

from rtpt_thermo._errors import ParameterError

_ELEMENTS = frozenset({"C", "H", "O", "N", "S", "F", "Cl", "Br", "I"})


class Family(NamedTuple):
    """A functional class, with what its members get for Hayden and O'Connell's vapor."""

    name: str
    smarts: str
    dipole_debye: float
    eta: float = 0.0
    groups: int = 1  # how often the pattern must occur


# A molecule belongs to the first that it matches, so the strongest bonds come first.
FAMILIES = (
    Family("water", "[OX2H2]", 1.85, 1.7),
    Family("acid", "[OX2H][CX3;$([CH]),$(C[#6])]=O", 1.7, 4.5),
    Family("phenol", "[OX2H]c", 1.5, 1.55),
    Family("polyol", "[OX2H][CX4]", 2.4, 1.55, groups=2),
    Family("alcohol", "[OX2H][#6,#7]", 1.7, 1.55),
    Family("amide", "[#7X3][#6X3]=O", 3.8, 0.9),
    Family("sulfoxide", "[$([SX3]=O),$([SX3+][O-])]", 4.0, 0.9),
    Family("sulfone", "[SX4](=O)=O", 4.5, 0.9),
    Family("nitrile", "[NX1]#[#6]", 3.9, 0.9),
    Family("nitro", "[NX3+](=O)[O-]", 3.7, 0.9),
    Family("amine", "[#7;+0;!$(N=*);!$(N#*)]", 1.3),
    Family("aldehyde", "[CX3;H2,$([CH][#6])]=O", 2.6, 0.9),
    Family("ketone", "[#6][#6X3](=O)[#6]", 2.8, 0.9),
    Family("ester", "[#8X2H0][#6X3]=O", 1.8),
    Family("ether", "[#6][#8X2][#6,#8]", 1.2),
    Family("thiol", "[SX2H][#6]", 1.55),
    Family("sulfide", "[#16][#6]", 1.55),
    Family("halide", "[F,Cl,Br,I][#6]", 1.7),
    Family("other", "[!#6;!#1]", 1.5),
    Family("aromatic", "c", 0.0),
    Family("alkyne", "C#C", 0.0),
    Family("alkene", "C=C", 0.0),
    Family("alkane", "C", 0.0),
)
HYDROXYL_FAMILIES = ("water", "phenol", "polyol", "alcohol")


@functools.cache
def _pattern(smarts: str) -> Any:
    from rdkit import Chem

    return Chem.MolFromSmarts(smarts)


def liquid_molecule(name: str, smiles: str | None) -> Any:
    """RDKit's molecule, or a ``ParameterError`` that says why the model does not cover it."""
    from rdkit import Chem, rdBase

    if not smiles:
        raise refusal(name, "its structure is not known; give its SMILES in a parameter file")
    with rdBase.BlockLogs():
        # RDKit would take what follows a space for a title.
        molecule = None if len(smiles.split()) != 1 else Chem.MolFromSmiles(smiles)
    if molecule is None:
        raise refusal(name, f"{smiles!r} is not a valid SMILES")
    atoms = list(molecule.GetAtoms())
    symbols = {atom.GetSymbol() for atom in atoms}
    if "*" in symbols:
        raise refusal(name, "it is a polymer or a fragment, and the model needs a whole molecule")
    fragments = Chem.GetMolFrags(molecule)
    if any(sum(atoms[i].GetFormalCharge() for i in fragment) for fragment in fragments):
        raise refusal(name, "it is a salt, an ionic liquid or an ion, and the model has no ions")
    if len(fragments) > 1:
        raise refusal(name, "it is a salt or a mixture of several molecules")
    if others := sorted(symbols - _ELEMENTS):
        raise refusal(
            name, f"it holds {', '.join(others)}; only C, H, O, N, S and halogens are covered"
        )
    if any(atom.GetNumRadicalElectrons() for atom in atoms):
        raise refusal(name, "it is a radical or a free atom")
    return molecule


def family_of(molecule: Any) -> Family:
    """The class of a molecule's most strongly bonding group."""
    for family in FAMILIES:
        if len(molecule.GetSubstructMatches(_pattern(family.smarts))) >= family.groups:
            return family
    return next(family for family in FAMILIES if family.name == "other")


def is_strong_acid(molecule: Any) -> bool:
    """Whether it is a hydrogen halide, or an acid of sulfur, nitrogen or a halogen."""
    smarts = "[$([F,Cl,Br,I;H1]),$([OX2H][S,Cl,Br,I,N+]~[OX1])]"
    return bool(molecule.HasSubstructMatch(_pattern(smarts)))


def refusal(name: str, reason: str) -> ParameterError:
    """The error for a compound that gets no record."""
    return ParameterError(f"no parameters for {name}: {reason}")
