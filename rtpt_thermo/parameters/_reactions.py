"""The pairs that react or ionize, which the model cannot describe. The lists are model-labelled."""

import itertools
from collections.abc import Sequence

from rtpt_thermo._errors import InputError
from rtpt_thermo.parameters._estimates import Compound
from rtpt_thermo.parameters._substructures import count_atoms

_WATER = "7732-18-5"
_ACID_FAMILIES = ("acid", "an acid")  # in a record, and as the first edition classifies one
_WEAK_BASE = "In water it is partly ionized, most of all when dilute; the model has no ions."
_IN_WATER = {
    "7782-50-5": "In water it partly hydrolyzes, so more dissolves than this, above all at a low "
    "pressure or a high pH.",  # Cl2
    "7446-09-5": "In water it partly forms bisulfite, so more dissolves than this, above all at a "
    "low pressure or a high pH.",  # SO2
    "10028-15-6": "In water it decomposes within minutes to hours.",  # O3
    "7664-41-7": _WEAK_BASE,  # NH3
    "74-89-5": _WEAK_BASE,  # methylamine
    "124-40-3": _WEAK_BASE,  # dimethylamine
    "75-50-3": _WEAK_BASE,  # trimethylamine
    "75-04-7": _WEAK_BASE,  # ethylamine
}
_SOUR = ("124-38-9", "7783-06-4", "463-58-1", "7446-09-5", "7782-50-5")  # CO2 H2S COS SO2 Cl2
_BASES = ("[NX3;!$(N~[O,a]);!$(N[#6,#16]=[O,S])]", "[NX2]=C[NX3]")  # amines, ammonia; amidines
_MILD_BASES = ("[NX3;$(Na);!$(N~O);!$(N[#6,#16]=[O,S])]", "[nX2]")  # anilines; pyridines, azoles


def _is_acid(compound: Compound) -> bool:
    return bool(compound.dimer) or compound.family in _ACID_FAMILIES


def _is_base(compound: Compound, patterns: tuple[str, ...] = _BASES) -> bool:
    try:
        return bool(count_atoms(compound, patterns).any())
    except InputError:  # a compound of a user's file, whose structure is unknown
        return compound.family == "amine"


def reacts(first: Compound, second: Compound) -> bool:
    """Whether one is a sour gas or an acid, and the other a base. An acid needs only a mild one."""
    return any(
        ((a.CAS in _SOUR or _is_acid(a)) and _is_base(b))
        or (_is_acid(a) and _is_base(b, _MILD_BASES))
        for a, b in ((first, second), (second, first))
    )


def reaction_doubt(first: Compound, second: Compound) -> str:
    """The ``doubt`` of a pair that reacts, or in which a gas dissociates; or nothing."""
    if reacts(first, second):
        if not (_is_base(first) or _is_base(second)):
            return "They react in part to a salt, above all in water; the model has no ions."
        if _is_acid(first) or _is_acid(second):
            return "They react to a salt; the model has no ions, so both are far too volatile."
        return "They react; the model has only the physical solubility, which can be far smaller."
    if _WATER in (first.CAS, second.CAS):
        return _IN_WATER.get(first.CAS) or _IN_WATER.get(second.CAS, "")
    return ""


def missing_chemistry(compounds: Sequence[Compound]) -> list[str]:
    """A sentence on each pair that reacts, and on each acid whose vapor has no dimers.

    The slight ionization of a base in water is left to the pair's record.
    """
    return [
        f"{first.name} + {second.name}: {doubt}"
        for first, second in itertools.combinations(compounds, 2)
        if (doubt := reaction_doubt(first, second)) not in ("", _WEAK_BASE)
    ] + [
        f"{compound.name}: It has no dimer record, so its vapor lacks an acid's dimers."
        for compound in compounds
        if _is_acid(compound) and not compound.dimer
    ]
