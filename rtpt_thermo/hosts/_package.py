"""One parameter set, served for whichever of a host's chemicals are present."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from rtpt_thermo._arrays import Integers, Records
from rtpt_thermo._errors import InputError
from rtpt_thermo.activity._model import RTPT
from rtpt_thermo.parameters._layout import COMPONENT, PAIR
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import ParameterSet
from rtpt_thermo.phases._system import System
from rtpt_thermo.phases._virial import VIRIAL, pack_virials

Chemical = Any  # of thermosteam
_ROOM_T = 298.15


class Subset(NamedTuple):
    """The packed parameters of the modeled chemicals in a list, and their places in it."""

    components: Records
    pairs: Records
    virials: Records
    places: Integers


class Package:
    """A parameter set and a vapor model, for all chemicals but those left ideal."""

    def __init__(
        self, records: ParameterSet, vapor: str, strict: bool, ideal_CASs: Iterable[str]
    ) -> None:
        self._records, self._vapor, self._strict = records, vapor, strict
        self._ideal_CASs = frozenset(ideal_CASs)
        self._mixtures: dict[tuple[str, ...], Mixture] = {}
        self._subsets: dict[tuple[str | None, ...], Subset] = {}
        self._systems: dict[tuple[str, ...], System] = {}
        self._announced: list[set[str]] = []

    def covers(self, chemical: Chemical) -> bool:
        """Whether the model applies to a chemical."""
        return not chemical.locked_state and chemical.CAS not in self._ideal_CASs

    def is_gas(self, chemical: Chemical) -> bool:
        """Whether a chemical is locked to the vapor, is a gas of the set, or is left ideal and
        boils in a room."""
        if chemical.locked_state:
            return bool(chemical.locked_state == "g")
        if self.covers(chemical):
            return self.system([chemical]).has_gases
        return (chemical.Tb or _ROOM_T) < _ROOM_T

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"_systems": {}} | state)  # the first release had none

    def system(self, chemicals: Sequence[Chemical]) -> System:
        """The liquid and the vapor of these covered chemicals."""
        CASs = tuple(chemical.CAS for chemical in chemicals)
        if CASs not in self._systems:
            self._systems[CASs] = System(self.mixture(chemicals, stacklevel=5), self._vapor)
        return self._systems[CASs]

    def mixture(self, chemicals: Sequence[Chemical], stacklevel: int = 4) -> Mixture:
        """The mixture of these covered chemicals. Its estimates are announced once."""
        CASs = tuple(chemical.CAS for chemical in chemicals)
        if CASs not in self._mixtures:
            try:
                mixture = Mixture(CASs, self._records)
            except InputError as error:
                remedy = "name it in ideal=[...], or lock it to one phase"
                message = f"{error}. To leave a chemical out of the model, {remedy}"
                raise type(error)(message) from None
            if not any(known.issuperset(CASs) for known in self._announced):
                mixture.announce_estimates(strict=self._strict, stacklevel=stacklevel)
                self._announced.append(set(CASs))
            self._mixtures[CASs] = mixture
        return self._mixtures[CASs]

    def model(self, chemicals: Sequence[Chemical]) -> RTPT:
        """The activity model of these covered chemicals."""
        return RTPT._from_mixture(self.mixture(chemicals))

    def subset(self, chemicals: Sequence[Chemical]) -> Subset:
        """The arrays for any list of chemicals."""
        key = tuple(chemical.CAS if self.covers(chemical) else None for chemical in chemicals)
        if key not in self._subsets:
            index = np.array([i for i, CAS in enumerate(key) if CAS], np.int64)
            if len(index):
                mixture = self.mixture([chemicals[i] for i in index])
                arrays = mixture.components, mixture.pairs, pack_virials(mixture, self._vapor)
            else:
                arrays = np.zeros(0, COMPONENT), np.zeros((0, 0), PAIR), np.zeros((0, 0), VIRIAL)
            self._subsets[key] = Subset(*arrays, index)
        return self._subsets[key]


def package_of(solver: Any) -> Package | None:
    """The package behind one of thermosteam's solvers, if it is one of ours."""
    package = getattr(solver.thermo.Gamma, "package", None)
    return package if isinstance(package, Package) else None
