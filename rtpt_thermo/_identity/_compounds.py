"""The compounds in ``chemicals``, and the choice among several."""

import functools
import importlib.util
import sys
from collections import Counter
from collections.abc import Iterable
from typing import Any, TypeAlias

from chemicals import identifiers
from chemicals.elements import atoms_to_Hill
from chemicals.identifiers import CAS_to_int, dippr_compounds

from rtpt_thermo._errors import InputError

Entry: TypeAlias = Any  # chemicals' ChemicalMetadata
_MOST_LISTED = 8


class UnclearNameError(InputError):
    """The name means something, but no single compound."""


def _identifiers() -> Any:
    # Importing BioSTEAM replaces chemicals' database with one that behaves otherwise.
    return _untouched_identifiers() if "thermosteam" in sys.modules else identifiers


@functools.cache
def _untouched_identifiers() -> Any:
    module = importlib.util.module_from_spec(identifiers.__spec__)
    identifiers.__spec__.loader.exec_module(module)
    return module


def get_pubchem_db() -> Any:
    """The database of ``chemicals``, as it ships."""
    return _identifiers().get_pubchem_db()


def search(ID: str) -> Entry | None:
    """What ``chemicals`` takes ``ID`` for."""
    try:
        return _identifiers().search_chemical(ID) or None
    except ValueError:
        return None


@functools.cache
def common_compounds() -> dict[str, list[Entry]]:
    """The compounds of industry, which are those on DIPPR's list, by formula."""
    database, by_formula = get_pubchem_db(), dict[str, list[Entry]]()
    for number in sorted(CAS_to_int(CAS) for CAS in dippr_compounds() if CAS):
        if entry := database.search_CAS(number, autoload=False):
            by_formula.setdefault(entry.formula, []).append(entry)
    return by_formula


def isomers(atoms: Counter[str]) -> Iterable[list[Entry]]:
    """The common compounds of this composition; then all of them, which takes seconds to load."""
    formula = atoms_to_Hill(atoms)
    yield common_compounds().get(formula, [])
    yield sorted((e for e in get_pubchem_db() if e.formula == formula), key=lambda e: e.CAS)


def the_one(ID: str, entries: list[Entry]) -> Entry:
    """The only compound among ``entries``; mirror images count as their racemate."""
    distinct = list({e.InChI_key or e.CAS: e for e in reversed(entries)}.values())[::-1]
    if len({e.InChI.split("/t")[0] for e in distinct}) == 1:
        flat = [e for e in distinct if "/t" not in e.InChI]
        distinct = flat or distinct
    if len(distinct) > 1:
        raise ambiguous(ID, distinct)
    return distinct[0]


def ambiguous(ID: str, candidates: Iterable[Entry]) -> UnclearNameError:
    """The refusal of a name that fits several compounds."""
    return UnclearNameError(f"{ID!r} is ambiguous; name one of: {listed(candidates)}")


def listed(entries: Iterable[Entry]) -> str:
    """Names with their CAS numbers, for a message."""
    names = [f"{entry.common_name} ({entry.CASs})" for entry in entries]
    if len(names) > _MOST_LISTED + 1:
        names[_MOST_LISTED:] = [f"and {len(names) - _MOST_LISTED} more"]
    return "; ".join(names)
