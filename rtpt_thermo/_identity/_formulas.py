"""From a molecular formula, a structural formula or SMILES to a compound."""

import re
from collections import Counter

from chemicals.elements import nested_formula_parser, periodic_table

from rtpt_thermo._identity._compounds import Entry, UnclearNameError, isomers, search, the_one
from rtpt_thermo._identity._condensed import SYMBOLS, StructuralFormula, read_structural_formula
from rtpt_thermo._identity._molecule import Molecule, read_smiles

_LONGEST = 200
_TERM = r"([A-Z][a-z]?)([1-9]\d*)?"
_ELEMENTS = {element.symbol for element in periodic_table}
# These read as SMILES too.
_FORMULA_FIRST = ("CO", "CS", "NO", "CNO", "COS", "OCS")
# Their other isomers on DIPPR's list are never meant.
_CUSTOMARY = {
    "C2H6O2": "107-21-1",
    "C4H10O3": "111-46-6",
    "C6H5NO2": "98-95-3",
    "C7H6O2": "65-85-0",
    "C8H8": "100-42-5",
}
_ALKYL_LOCANT = re.compile(r"(?i)^([12])-(?=C3H7|C4H9|(Pr|Bu)(OH|Cl|Br|NH2)$)")
_SYMBOL_BY_LOWER_CASE = {symbol.lower(): symbol for symbol in SYMBOLS}
_ANY_CASE = re.compile(
    r"(?P<prefix>(?:iso|sec|tert|neo|cyclo|[nistc])(?:-(?=c\d)|-?(?=pr|bu))|^n(?=c\d))"
    rf"|{'|'.join(_SYMBOL_BY_LOWER_CASE)}"
)


def from_formula(ID: str) -> Entry | None:
    """The compound that ``ID`` spells, or None if it is not a formula."""
    text = ID.replace(" ", "")
    text = _ALKYL_LOCANT.sub(lambda locant: "n-" if locant[1] == "1" else "s-", text)
    if len(text) > _LONGEST or text in _ELEMENTS or re.fullmatch(r"(?i)n?-?C\d+", text):
        return None
    if text in _FORMULA_FIRST:
        return search(text)
    if found := _as_written(ID, text):
        return found
    recased = _ANY_CASE.sub(lambda m: m["prefix"] or _SYMBOL_BY_LOWER_CASE[m[0]], text.lower())
    # Without a count or a group's symbol, a short word is too easily read as elements.
    if recased != text and re.search(r"\d|Me|Et|Pr|Bu|Ph|COOH", recased):
        formula = read_structural_formula(recased)
        if formula and (found := _as_written(ID, recased, in_any_case=True)):
            return found
    formula = read_structural_formula(text)
    if formula and formula.atoms["C"] and re.search(r"\d", text):
        raise UnclearNameError(
            f"no compound in chemicals has the formula {ID!r}; give a name or a CAS number"
        )
    return None


def is_formula(ID: str) -> bool:
    """Whether ``ID`` is an organic formula in some letter case, and so no name."""
    return bool(re.fullmatch(r"(?i)(?=.*c\d*h\d)(cl|br|[chonsf\d() =-])+", ID))


def _as_written(ID: str, text: str, *, in_any_case: bool = False) -> Entry | None:
    atoms = _composition(text)
    symbols = [symbol for symbol, _ in re.findall(_TERM, text)]
    is_bare = text.isalnum() and len(set(symbols)) == len(symbols)
    molecule = None if in_any_case else read_smiles(text)
    if molecule and (found := search(f"smiles={text}")):
        return found
    if molecule and not (atoms and is_bare):
        return _with_structure(ID, molecule)
    formula = read_structural_formula(text)
    has_shorthand = bool(formula and formula.atoms != atoms)
    if formula and formula.atoms["C"] and (has_shorthand or not is_bare):
        return _spelled(ID, formula)
    if atoms and "C" in atoms:
        return search(_CUSTOMARY[text]) if text in _CUSTOMARY else _with_composition(ID, atoms)
    if atoms and (found := search(text)) and _composition(found.formula) == atoms:
        return found
    return None


def _composition(text: str) -> Counter[str] | None:
    is_well_formed = re.fullmatch(rf"({_TERM}|\((?=[A-Z])|\)([1-9]\d*)?)+", text)
    depths = [text[:end].count("(") - text[:end].count(")") for end in range(len(text) + 1)]
    if not is_well_formed or min(depths) < 0 or depths[-1]:
        return None
    if not _ELEMENTS.issuperset(symbol for symbol, _ in re.findall(_TERM, text)):
        return None
    return Counter(nested_formula_parser(text))


def _with_composition(ID: str, atoms: Counter[str]) -> Entry | None:
    return next((the_one(ID, entries) for entries in isomers(atoms) if entries), None)


def _with_structure(ID: str, molecule: Molecule) -> Entry | None:
    for entries in isomers(molecule.atoms()):
        if alike := [e for e in entries if (m := read_smiles(e.smiles)) and m.is_like(molecule)]:
            if re.search(r"[@/\\+]|\[\d", ID):
                break  # the comparison sees no stereochemistry, charges or isotopes
            return the_one(ID, _unlabelled(alike))
    return None


def _spelled(ID: str, formula: StructuralFormula) -> Entry | None:
    for ring in (False, True):
        for entries in isomers(formula.atoms):
            fits = formula.fitting([read_smiles(e.smiles) for e in entries], ring=ring)
            if fitting := [entry for entry, fit in zip(entries, fits, strict=True) if fit]:
                return the_one(ID, _unlabelled(fitting))
    return None


def _unlabelled(entries: list[Entry]) -> list[Entry]:
    """Without the isotopic variants, if any other is left."""
    return [entry for entry in entries if "/i" not in entry.InChI] or entries
