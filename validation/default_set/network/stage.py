"""The stage that trains the predictor of unmeasured pairs, and predicts each pair left out."""

import dataclasses
import functools
from collections import Counter, defaultdict
from collections.abc import Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo._errors import InputError
from rtpt_thermo._files import write_atomically
from rtpt_thermo.prediction._excess_curves import Curves
from rtpt_thermo.prediction._layers import Weights
from rtpt_thermo.prediction._network import Network
from validation.default_set.data import FOLDS, Pair, fold_of, from_archive, load, paper_of, saved
from validation.default_set.network.calibration import calibrate
from validation.default_set.network.examples import Examples, examples_of
from validation.default_set.network.pure_mixtures import PureLiquids

Scheme = Literal["pair", "compound"]
SCHEMES: tuple[Scheme, ...] = ("pair", "compound")
# More members helped where longer training did not. The folds have fewer, to save time.
MEMBERS = {"all": 12, "pair": 7, "compound": 4}
_Mask = NDArray[np.bool_]


def train_network(work: Path, executor: Executor | None = None) -> Network:
    """Write ``network.json`` and what ``left_out`` reads. It needs the data and ``pure.json``."""
    target = work / "network.json"
    if target.exists():
        return Network.load(target)
    examples = load_examples(work)
    runs = [(scheme, fold) for scheme in SCHEMES for fold in range(FOLDS)] + [("all", 0)]
    tasks = [(*run, member) for run in runs for member in range(MEMBERS[run[0]])]
    trained = (executor.map if executor else map)(functools.partial(_member, work), tasks)
    members = defaultdict(list)
    for task, weights in zip(tasks, trained, strict=True):
        members[task[:2]].append(weights)
    networks = {
        run: ensemble(examples, training_pairs(examples, *run), members[run]) for run in runs
    }

    folds = {scheme: judging_folds(examples, scheme) for scheme in SCHEMES}
    predictions = {
        scheme: _out_of_fold(examples, folds[scheme], [networks[scheme, k] for k in range(FOLDS)])
        for scheme in SCHEMES
    }
    calibration = calibrate(examples, list(predictions.values()))
    networks = {run: dataclasses.replace(n, calibration=calibration) for run, n in networks.items()}
    for scheme in SCHEMES:
        rows = zip(
            examples.pairs, folds[scheme], *predictions[scheme], examples.answers, strict=True
        )
        curves = {pair: networks[scheme, fold].curves(pair, *row) for pair, fold, *row in rows}
        _left_out_path(work, scheme).unlink(missing_ok=True)
        saved(_left_out_path(work, scheme), curves.copy)
    write_atomically(target, networks["all", 0].to_json(), overwrite=True)
    return Network.load(target)


def left_out(work: Path, scheme: Scheme) -> dict[Pair, Curves]:
    """For each pair of the data, sorted by CAS string, the curves from a network that never saw
    the "pair", or never saw its less measured "compound"."""

    def refuse() -> dict[Pair, Curves]:
        raise InputError(f"{work} has no predictions by {scheme}; run train_network first")

    return saved(_left_out_path(work, scheme), refuse)


def _left_out_path(work: Path, scheme: str) -> Path:
    return work / f"network_by_{scheme}.pickle"


@functools.lru_cache(maxsize=1)
def load_examples(work: Path) -> Examples:
    """The network's view of the data in ``work``."""
    path = work / "network" / "examples.pickle"
    return saved(path, lambda: examples_of(load(work), PureLiquids(work)))


def _member(work: Path, task: tuple[str, int, int]) -> Weights:
    def compute() -> Weights:
        from validation.default_set.network.training import Settings, train

        examples, (scheme, fold, member) = load_examples(work), task
        seed = [list(MEMBERS).index(scheme), fold, member]
        return train(examples, training_pairs(examples, scheme, fold), seed, Settings())

    return saved(work / "network" / "{}_{}_{}.pickle".format(*task), compute)


def _partners(examples: Examples, used: _Mask) -> Counter[str]:
    measured = np.unique(np.concatenate([examples.pair_numbers(kind) for kind in examples.sets]))
    return Counter(CAS for k in measured[used[measured]] for CAS in examples.pairs[k])


def judging_folds(examples: Examples, scheme: str) -> Integers:
    """The fold whose network predicts each pair.

    A paper measures a series of like pairs, and one of them would give the next away. So a pair
    goes with the archive paper that has most of its sets, if there is any.
    """
    if scheme == "compound":
        partners = _partners(examples, np.ones(len(examples.pairs), bool))
        return np.array([fold_of(min(pair, key=partners.__getitem__)) for pair in examples.pairs])
    papers: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
    for sets in examples.sets.values():
        for points in filter(from_archive, sets):
            papers[points.CASs][paper_of(points)] += 1
    return np.array(
        [
            fold_of(papers[p].most_common(1)[0][0]) if p in papers else fold_of(*p)
            for p in examples.pairs
        ]
    )


def training_pairs(examples: Examples, scheme: str, fold: int) -> _Mask:
    """The pairs that one fold's network sees. Water is the rarer compound of no pair, and stays."""
    if scheme == "all":
        return np.ones(len(examples.pairs), bool)
    judged = judging_folds(examples, scheme) == fold
    if scheme == "pair":
        return np.asarray(~judged)
    partners = _partners(examples, np.ones_like(judged))
    hidden = {min(examples.pairs[k], key=partners.__getitem__) for k in np.flatnonzero(judged)}
    return np.array([hidden.isdisjoint(pair) for pair in examples.pairs])


def ensemble(examples: Examples, used: _Mask, members: Sequence[Weights]) -> Network:
    """Trained members as a network that knows the compounds of the ``used`` pairs, uncalibrated."""
    partners = dict(sorted(_partners(examples, used).items()))
    places = {CAS: k for k, CAS in enumerate(examples.compounds)}
    known = [places[CAS] for CAS in partners]
    trimmed = [{**m, "own": np.vstack([0.0 * m["own"][:1], m["own"][known]])} for m in members]
    return Network(trimmed, partners, np.empty((2, 0)))


def _out_of_fold(
    examples: Examples, folds: Integers, networks: Sequence[Network]
) -> tuple[Floats, Floats]:
    parts = []
    for fold, network in enumerate(networks):
        judged = np.flatnonzero(folds == fold)
        pairs = [
            (examples.compounds[a], examples.compounds[b])
            for a, b in np.array(examples.pairs)[judged]
        ]
        parts.append(network.evaluate(pairs, examples.taught[judged], examples.answers[judged]))
    back = np.argsort(np.argsort(folds, kind="stable"))
    coefficients, doubts = (np.concatenate(part)[back] for part in zip(*parts, strict=True))
    return coefficients, doubts
