"""What the later stages read from the work folder, and how they share out their work."""

import functools
import itertools
import json
import logging
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import TypeVar

from chemicals.identifiers import search_chemical

from rtpt_thermo.parameters._document import read_document
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import FIRST_EDITION, Component, ParameterSet
from rtpt_thermo.parameters._sets import load_set
from rtpt_thermo.phases._system import System
from rtpt_thermo.prediction._descriptors import describe
from rtpt_thermo.prediction._excess_curves import Curves
from rtpt_thermo.prediction._network import Network
from rtpt_thermo.prediction._sites import Strengths, association_of, groups_of
from validation.default_set import data
from validation.default_set.data import Pair
from validation.default_set.network.stage import Scheme, left_out

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_log = logging.getLogger(__name__)

EXPONENT = 0.6666667
_BATCH = 200
measurements = functools.cache(data.load)


@functools.cache
def pure_liquids(work: Path) -> dict[str, Component]:
    """Each liquid's record without association. The first edition's liquids keep their names."""
    names = {CAS: record.name for CAS, record in load_set(FIRST_EDITION).components.items()}
    return {
        CAS: record.updated(Component(name=names.get(CAS), smiles=search_chemical(CAS).smiles))
        for CAS, record in read_document(work / "pure.json").components.items()
    }


@functools.cache
def anchored() -> dict[str, Component]:
    """The association that is taken over from the first edition.

    That of the alcohols was fitted together with Killian's infrared X^A, and water's was held at
    the value that gives no false third liquid with an alcohol and an alkane.
    """
    records = load_set(FIRST_EDITION).components.items()
    kept = ((CAS, r.association) for CAS, r in records if r.family in ("water", "alcohol"))
    return {CAS: Component(association=association) for CAS, association in kept}


def with_association(work: Path, table: Strengths, CASs: Sequence[str]) -> ParameterSet:
    """A set of these liquids, with their association from a table of groups and no pairs."""
    components = {}
    for CAS in CASs:
        pure = pure_liquids(work)[CAS]
        own = Component(association=association_of(groups_of(str(pure.smiles)), table))
        components[CAS] = pure.updated(anchored().get(CAS, own))
    settings = {"contact_value": "constant", "combinatorial_exponent": EXPONENT}
    return ParameterSet.model_construct(
        format_version=2,
        base=None,
        components=components,
        **settings,  # type: ignore[arg-type]
    )


@functools.cache
def strengths(work: Path) -> Strengths:
    """The fitted table of groups."""
    table: Strengths = json.loads((work / "association.json").read_text(encoding="utf-8"))
    return table


def system_of(work: Path, CASs: Sequence[str], table: Strengths | None = None) -> System:
    """These liquids without a residual. Its arrays are the caller's to change."""
    return System(Mixture(CASs, with_association(work, table or strengths(work), CASs)))


@functools.cache
def _left_out(work: Path, scheme: Scheme) -> Mapping[Pair, Curves]:
    return left_out(work, scheme)


@functools.cache
def _network(work: Path) -> Network:
    return Network.load(work / "network.json")


def unseen_curves(work: Path, pair: Pair, scheme: Scheme = "pair") -> Curves:
    """The prediction of a network that never saw this pair, or its rarer compound."""
    if pair in _left_out(work, scheme):
        return _left_out(work, scheme)[pair]
    records = ((CAS, pure_liquids(work)[CAS]) for CAS in pair)
    return _network(work).predict(*(describe(CAS, str(r.smiles), r) for CAS, r in records))


def usable(work: Path, CASs: Sequence[str]) -> bool:
    """Whether each of these compounds has a record."""
    return all(CAS in pure_liquids(work) for CAS in CASs)


def _run_batch(
    function: Callable[[_Item], _Result], items: Sequence[_Item], path: Path
) -> list[_Result]:
    if not path.exists():
        _log.info("%s: batch %s", path.parent.name, path.stem)
    return data.saved(path, lambda: [function(item) for item in items])


def each_saved(
    folder: Path,
    function: Callable[[_Item], _Result],
    items: Sequence[_Item],
    executor: Executor | None,
) -> Mapping[_Item, _Result]:
    """``function`` of each item, in batches that are kept in ``folder`` and not done again."""
    batches = [items[k : k + _BATCH] for k in range(0, len(items), _BATCH)]
    paths = [folder / f"{k}.pickle" for k in range(len(batches))]
    run = functools.partial(_run_batch, function)
    done = (executor.map if executor else map)(run, batches, paths)
    return dict(zip(items, itertools.chain.from_iterable(done), strict=True))
