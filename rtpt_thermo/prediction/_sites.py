"""A molecule's bonding sites from its structure, and their strength from a table of groups.

At ``T0``, a bond has ln ΔN = D + A: the strength of its donor group and of its acceptor group.
The model knows one strength for each component, so a molecule gets the mean of its groups, and the
difference between its D and its A, its *bias*, becomes a factor on its pairs' cross bonds.
"""

import functools
import math
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

from rtpt_thermo._errors import ParameterError
from rtpt_thermo.parameters._records import MAX_SITES, Association

T0 = 320.0  # K
T_RANGE = (240.0, 500.0)  # K
Strengths: TypeAlias = Mapping[str, float]  # by "<group> acceptor" and so on

_KELVIN_PER_LN = 280.0  # the energy that goes with a bias
_LEAST_ENERGY = 100.0  # K
_CARBONYL = "[CX3]=[OX1]"
# The first atom of a pattern is the site; an atom belongs to the first group that matches it.
ACCEPTORS = {
    "water": "[OX2H2]",
    "acid": "[OX1]=[CX3][OX2H]",
    "amide": "[OX1]=[#6X3][#7X3]",
    "ester": "[OX1]=[#6X3][#8X2]",
    "aldehyde": "[OX1]=[CX3;H1,H2]",
    "ketone": "[OX1]=[#6X3]",
    "sulfone": "[OX1]~[SX4]",
    "sulfoxide": "[OX1]~[SX3]",
    "nitro": "[NX3](~[OX1])~[OX1]",
    "phenol": "[OX2H]c",
    "hydroxyl": "[OX2H;!$(O[C,S,N]=O)]",
    "aryl ether": "[$([OX2H0](c)[#6;!$(C=O)]),$([OX2H0]([CX4])C=C),o]",
    "cyclic ether": "[OX2H0;R;!$(O[#6,#16,#7]=O)]",
    "ether": "[OX2H0;!$(O[#6,#16,#7]=O)]",
    "nitrile": "[NX1]#C",
    "pyridine": "[$([nX2]),$([NX2]=[CX3])]",
    "aniline": "[NX3;$(Nc);!$(N[C,S]=O)]",
    "amine": "[NX3;H1,H2,H3;!$(N[#6,#16]=[O,S]);!$(N~O)]",
    "tertiary amine": "[NX3H0;!$(N[#6,#16]=[O,S]);!$(N~O)]",
    "sulfide": "[SX2;!$(S=*)]",
}
DONORS = {
    "water": "[OX2H2]",
    "acid": f"[OX2H;$(O{_CARBONYL}),$(OS=O)]",
    "chelated hydroxyl": "[OX2H;$(OCC[OX2H0,NX3]),$(Occ[OX2H0,Cl,$(C=O),$([NX3]~O)])]",
    "phenol": "[OX2H]c",
    "fluorinated hydroxyl": "[OX2H]CC(F)F",
    "secondary hydroxyl": "[OX2H][CX4;H0,H1]",
    "hydroxyl": "[OX2H]",
    "amide": "[#7X3;!H0;$([#7][#6,#16]=O),$(n)]",
    "aniline": "[NX3;!H0]c",
    "amine": "[NX3;!H0]",
    "haloform": "[CX4H1;$(C([F,Cl,Br])([F,Cl,Br])[F,Cl,Br,$(C([F,Cl,Br])[F,Cl,Br])])]",
    "halomethylene": "[$([CX4;!H0]([F,Cl,Br])[F,Cl,Br]),$([CH1](Cl)=C(Cl)Cl)]",
}
RING = "aromatic ring"  # an acceptor only in a molecule without a better one
_CARBON_DONORS = ("haloform", "halomethylene")  # likewise
CROWDED = "hydroxyl among others"  # as in a glycol, where some bonds stay within the molecule
_PLAIN_HYDROXYLS = ("hydroxyl", "secondary hydroxyl")
_TWICE = ("water",)


class Groups(NamedTuple):
    """The group of each of a molecule's sites."""

    acceptors: tuple[str, ...]
    donors: tuple[str, ...]


class Bonding(NamedTuple):
    """A molecule's association parameters, in cm³/mol and K."""

    acceptors: int
    donors: int
    kappa: float
    epsilon_dimer: float
    epsilon_chain: float
    bias: float


