"""V^E of the measured pairs, the predictor that they train, and the errors of both."""

import dataclasses
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cho_factor, cho_solve

from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo.prediction._volumes import (
    ORDERS,
    ROWS,
    VolumeModel,
    covariances,
    likeness,
    series_on_grid,
    shapes,
)
from rtpt_thermo.regression._redlich_kister import SHAPE, Estimate, Study, combined, study_of
from validation.default_set.data import FOLDS, Pair, fold_of
from validation.default_set.volumes.measured import Volumes

Studies = dict[Pair, dict[str, Study]]  # by pair and paper

KNOWN, NEW_PAIR, NEW_LIQUID, TERNARY = CASES = (
    "a pair measured in other papers",
    "a pair never seen",
    "a liquid never seen",
    "a ternary, from binaries",
)
_USUAL_SIZE, _NOISE = 2.5, 0.04  # of a_0 in cm³/mol; the share of its variance that is error
_TAIL, _ROUNDS = 3.0, 2


def studies_of(sets: Sequence[Volumes]) -> Studies:
    """What each paper tells of each binary."""
    grouped: dict[Pair, dict[str, list[Volumes]]] = defaultdict(lambda: defaultdict(list))
    for points in sets:
        if len(points.CASs) == 2:
            grouped[points.CASs[0], points.CASs[1]][points.paper].append(points)
    return {
        pair: {
            paper: study_of(
                np.vstack([points.designs()[pair] for points in own]),
                np.concatenate([points.VEs for points in own]),
            )
            for paper, own in papers.items()
        }
        for pair, papers in sorted(grouped.items())
    }


def _places_of(pairs: Sequence[Pair]) -> tuple[list[str], Integers]:
    """The liquids of some pairs, and each pair's places among them."""
    liquids, places = np.unique(pairs, return_inverse=True)
    return liquids.tolist(), places.reshape(-1, 2)


def predicted(model: VolumeModel, pairs: Sequence[Pair]) -> dict[Pair, Floats]:
    """The flat coefficients that a model gives."""
    liquids, places = _places_of(pairs)
    found = model.coefficients(model.stored_features(liquids), places)
    return dict(zip(pairs, found.reshape(len(pairs), -1), strict=True))


def trained(untrained: VolumeModel, studies: Studies) -> VolumeModel:
    """The process on these studies. A pair far from what the others imply counts for less."""
    liquids, pairs = _places_of(list(studies))
    features, zero = untrained.stored_features(liquids), np.zeros(np.prod(SHAPE))
    fits = [combined(list(papers.values()), zero) for papers in studies.values()]
    curves = np.array([fit.coefficients.reshape(SHAPE) for fit in fits]) @ series_on_grid().T
    targets = (curves @ np.linalg.pinv(shapes(features, pairs)).swapaxes(1, 2))[:, ROWS, ORDERS]
    kernels = covariances(likeness(features, features), pairs, pairs)

    def solved(parity: int, among: NDArray[np.bool_], values: Floats) -> Floats:
        kernel = kernels[parity][among][:, among]
        kernel[np.diag_indices_from(kernel)] += noises[among] * kernels[parity].diagonal().mean()
        return np.asarray(cho_solve(cho_factor(kernel, check_finite=False), values[among]))

    noises, every = np.full(len(pairs), _NOISE), np.ones(len(pairs), bool)
    for _ in range(_ROUNDS):
        misses = solved(0, every, targets[:, 0]) * noises * kernels[0].diagonal().mean()
        noises = _NOISE + _TAIL * (misses / _USUAL_SIZE) ** 2
    sloped = np.array([_tells_slope(papers) for papers in studies.values()])
    weights = np.zeros_like(targets)
    for row, parity in np.ndindex(2, 2):
        among, columns = sloped if row else every, (row == ROWS) & (parity == ORDERS % 2)
        weights[np.ix_(among, columns)] = solved(parity, among, targets[:, columns])
    rounded = np.array([[float(f"{weight:.6g}") for weight in row] for row in weights.tolist()])
    return dataclasses.replace(untrained, liquids=liquids, pairs=pairs, weights=rounded)


