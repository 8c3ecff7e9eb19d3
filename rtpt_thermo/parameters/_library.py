"""The thousands of records behind a shipped set, each parsed only when it is asked for.

A library is a folder of ``parameter_db``. Its ``components.json``, ``pairs.json`` and
``excess_volumes.json`` are the parts of a parameter file of those names, one record on each line.
"""

import functools
import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Generic, Protocol, TypeVar

from rtpt_thermo._database import database_folder
from rtpt_thermo._errors import ParameterError
from rtpt_thermo.parameters._fields import Record
from rtpt_thermo.parameters._records import (
    Component,
    Compressibility,
    ExcessVolume,
    Pair,
    ParameterSet,
    pair_in,
)

if TYPE_CHECKING:
    from rtpt_thermo.parameters._estimates import Compound

_Record = TypeVar("_Record", bound=Record)


class Predictor(Protocol):
    """Fills in what a library lacks. It needs the model itself, so it comes from above."""

    def component(self, CAS: str, given: Component) -> Component:
        """``given``, with every part that the model needs."""

    def pair(self, first: "Compound", second: "Compound", parameters: ParameterSet) -> Pair | None:
        """An estimated record, or None if a compound's structure is unknown."""


class VolumePredictor(Protocol):
    """The same for volumes. It stands apart because it is far quicker to load."""

    def compressibility(self, liquid: "Compound") -> Compressibility:
        """An estimated record."""

    def excess_volumes(self, pairs: Sequence[tuple["Compound", "Compound"]]) -> list[ExcessVolume]:
        """An estimated record for each pair of liquids."""


class _Lines(Mapping[str, _Record], Generic[_Record]):
    def __init__(self, path: Path, kind: type[_Record]) -> None:
        lines = path.read_text(encoding="utf-8").splitlines()[1:-1]
        self._texts = dict(line[1:].rstrip(",").split('": ', 1) for line in lines)
        self._kind, self._parsed = kind, dict[str, _Record]()

    def __getitem__(self, key: str) -> _Record:
        if key not in self._parsed:
            self._parsed[key] = self._kind.model_validate(json.loads(self._texts[key]))
        return self._parsed[key]

    def __contains__(self, key: object) -> bool:
        return key in self._texts

    def __iter__(self) -> Iterator[str]:
        return iter(self._texts)

    def __len__(self) -> int:
        return len(self._texts)


def library_text(records: Mapping[str, Record]) -> str:
    """A library's file of these records."""
    dumped = ((key, r.model_dump(mode="json", exclude_defaults=True)) for key, r in records.items())
    compact = functools.partial(json.dumps, ensure_ascii=False, separators=(",", ":"))
    return "{\n" + ",\n".join(f'"{key}": {compact(values)}' for key, values in dumped) + "\n}\n"


class Library:
    """The records of one folder, and the predictor of all others."""

    make_predictor: Callable[[Path], Predictor]  # set once, by the package's ``__init__``
    make_volume_predictor: Callable[[Path], VolumePredictor]  # likewise

    def __init__(self, name: str) -> None:
        self.folder = database_folder() / name
        if not (self.folder / "components.json").is_file():
            raise ParameterError(f"there is no library named {name!r}; give a base instead")
        header = json.loads((database_folder() / f"{name}.json").read_text(encoding="utf-8"))
        self._settings = header["contact_value"], header["combinatorial_exponent"]
        self.components = _Lines(self.folder / "components.json", Component)

    @functools.cached_property
    def pairs(self) -> Mapping[str, Pair]:
        return _Lines(self.folder / "pairs.json", Pair)

    @functools.cached_property
    def predictor(self) -> Predictor:
        return Library.make_predictor(self.folder)

    @functools.cached_property
    def has_volumes(self) -> bool:
        """Whether it has excess volumes, and estimates them and compressibilities."""
        return (self.folder / "excess_volumes.json").is_file()

    @functools.cached_property
    def excess_volumes(self) -> Mapping[str, ExcessVolume]:
        return _Lines(self.folder / "excess_volumes.json", ExcessVolume) if self.has_volumes else {}

    @functools.cached_property
    def volume_predictor(self) -> VolumePredictor:
        return Library.make_volume_predictor(self.folder)

    def component(self, parameters: ParameterSet, CAS: str) -> Component:
        """The library's record, under the parts that the set itself gives."""
        record = self.components.get(CAS, Component())
        if parameters.contact_value != self._settings[0]:
            record = record.without_bonds()
        return record.updated(parameters.components.get(CAS, Component()))

    def pair(self, parameters: ParameterSet, CAS_i: str, CAS_j: str) -> Pair | None:
        """The library's record, which is an estimate if the set has changed what it rests on."""
        pair = pair_in(self.pairs, CAS_i, CAS_j)
        if pair is None or parameters.contact_value != self._settings[0]:
            return None
        rebonded = any(
            self.component(parameters, CAS).bonding() != self.components[CAS].bonding()
            for CAS in (CAS_i, CAS_j)
            if CAS in parameters.components
        )
        changed = rebonded or parameters.combinatorial_exponent != self._settings[1]
        return pair.outdated() if changed else pair


@functools.cache
def library_named(name: str) -> Library:
    """The library in the folder of this name."""
    return Library(name)


def recorded_CASs(parameters: ParameterSet) -> list[str]:
    """Every compound that a set or its library has a record of."""
    shelved = library_named(parameters.library).components if parameters.library else ()
    return list(dict.fromkeys([*shelved, *parameters.components]))


def component_of(parameters: ParameterSet, CAS: str) -> Component:
    """What a set and its library record of a compound, which may be nothing."""
    if parameters.library:
        return library_named(parameters.library).component(parameters, CAS)
    return parameters.components.get(CAS, Component())


def pair_of(parameters: ParameterSet, CAS_i: str, CAS_j: str) -> Pair | None:
    """The record of two components in a set or its library, turned to this order."""
    own = parameters.pair(CAS_i, CAS_j)
    if own or not parameters.library:
        return own
    return library_named(parameters.library).pair(parameters, CAS_i, CAS_j)


def in_full(parameters: ParameterSet) -> ParameterSet:
    """A set with all the records of its library in it. That takes a second."""
    if not parameters.library:
        return parameters
    library = library_named(parameters.library)
    keys = [key for key in library.pairs if not parameters.pair(*key.split())]
    found = {key: pair for key in keys if (pair := pair_of(parameters, *key.split()))}
    components = {CAS: component_of(parameters, CAS) for CAS in recorded_CASs(parameters)}
    own = parameters.excess_volumes
    volumes = {k: v for k, v in library.excess_volumes.items() if not pair_in(own, *k.split())}
    parts = {"pairs": found | parameters.pairs, "excess_volumes": volumes | own}
    return parameters.model_copy(update={"components": components, **parts})