@functools.lru_cache(maxsize=4096)
def groups_of(smiles: str) -> Groups:
    """The sites of a structure.

    >>> groups_of("ClC(Cl)Cl")
    Groups(acceptors=(), donors=('haloform',))
    """
    from rdkit import Chem, rdBase

    with rdBase.BlockLogs():
        molecule = Chem.MolFromSmiles(smiles)
    if molecule is None:
        raise ParameterError(f"{smiles!r} is no valid SMILES")

    def found(patterns: Mapping[str, str]) -> list[str]:
        atoms: dict[int, str] = {}
        for group, pattern in patterns.items():
            for match in molecule.GetSubstructMatches(_query(pattern), uniquify=False):
                atoms.setdefault(match[0], group)
        return [group for group in atoms.values() for _ in range(1 + (group in _TWICE))]

    acceptors, donors = found(ACCEPTORS), found(DONORS)
    if not acceptors and molecule.HasSubstructMatch(_query("[a;!$(aF)]:[a;!$(aF)]")):
        acceptors = [RING]
    donors = [group for group in donors if group not in _CARBON_DONORS] or donors
    if len(acceptors) > 1:
        donors = [CROWDED if group in _PLAIN_HYDROXYLS else group for group in donors]
    return Groups(tuple(acceptors), tuple(donors))


@functools.cache
def _query(pattern: str) -> Any:
    from rdkit import Chem

    return Chem.MolFromSmarts(pattern)


def keys_of(groups: Groups) -> list[str]:
    """The entries of the table that a molecule uses."""
    keys = [f"{g} acceptor{end}" for g in groups.acceptors for end in ("", " energy")]
    keys += [f"{g} donor{end}" for g in groups.donors for end in ("", " energy", " gap")]
    return list(dict.fromkeys(keys))


def _mean(table: Strengths, names: list[str], *parts: str) -> tuple[float, ...]:
    """ln of the strength that so many sites need to bond as these do, and its mean ``parts``."""
    shares = [math.exp(table[name]) for name in names]
    total = sum(shares)
    means = (
        sum(share * table[f"{name} {part}"] for name, share in zip(names, shares, strict=True))
        for part in parts
    )
    return math.log(total / min(len(names), MAX_SITES)), *(mean / total for mean in means)


def bonding_of(groups: Groups, table: Strengths) -> Bonding:
    """The association parameters of a molecule with these sites."""
    acceptors, donors = (
        [f"{group} {role}" for group in own]
        for own, role in zip(groups, ("acceptor", "donor"), strict=True)
    )
    if not acceptors + donors:
        return Bonding(0, 0, 0.0, 0.0, 0.0, 0.0)
    giving = _mean(table, donors, "energy", "gap") if donors else ()
    A, acceptor_energy = _mean(table, acceptors, "energy") if acceptors else giving[:2]
    D, donor_energy, gap = giving or (A, acceptor_energy, 0.0)
    chain = max(donor_energy + acceptor_energy, _LEAST_ENERGY)
    dimer = max(chain - gap, _LEAST_ENERGY) if acceptors else chain
    counts = min(len(acceptors), MAX_SITES), min(len(donors), MAX_SITES)
    return Bonding(*counts, math.exp(D + A) / math.expm1(chain / T0), dimer, chain, 0.5 * (D - A))


def association_of(groups: Groups, table: Strengths) -> Association:
    """The record of a molecule with these sites."""
    own, values = bonding_of(groups, table), dict[str, Any]()
    if own.kappa:
        values = {
            "kappa_cm3_mol": float(f"{own.kappa:.6g}"),
            "epsilon_chain_K": round(own.epsilon_chain, 2),
        }
    if own.epsilon_dimer != own.epsilon_chain:
        values["epsilon_dimer_K"] = round(own.epsilon_dimer, 2)
    named = ", ".join(dict.fromkeys(groups.acceptors + groups.donors)) or "none"
    return Association(
        acceptor_sites=own.acceptors,
        donor_sites=own.donors,
        sources=(f"The default set's groups: {named}",),
        T_range_K=T_RANGE,
        **values,
    )


def cross_terms(
    donor: Groups, acceptor: Groups, gap: float, table: Strengths
) -> tuple[float, float, float, float]:
    """scale_a, scale_b, dimer_a and dimer_b of the bonds from one molecule to another.

    ``gap`` is the donor's εN - ε2. Cooperation needs a chain, so less of it shows with a molecule
    that only accepts; and an acid's closed pairs need another acid.
    """
    if not (donor.donors and acceptor.acceptors):
        return 0.0, 0.0, 0.0, 0.0
    bias = bonding_of(donor, table).bias - bonding_of(acceptor, table).bias
    scale_b = _KELVIN_PER_LN * bias
    if "acid" in donor.donors and "acid" not in acceptor.donors:
        undone = table["acid with others"]
    else:
        undone = 0.0 if acceptor.donors else table["chain with acceptors"]
    return bias - scale_b / T0, scale_b, 0.0, undone * gap
