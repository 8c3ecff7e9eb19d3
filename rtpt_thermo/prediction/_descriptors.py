"""The numbers by which the network knows a compound: its structure and its pure liquid."""

import functools
import math
from typing import Any, NamedTuple

import numpy as np
from fluids.constants import R

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError, ParameterError
from rtpt_thermo.parameters._curves import liquid_volume, ln_vapor_pressure
from rtpt_thermo.parameters._estimates import Compound, curve_array
from rtpt_thermo.parameters._records import SMILES_KEY, Component
from rtpt_thermo.prediction._unifac import Groups, groups_of

# Shipped weights depend on these and on their order. General patterns stand beside special ones,
# so that a rare function shares what was learned of its relatives.
_PATTERNS = {
    "CH3": "[CX4H3]",
    "chain CH2": "[CX4H2;!R]",
    "ring CH2": "[CX4H2;R]",
    "CH": "[CX4H1]",
    "quaternary C": "[CX4H0]",
    "alkane C": "[CX4;!$(C~[!#6])]",
    "C beside a heteroatom": "[CX4;$(C~[#7,#8,#16])]",
    "alkene C": "[CX3;$(C=C)]",
    "alkyne C": "[CX2;$(C#C)]",
    "aromatic CH": "[cH]",
    "aromatic C": "[cH0]",
    "fused atom": "[x3,x4]",
    "ring atom": "[R]",
    "atom of a small ring": "[r3,r4]",
    "rotor": "[!D1;!$(*#*)]-&!@[!D1;!$(*#*)]",
    "O": "[#8]",
    "N": "[#7]",
    "S": "[#16]",
    "OH": "[OX2;!H0]",
    "NH": "[#7;!H0]",
    "acidic CH": "[$([CX4;!H0]([F,Cl,Br,I])[F,Cl,Br,I]),$([CH]#*),$([CX3H]([Cl,Br])=C)]",
    "polarized CH": "[CX4;!H0;$(C[F,Cl,Br,I,$([N+]),$(C#N),$(S=O),$(C=O)])]",
    "water": "[OH2]",
    "primary alcohol": "[OH][CX4;H2,H3]",
    "secondary alcohol": "[OH][CX4H1]",
    "tertiary alcohol": "[OH][CX4H0]",
    "phenol": "[OH]c",
    "fluoroalcohol": "[OH;$(OCC(F)F)]",
    "donor near an acceptor": "[O,N;!H0;$(*CC[O,N])]",
    "donor ortho to an acceptor": "[O,N;!H0;$(*cc[O,N,Cl,$(C=O)])]",
    "donor ortho to a carbon": "[O,N;!H0;$(*cc[CX4])]",
    "acid": "[OH][C,S]=O",
    "ether": "[OX2H0;!$(O[C,S,N]=O);!$(Oc)]",
    "ring ether": "[OX2H0;R;!$(O[C,S]=O)]",
    "aromatic ether": "[$([OX2H0]c),o;!$(OC=O)]",
    "acetal": "[CX4;$(C([OX2])[OX2])]",
    "carbonyl": "[#6]=O",
    "ring carbonyl": "[#6;R]=O",
    "conjugated carbonyl": "[CX3;$(C(=O)[c,$(C=C)])]",
    "formyl": "[CX3;!H0]=O",
    "ketone": "[CX3;$(C(=O)([#6])[#6])]",
    "aldehyde": "[CX3H;$(C(=O)[#6])]",
    "ester": "[CX3;$(C(=O)[OX2H0])]",
    "carbonate": "[CX3;$(C(=O)([OX2])[OX2])]",
    "amide": "[#6X3;$(*(=O)[#7])]",
    "amide NH": "[#7;!H0;$(*[#6,S]=O)]",
    "strong acceptor O": "[OX1;$(O=[#6][#7]),$(O~[SX3])]",
    "amine": "[NX3;!$(N~[O,a]);!$(N[C,S]=O)]",
    "primary amine": "[NX3;H2,H3;!$(Na);!$(N[C,S]=O)]",
    "secondary amine": "[NX3H1;!$(Na);!$(N[C,S]=O)]",
    "tertiary amine": "[NX3H0;!$(N~[O,a]);!$(N[C,S]=O)]",
    "aniline": "[NX3;$(Na);!$(N~O)]",
    "pyridine or imine N": "[#7X2]",
    "pyrrole N": "[nX3]",
    "nitrile": "[NX1]",
    "nitro": "[#7;$(*(~O)~O)]",
    "O on S": "[OX1]~[#16]",
    "sulfone": "[SX4]",
    "thiol": "[SX2;!H0]",
    "sulfide": "[#16;X1,X2]",
    "F": "F",
    "Cl": "Cl",
    "Br": "Br",
    "I": "I",
    "halogen on an unsaturated C": "[F,Cl,Br,I][#6X3]",
    "perfluorinated C": "[CX4H0;$(C(F)F)]",
    "polychlorinated C": "[CX4;$(C([Cl,Br])[Cl,Br])]",
}
FEATURES = 2 * len(_PATTERNS) + 13  # with those of the whole molecule and of its liquid
_REFERENCE_T = 298.15
_VOLATILE_LN_P = math.log(1e4)  # a pressure at which nearly every curve rests on measurements


