"""The records that a library lacks, made when they are asked for."""

import functools
import json
from pathlib import Path
from typing import Any

import numpy as np

from rtpt_thermo._errors import ConvergenceError, InputError, ParameterError
from rtpt_thermo._identity import identify
from rtpt_thermo._identity._gases import gas_Tc
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.parameters._estimates import Compound
from rtpt_thermo.parameters._gas_records import gas_component
from rtpt_thermo.parameters._layout import COMPONENT, PAIR
from rtpt_thermo.parameters._packing import pack_component
from rtpt_thermo.parameters._records import SMILES_KEY, Component, Pair, ParameterSet
from rtpt_thermo.prediction._descriptors import Descriptors, describe
from rtpt_thermo.prediction._gases import GAS, REFUSED, gas_pair, gas_refusal
from rtpt_thermo.prediction._network import Network
from rtpt_thermo.prediction._pair_model import PairModel, Prediction, plain_pairs, predicted_record
from rtpt_thermo.prediction._pure_liquid import liquid_from_structure, pure_liquid
from rtpt_thermo.prediction._sites import association_of, groups_of

_MOST_KEPT = 4096  # pairs


class LibraryPredictor:
    """Predicts with the tables and the network of one library's folder."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._pairs = folder, dict[tuple[Any, ...], Pair]()
        self._descriptors: dict[tuple[Any, ...], Descriptors] = {}

    @functools.cache  # noqa: B019 (a library lives as long as the process)
    def _table(self, name: str) -> Any:
        return json.loads((self._folder / f"{name}.json").read_text(encoding="utf-8"))

    @functools.cached_property
    def _network(self) -> Network:
        return Network.load(self._folder / "network.json")

    def component(self, CAS: str, given: Component) -> Component:
        """``given``, with what it lacks from ``chemicals`` and from the structure."""
        smiles, name = given.smiles or _structure_of(CAS), _name_of(CAS)
        if given.association and given.vapor_pressure and given.volume and given.virial:
            return given.updated(Component(name=given.name or name or smiles or CAS))
        if smiles is None:
            raise ParameterError(
                f"chemicals does not know {CAS}, so its record needs a smiles and a vapor_pressure"
            )
        if name and (CAS in REFUSED or gas_Tc(CAS)):
            if gas := gas_component(CAS):
                return gas.updated(given)
            raise gas_refusal(CAS, name)
        if given.vapor_pressure:
            called, known_as = given.name or name or smiles, CAS if name else None
            pure = liquid_from_structure(called, smiles, given.vapor_pressure, known_as)
        elif name:
            pure = _tabulated(CAS)
        else:
            raise ParameterError(
                f"chemicals does not know {given.name or CAS}, so its record needs a vapor_pressure"
            )
        sites = association_of(groups_of(smiles), self._table("association"))
        return pure.updated(Component(smiles=smiles, association=sites)).updated(given)

    def pair(self, first: Compound, second: Compound, parameters: ParameterSet) -> Pair | None:
        """An estimated record, the same in either order; None if a structure is unknown."""
        if (first.family != GAS, first.CAS) > (second.family != GAS, second.CAS):
            turned = self.pair(second, first, parameters)
            return turned and turned.reversed()
        structures = [each.smiles or _structure_of(each.CAS) or "" for each in (first, second)]
        if not all(structures):
            return None
        assert parameters.contact_value is not None
        assert parameters.combinatorial_exponent is not None
        settings = parameters.contact_value, parameters.combinatorial_exponent
        components = np.array([pack_component(c, *settings) for c in (first, second)], COMPONENT)
        if first.family == GAS:
            plain = Liquid(components, np.zeros((2, 2), PAIR))
            return gas_pair(self._table("gases"), first, second, plain)
        key = (first.CAS, second.CAS, *structures, components.tobytes())
        if key not in self._pairs:
            if len(self._pairs) >= _MOST_KEPT:
                self._pairs.clear()
            try:
                self._pairs[key] = self._predicted((first, second), structures, components)
            except ConvergenceError as error:
                raise ParameterError(
                    f"the model cannot follow the prediction of {first.name} + {second.name} "
                    f"({error}); give the pair's record in a file"
                ) from error
        return self._pairs[key]

    def _predicted(
        self, compounds: tuple[Compound, Compound], structures: list[str], components: np.ndarray
    ) -> Pair:
        described = []
        for compound, smiles, packed in zip(compounds, structures, components, strict=True):
            key = (compound.CAS, smiles, packed.tobytes())
            if key not in self._descriptors:
                self._descriptors[key] = describe(compound.CAS, smiles, compound)
            described.append(self._descriptors[key])
        curves = self._network.predict(*described)
        pairs = plain_pairs(
            components, list(map(groups_of, structures)), self._table("association")
        )
        model = PairModel(Liquid(components, pairs))
        solution = model.following(Prediction(curves))
        return predicted_record(model.values(solution.unknowns), curves)


_tabulated = functools.cache(pure_liquid)


def _name_of(CAS: str) -> str | None:
    try:
        return None if CAS.startswith(SMILES_KEY) else identify(CAS).name
    except InputError:
        return None


def _structure_of(CAS: str) -> str | None:
    if CAS.startswith(SMILES_KEY):
        return CAS.removeprefix(SMILES_KEY)
    return identify(CAS).smiles if _name_of(CAS) else None
