"""Named sets, and users' files laid over them."""

import functools
import os
from pathlib import Path
from typing import TypeAlias

from rtpt_thermo._checks import near_match
from rtpt_thermo._database import database_folder
from rtpt_thermo._errors import ParameterError
from rtpt_thermo._files import PathLike
from rtpt_thermo.parameters._document import read_document
from rtpt_thermo.parameters._records import (
    DEFAULT,
    NEWEST_EDITION,
    Component,
    ParameterSet,
    reversed_key,
)

Parameters: TypeAlias = PathLike | ParameterSet


@functools.cache
def set_names() -> tuple[str, ...]:
    """The names of the shipped sets."""
    files = sorted(p.stem for p in database_folder().glob("*.json") if p.stem != "schema")
    return DEFAULT, *files


def edition_of(name: str) -> str:
    """The name under which a shipped set keeps its numbers in every later release."""
    return NEWEST_EDITION if name == DEFAULT else name


def load_set(parameters: Parameters) -> ParameterSet:
    """A named set, a file, or a set in memory, merged with its bases into one without a base."""
    return _load(parameters, Path(), ())


def _load(parameters: Parameters, folder: Path, children: tuple[Path, ...]) -> ParameterSet:
    if isinstance(parameters, ParameterSet):
        top = parameters.migrated()
    elif not isinstance(parameters, str | os.PathLike):
        raise ParameterError(f"parameters must be a set's name or a path, not {parameters!r}")
    elif parameters in set_names():
        return _named_set(edition_of(str(parameters)))
    else:
        path = folder / os.path.expanduser(parameters)
        if not os.path.exists(path):
            role = f"the base of {children[-1].name}, " if children else ""
            raise ParameterError(
                f"{role}{os.fspath(parameters)!r} is neither a file nor a parameter set "
                f"({', '.join(set_names())}){near_match(path.name, set_names())}"
            )
        if path.resolve() in children:
            raise ParameterError(f"{path} is its own base, directly or through other files")
        top, folder, children = read_document(path), path.parent, (*children, path.resolve())
    return top if top.base is None else lay_over(top, _load(top.base, folder, children))


@functools.cache
def _named_set(name: str) -> ParameterSet:
    return load_set(database_folder() / f"{name}.json")


def lay_over(top: ParameterSet, base: ParameterSet) -> ParameterSet:
    """``base``, with each pair and each part of a component that ``top`` gives replaced."""
    if top.contact_value not in (None, base.contact_value):
        base = _without_bonds(base)
    components = dict(base.components)
    rebonded = set()
    for CAS, given in top.components.items():
        before = components.get(CAS, Component())
        components[CAS] = before.updated(given)
        if components[CAS].bonding() != before.bonding():
            rebonded.add(CAS)
            mapped = {"tpt1_association": given.tpt1_association}  # the base's no longer follows
            components[CAS] = components[CAS].model_copy(update=mapped)

    exponent = top.combinatorial_exponent
    if exponent is None:
        exponent = base.combinatorial_exponent
    elif exponent != base.combinatorial_exponent:
        rebonded.update(components)
    replaced = set(map(reversed_key, top.pairs))
    pairs = {
        key: pair.outdated() if rebonded.intersection(key.split()) else pair
        for key, pair in base.pairs.items()
        if key not in replaced
    }
    rules = {k: v for k, v in base.family_pairs.items() if reversed_key(k) not in top.family_pairs}
    turned = set(map(reversed_key, top.excess_volumes))
    volumes = {key: record for key, record in base.excess_volumes.items() if key not in turned}
    return top.model_copy(
        update={
            "base": None,
            "library": top.library or base.library,
            "contact_value": top.contact_value or base.contact_value,
            "combinatorial_exponent": exponent,
            "components": components,
            "pairs": pairs | top.pairs,
            "excess_volumes": volumes | top.excess_volumes,
            "families": base.families | top.families,
            "family_pairs": rules | top.family_pairs,
        }
    )


def _without_bonds(base: ParameterSet) -> ParameterSet:
    """What holds with any contact value: pure-component data, and which compounds are inert."""
    components = {CAS: component.without_bonds() for CAS, component in base.components.items()}
    families = {name: f for name, f in base.families.items() if not f.association.has_sites}
    return base.model_copy(
        update={"components": components, "families": families, "pairs": {}, "family_pairs": {}}
    )