class Descriptors(NamedTuple):
    """One compound. ``CAS`` is None for one that is known by its structure alone."""

    CAS: str | None
    features: Floats
    groups: Groups


@functools.cache
def _queries() -> list[Any]:
    from rdkit import Chem

    return [Chem.MolFromSmarts(pattern) for pattern in _PATTERNS.values()]


def _structure_features(smiles: str) -> list[float]:
    from rdkit import Chem, rdBase
    from rdkit.Chem import rdMolDescriptors

    with rdBase.BlockLogs():
        molecule = Chem.MolFromSmiles(smiles)
    if molecule is None or not molecule.GetNumHeavyAtoms():
        raise InputError(f"{smiles!r} is not the SMILES of a molecule")
    atoms = molecule.GetNumHeavyAtoms()
    counts = np.array([len(molecule.GetSubstructMatches(query)) for query in _queries()])
    # Wildman and Crippen's and Ertl's sums over atoms, whose published tables do not change.
    logP, refraction = rdMolDescriptors.CalcCrippenDescriptors(molecule)
    polar_area = rdMolDescriptors.CalcTPSA(molecule)
    sums = [math.asinh(logP / 2.0), logP / atoms, refraction / atoms / 4.0]
    sums += [math.log1p(polar_area / 20.0), polar_area / atoms / 8.0, math.log(atoms)]
    return [*np.log1p(counts), *(2.0 * np.sqrt(counts) / (atoms + 1.0) ** 0.75), *sums]


def _liquid_features(component: Component | Compound) -> list[float]:
    if component.volume is None or component.vapor_pressure is None:
        raise ParameterError(f"predicting {component.name} needs its volume and vapor_pressure")
    V = liquid_volume(curve_array(component.volume), _REFERENCE_T)[0]
    if V <= 0.0:
        raise ParameterError(f"the volume of {component.name} is not positive at 298.15 K")
    curve, T = curve_array(component.vapor_pressure), 350.0
    for _ in range(8):  # Newton's method in 1/T, in which ln P is nearly straight
        ln_P, slope, _ = ln_vapor_pressure(curve, T)
        entropy = max(T * slope, 1.0)  # of vaporization, over R
        T /= min(max(1.0 + (ln_P - _VOLATILE_LN_P) / entropy, 0.5), 2.0)
    entropy = min(max(entropy, 9.0), 25.0)
    cohesion = math.sqrt(R * T * (entropy - 1.0) / V)  # Hildebrand's parameter, √MPa
    return [
        2.0 * math.log(V / 100.0),
        100.0 / V,
        4.0 * math.log(T / 330.0),
        6.0 * math.log(entropy / 13.5),
        4.0 * math.log(cohesion / 20.0),
        (cohesion - 20.0) / 6.0,
        4.0 * math.log(T / 330.0) - 1.6 * math.log(V / 100.0),
    ]


def describe(CAS: str | None, smiles: str, component: Component | Compound) -> Descriptors:
    """A compound, from its structure and the volume and vapor pressure in its record."""
    features = np.array(_structure_features(smiles) + _liquid_features(component))
    CAS = None if CAS and CAS.startswith(SMILES_KEY) else CAS
    return Descriptors(CAS, features, groups_of(CAS, smiles))
