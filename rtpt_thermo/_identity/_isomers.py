"""Names that leave the isomer open, such as xylene, which ``chemicals`` gives to any one."""

import functools
import re

from rtpt_thermo._identity._compounds import Entry, ambiguous, common_compounds

_LOCANT = re.compile(r"(?<![a-z\d])(\d+'?(,\d+'?)*|[omp]|ortho|meta|para|alpha|beta|gamma|delta)-")
_GEOMETRY = re.compile(r"\b(cis|trans)-|\(\d?[ez]\)-")
# Custom gives these to one isomer, the one that chemicals has. Model-labelled.
_CUSTOMARY = {
    *("dioxane", "propyleneglycol", "butadiene", "cymene", "propanone"),
    *("phenethylalcohol", "phenylethylalcohol", "isoamylalcohol", "butyrolactone", "stilbene"),
    *("trimethylenediamine", "ethylidenedichloride", "piperylene", "terpineol", "tdi"),
    *("dimethylaniline", "dimethylphenylamine", "ethylphenylamine", "isobutanethiol", "cymol"),
    *("methylacrylicacid", "methylacrylonitrile"),
    *("phthaloylchloride", "phthalaldehyde", "hydroxymethylbenzene", "chloromethylbenzene"),
    *("bromomethylbenzene", "butylcarbinol", "decahydronaphthalene", "perhydronaphthalene"),
}


def _squeezed(name: str) -> str:
    return re.sub(r"[-\s]", "", name.lower())


def _is_named(entry: Entry, name: str, *omitted: re.Pattern[str]) -> bool:
    """Whether a name of the compound is ``name``, once the prefixes are left out."""
    for synonym in entry.synonyms:
        if "-" in synonym:
            synonym = synonym.lower()
            for prefix in omitted:
                synonym = prefix.sub("", synonym)
        if _squeezed(synonym) == name:
            return True
    return False


@functools.cache
def _by_own_name() -> dict[str, Entry]:
    return {_squeezed(e.common_name): e for group in common_compounds().values() for e in group}


def prefer_own_name(ID: str, found: Entry) -> Entry:
    """The compound whose own name this is but for spaces: methylacetate is no propionic acid."""
    name = _squeezed(ID)
    owner = _by_own_name().get(name) or found
    is_own = name in map(_squeezed, (found.common_name, found.iupac_name))
    return found if is_own or owner.InChI_key[:14] == found.InChI_key[:14] else owner


def with_any_locants(name: str, *, or_isomers: bool = False) -> list[Entry]:
    """The common compounds of this name but for locants; ``or_isomers`` adds all their isomers."""
    name, found = _squeezed(name), []
    for entries in common_compounds().values():
        named = [entry for entry in entries if _is_named(entry, name, _GEOMETRY, _LOCANT)]
        found += named + [e for e in entries if named and or_isomers and e not in named]
    return found


def refuse_open_isomer(ID: str, found: Entry) -> None:
    """Refuse a name that, with locants or cis and trans, names several common isomers."""
    name = _squeezed(ID)
    if name in _CUSTOMARY or name in map(_squeezed, (found.common_name, found.iupac_name)):
        return
    others = [e for e in common_compounds().get(found.formula, []) if e.InChI != found.InChI]
    if "/b" in found.InChI and name.endswith("ene") and _is_named(found, name, _GEOMETRY):
        twins = [e for e in others if "/b" in e.InChI and _is_named(e, name, _GEOMETRY)]
        if twins:
            raise ambiguous(ID, [found, *twins])
    others = [e for e in others if e.InChI_key[:14] != found.InChI_key[:14]]
    rivals = [entry for entry in others if _is_named(entry, name, _GEOMETRY, _LOCANT)]
    is_placed = _LOCANT.search(ID.lower()) or re.search(r"(?i)\bn-", ID)
    if rivals and not is_placed and not _is_normal(found, name):
        raise ambiguous(ID, [found, *rivals])


def _is_normal(found: Entry, name: str) -> bool:
    """Whether it is the n- isomer or the 1- isomer of a chain, as butanol is taken to be."""
    names = set(map(_squeezed, found.synonyms))
    return f"n{name}" in names or (f"1{name}" in names and "1" not in found.smiles)
