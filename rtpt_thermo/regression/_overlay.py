"""A fit's parameters as a set laid over a base, in memory and in a file."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from rtpt_thermo._files import PathLike, check_writable
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._document import read_document, write_document
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import (
    FORMAT_VERSION,
    Component,
    Pair,
    ParameterSet,
    reversed_key,
)
from rtpt_thermo.parameters._sets import Parameters, edition_of, lay_over, load_set, set_names


def over(parameters: Parameters) -> ParameterSet:
    """A set in memory that equals ``parameters``, whatever the working folder becomes."""
    load_set(parameters)  # refuses a wrong name or a broken file before any work
    if not isinstance(parameters, ParameterSet):
        return ParameterSet(format_version=FORMAT_VERSION, base=_located(parameters, Path()))
    parameters = parameters.migrated()
    if parameters.base is None:
        return parameters
    return parameters.model_copy(update={"base": _located(parameters.base, Path())})


def _located(base: PathLike, folder: Path) -> str:
    if base in set_names():
        return edition_of(str(base))
    return str((folder / Path(base).expanduser()).resolve())


def whole_of(parameters: ParameterSet) -> ParameterSet:
    """``load_set``, without laying an empty set over the thousand pairs of a base."""
    empty = parameters.model_fields_set == {"format_version", "base"}
    return load_set(parameters.base if empty and parameters.base else parameters)


def amended(
    below: ParameterSet,
    *,
    components: Mapping[str, Component] = {},
    pairs: Mapping[str, Pair] = {},
    **settings: object,
) -> ParameterSet:
    """``below`` with these records in place of its own, over the same base."""
    changes = {"components": dict(components), "pairs": dict(pairs), **settings}
    top = ParameterSet(format_version=FORMAT_VERSION, base="").model_copy(update=changes)
    return _merged(top, below)


def _merged(top: ParameterSet, below: ParameterSet) -> ParameterSet:
    beneath = load_set(below.base) if below.base else below
    settings = {
        key: getattr(beneath if getattr(below, key) is None else below, key)
        for key in ("contact_value", "combinatorial_exponent")
    }
    return lay_over(top, below.model_copy(update=settings)).model_copy(update={"base": below.base})


def pinned(parameters: ParameterSet, mixtures: Iterable[Mixture]) -> ParameterSet:
    """``parameters`` with every record of these mixtures, which a new base then cannot change."""
    components, pairs = dict(parameters.components), dict(parameters.pairs)
    for mixture in mixtures:
        records = mixture.records()
        for CAS, component in records.components.items():
            own_mapping = components.get(CAS, Component()).tpt1_association
            components[CAS] = component.model_copy(update={"tpt1_association": own_mapping})
        pairs |= {k: pair for k, pair in records.pairs.items() if reversed_key(k) not in pairs}
    return amended(parameters).model_copy(update={"components": components, "pairs": pairs})


def sources_of(sets: Sequence[MeasuredSet]) -> tuple[str, ...]:
    """What a record fitted to these sets cites."""
    return tuple(dict.fromkeys(measured.source or measured.label for measured in sets))


def save(parameters: ParameterSet, path: PathLike, *, overwrite: bool) -> None:
    """Write a file that finds its base from its own folder.

    A file that replaces one of its bases takes in the records of that base.
    """
    target, parameters = check_writable(path, overwrite=overwrite), parameters.migrated()
    while target.resolve() in _base_files(parameters):
        parameters = _merged(parameters, _read_located(Path(str(parameters.base))))
    if parameters.base is not None and parameters.base not in set_names():
        base = _relative(Path(parameters.base), target.parent.resolve())
        parameters = parameters.model_copy(update={"base": base})
    write_document(parameters, path, overwrite=overwrite)


def _read_located(path: Path) -> ParameterSet:
    found = read_document(path)
    return found.model_copy(update={"base": found.base and _located(found.base, path.parent)})


def _base_files(parameters: ParameterSet) -> list[Path]:
    files: list[Path] = []
    while parameters.base not in (None, *set_names(), *map(str, files)):
        files.append(Path(str(parameters.base)))
        parameters = _read_located(files[-1])
    return files


def shipped_base(parameters: ParameterSet) -> str | None:
    """The shipped set at the bottom of a chain of files, if there is one."""
    files = _base_files(parameters)
    return _read_located(files[-1]).base if files else parameters.base


def _relative(base: Path, folder: Path) -> str:
    if base.anchor != folder.anchor:  # another drive
        return base.as_posix()
    relative = Path(os.path.relpath(base, folder)).as_posix()
    return f"./{relative}" if relative in set_names() or relative[0] == "~" else relative
