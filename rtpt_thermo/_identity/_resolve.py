"""The order in which a name is tried, and the refusal of one that nothing knows."""

import functools
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from rtpt_thermo._checks import near_match
from rtpt_thermo._errors import InputError
from rtpt_thermo._identity._abbreviations import from_table
from rtpt_thermo._identity._compounds import (
    Entry,
    UnclearNameError,
    ambiguous,
    get_pubchem_db,
    listed,
    search,
)
from rtpt_thermo._identity._formulas import from_formula, is_formula
from rtpt_thermo._identity._isomers import prefer_own_name, refuse_open_isomer, with_any_locants
from rtpt_thermo._identity._mixtures import (
    refuse_known_mixture,
    refuse_mixture,
    refuse_mixture_number,
)

_CAS = re.compile(r"\d+-\d\d-\d", re.ASCII)
_LABELLED = re.compile(r"(?i)(inchi|inchikey|pubchem|smiles)=")
_WITH_ALIAS = re.compile(r"(.{1,200}?) ?\(([^()]*[^() ] *)\)")
_CATION = re.compile(r"(?i)(azol|idin|ammon|phosphon|sulfon|olin)ium\b|^\[\w+\+?\] ?\[\w+-?\]$")
_SMILES = re.compile(
    r"(smiles[=:])?(?=.*[Cc].*[Cc])(Cl|Br|[CNOSFIcnos1-9()=#@/\\]|\[\w*[@H+-]*\]){4,}"
)
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))


class Identity(NamedTuple):
    """A compound as ``chemicals`` knows it."""

    CAS: str
    name: str
    smiles: str


def identify(ID: str, suggestions: Iterable[str] = ()) -> Identity:
    """The compound with this name, abbreviation, formula, SMILES, InChI or CAS number.

    What fits several compounds is refused with them. For an unknown name the error offers the
    nearest of ``suggestions``, or else of the compounds in ``chemicals``.
    """
    if not isinstance(ID, str) or not ID.strip():
        raise InputError(f"a component must be a name or a CAS number, not {ID!r}")
    found = _find(ID.strip())
    if found is None:
        if _CATION.search(ID):
            raise InputError(f"{ID!r} is a salt or an ionic liquid, and the model has no ions")
        if _SMILES.fullmatch(ID.strip()):
            raise InputError(
                f"unknown component {ID!r}; if it is a structure that chemicals lacks, give it "
                "with a vapor pressure in a parameter file (see docs/parameters.md)"
            )
        hint = near_match(ID, suggestions) or near_match(ID, _common_names())
        raise InputError(f"unknown component {ID!r}{hint}")
    return Identity(found.CASs, found.common_name, found.smiles)


@functools.lru_cache(maxsize=1024)
def _find(typed: str) -> Entry | None:
    # Subscripts become digits.
    ID = " ".join(unicodedata.normalize("NFKC", typed).translate(_DASHES).split())
    if _LABELLED.match(ID):
        return search(ID)
    if _CAS.fullmatch(ID):
        if found := search(ID):
            refuse_mixture_number(ID, found)
        return found
    if ID.isdigit():  # chemicals would take it for an atomic number
        return None
    refuse_known_mixture(ID)
    return from_table(ID) or from_formula(ID) or _from_name(ID, typed)


def _from_name(ID: str, typed: str) -> Entry | None:
    found = None if is_formula(ID) else _synonym_of(typed) or _synonym_of(ID)
    refuse_mixture(ID, found)
    if found:
        found = prefer_own_name(ID, found)
        _refuse_code(ID, found)
        refuse_open_isomer(ID, found)
        return found
    if parts := _WITH_ALIAS.fullmatch(ID):  # tetrahydrofuran (THF)
        first, second = _find(parts[1]), _find(parts[2].strip())
        if first and second and first.CAS == second.CAS:
            return first
    if len(candidates := with_any_locants(ID)) > 1:
        raise ambiguous(ID, candidates)
    return search(f"smiles={ID}")  # with a valence that we do not read, as in perchloric acid


def _synonym_of(name: str) -> Entry | None:
    # Given capitals, chemicals tries the name as a formula, and answers with any isomer.
    if re.fullmatch(r"[A-Z][a-z]?", name) or re.fullmatch(r"[\w()]+[-+]\d?|[DT]2\w*", name):
        return search(name) or search(name.lower())
    # In one word, chemicals reads some esters as acids: isopropylformate as isobutyric acid.
    ester = re.fullmatch(r"([a-z]+yl)(formate|acetate)", name.lower())
    if ester and (found := search(" ".join(ester.groups()))):
        return found
    return get_pubchem_db().search_name(name, autoload=False) or search(name.lower())


def _refuse_code(ID: str, found: Entry) -> None:
    """Refuse a few letters that abbreviate none of the compound's names, as a database's code."""
    letters = ID.lower()
    if not re.fullmatch("[a-z]{2,3}", letters) or letters == found.formula.lower():
        return
    if found.common_name.lower().startswith(letters):
        return
    spelled_out = re.compile(rf"(?![^a-z]*{letters})[^a-z]*" + ".*".join(letters))
    if not any(len(name) > 4 and spelled_out.match(name.lower()) for name in found.synonyms):
        raise UnclearNameError(
            f"{ID!r} is no usual abbreviation; give the name, also if you mean {listed([found])}"
        )


def _common_names() -> list[str]:
    from chemicals.critical import critical_data_PSRKR4

    return [name.lower() for name in critical_data_PSRKR4["Chemical"]]