def _tells_slope(papers: Mapping[str, Study]) -> bool:
    """Whether a pair was measured at temperatures some 5 K apart or more."""
    told = sum(study.information[:: SHAPE[1], :: SHAPE[1]] for study in papers.values())
    weight, mean, square = np.ravel(told)[[0, 1, 3]]
    return bool(square / weight - (mean / weight) ** 2 > 4.0)


def fitted(model: VolumeModel, studies: Studies) -> dict[Pair, Estimate]:
    """Each pair's coefficients; the prediction fills in what its measurements leave open."""
    expected = predicted(model, list(studies))
    return {pair: combined(list(own.values()), expected[pair]) for pair, own in studies.items()}


class Score(NamedTuple):
    """A set's mean absolute error and ideal mixing's, in cm³/mol."""

    case: str
    CASs: tuple[str, ...]
    error: float
    ideal: float
    doubt: float  # of a predicted binary


def _without(
    studies: Studies, papers: Collection[str], pairs: Collection[tuple[str, ...]] = ()
) -> Studies:
    kept = {
        pair: {paper: study for paper, study in own.items() if paper not in papers}
        for pair, own in studies.items()
    }
    return {pair: own for pair, own in kept.items() if own and pair not in pairs}


def cross_validation(untrained: VolumeModel, sets: Sequence[Volumes]) -> list[Score]:
    """Each set's errors with its paper left out; then also its pair, or one of its liquids.

    Whole papers go, because one paper's pairs share its errors and resemble each other. Of a
    pair, the liquid with fewer partners goes: that is the kind that a user brings.
    """
    studies, found = studies_of(sets), []
    partners = Counter(CAS for pair in studies for CAS in pair)
    for fold in range(FOLDS):
        unseen = [points for points in sets if fold_of(points.paper) == fold]
        papers, binaries = {s.paper for s in unseen}, [s for s in unseen if len(s.CASs) == 2]
        kept = _without(studies, papers)
        model = trained(untrained, kept)
        known = {pair: fit.coefficients for pair, fit in fitted(model, kept).items()}
        found += scored(KNOWN, [s for s in binaries if s.CASs in known], model, known)
        found += scored(TERNARY, [s for s in unseen if len(s.CASs) > 2], model, known)

        model = trained(untrained, _without(studies, papers, {s.CASs for s in binaries}))
        found += scored(NEW_PAIR, binaries, model, {})

        rarer = [min(s.CASs, key=partners.__getitem__) for s in binaries]
        for half in range(2):
            gone = {CAS for CAS in rarer if fold_of(CAS, folds=2) == half}
            pairs = {pair for pair in studies if gone.intersection(pair)}
            own = [s for s, CAS in zip(binaries, rarer, strict=True) if CAS in gone]
            model = trained(untrained, _without(studies, papers, pairs))
            found += scored(NEW_LIQUID, own, model, {})
    return found


def scored(
    case: str, sets: Sequence[Volumes], model: VolumeModel, known: Mapping[Pair, Floats]
) -> list[Score]:
    """The errors of ``known`` coefficients, and of the model's where there are none."""
    if not sets:
        return []
    pairs = sorted({pair for points in sets for pair in points.designs()})
    guessed, (liquids, places) = predicted(model, pairs), _places_of(pairs)
    coefficients = np.reshape(list(guessed.values()), (-1, *SHAPE))
    doubts = model.doubts(model.stored_features(liquids), places, coefficients).tolist()
    doubt_of, used = dict(zip(pairs, doubts, strict=True)), guessed | dict(known)
    return [
        Score(case, s.CASs, s.error(used), np.abs(s.VEs).mean(), doubt_of[s.CASs[0], s.CASs[1]])
        for s in sets
    ]
