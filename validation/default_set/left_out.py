"""The errors on each set: as fitted, and with its paper, its pair or a compound left out."""

import contextlib
import functools
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.equilibrium._binodal import lowest_stabilities
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._mixture import Mixture
from validation.default_set import inputs
from validation.default_set.binaries import FAILURES, Binary, Fit, binary_of, fit_binaries
from validation.default_set.data import FOLDS, Pair, fold_of, paper_of, saved
from validation.default_set.ternaries import (
    final_fits,
    fit_ternaries,
    liquid_of,
    ternary_sets,
)
from validation.scoring.errors import score

Scheme = Literal["fitted", "paper", "pair", "compound", "ternary"]
Errors: TypeAlias = dict[str, dict[str, float]]  # by a set's label, and by the name of the error
SPLITS = "splits"  # beside the errors of a VLE or H^E set: 1 if the model has a gap at its T
_GROUPS_OF_PAPERS = 3


class Fold(NamedTuple):
    """A pair's terms, and their errors on the sets that the scheme kept from them."""

    scheme: Scheme
    fit: Fit
    errors: Errors


def _errors(liquid: Liquid, sets: Iterable[MeasuredSet], mixture: Mixture) -> Errors:
    """A set that cannot be scored has no errors, and the report counts it."""
    errors: Errors = {}
    for points in sets:
        errors[points.label] = {}
        with contextlib.suppress(*FAILURES, np.linalg.LinAlgError):
            errors[points.label] = score(liquid, points, mixture)
        if mixture.N == 2 and points.kind in ("VLE", "HE"):
            Ts = np.unique(np.quantile(points.T, [0.0, 0.5, 1.0]))
            errors[points.label][SPLITS] = float(lowest_stabilities(liquid, Ts).min() < 0.0)
    return errors


def _groups_of_papers(sets: Sequence[MeasuredSet]) -> list[list[MeasuredSet]]:
    """A pair's papers, dealt out in a seeded order so that each group has some of each kind."""
    kinds = {paper_of(points): points.kind for points in sets}
    papers = sorted(kinds, key=lambda paper: (kinds[paper], fold_of(paper, folds=10**6)))
    hands = (papers[k::_GROUPS_OF_PAPERS] for k in range(min(len(papers), _GROUPS_OF_PAPERS)))
    return [[points for points in sets if paper_of(points) in hand] for hand in hands]


def _of_binary(work: Path, pair: Pair) -> list[Fold]:
    sets, binary = inputs.measurements(work).binaries[pair], binary_of(work, pair)
    predicted = fit_binaries(work)[pair].predicted

    def fold(scheme: Scheme, fit: Fit, judged: Sequence[MeasuredSet]) -> Fold:
        liquid = binary.model.liquid(fit.unknowns)
        return Fold(scheme, fit, _errors(liquid, judged, binary.system.mixture))

    found = [fold("pair", predicted, sets)]
    if any(points.kind in ("VLE", "HE") for points in sets):
        with contextlib.suppress(*FAILURES):
            stranger = Binary(work, pair, inputs.unseen_curves(work, pair, "compound"))
            judged = [points for points in sets if points.kind != "LLE"]
            found.append(fold("compound", stranger.predicted(), judged))
    for group in _groups_of_papers(sets):
        if others := [points for points in sets if points not in group]:
            with contextlib.suppress(*FAILURES):
                found.append(fold("paper", binary.fitted(others, predicted), group))
    return found


def _of_ternaries(work: Path, fold: int | None) -> Errors:
    def compute() -> Errors:
        fits, errors = fit_ternaries(work, fold), Errors()
        for CASs, sets in ternary_sets(work).items():
            if judged := [points for points in sets if fold_of(paper_of(points)) == fold]:
                mixture = inputs.system_of(work, CASs).mixture
                errors |= _errors(liquid_of(work, CASs, fits), judged, mixture)
        return errors

    return saved(work / f"ternary-errors-{fold}.pickle", compute)


@functools.cache
def _shipped(work: Path) -> Mapping[Pair, Fit]:
    return final_fits(work)


def _as_fitted(work: Path, pair: Pair) -> Errors:
    binary = binary_of(work, pair)
    liquid = binary.model.liquid(_shipped(work)[pair].unknowns)
    return _errors(liquid, inputs.measurements(work).binaries[pair], binary.system.mixture)


def _measured_pairs(work: Path) -> list[Pair]:
    return [pair for pair in fit_binaries(work) if pair in inputs.measurements(work).binaries]


def fitted_errors(work: Path, executor: Executor | None = None) -> Errors:
    """The shipped terms' errors on the binary sets."""
    task = functools.partial(_as_fitted, work)
    done = inputs.each_saved(work / "fitted-errors", task, _measured_pairs(work), executor)
    return {label: errors for each in done.values() for label, errors in each.items()}


def binary_folds(work: Path, executor: Executor | None = None) -> Mapping[Pair, list[Fold]]:
    """Each measured pair without some of its papers, without all, and without a compound."""
    task = functools.partial(_of_binary, work)
    return inputs.each_saved(work / "left-out", task, _measured_pairs(work), executor)


def binary_errors(work: Path, executor: Executor | None = None) -> dict[Scheme, Errors]:
    """Each binary set with its "paper", its "pair" and its rarer "compound" left out."""
    merged: dict[Scheme, Errors] = {"paper": {}, "pair": {}, "compound": {}}
    for folds in binary_folds(work, executor).values():
        for fold in folds:
            merged[fold.scheme] |= fold.errors
    return merged


def ternary_errors(work: Path, executor: Executor | None = None) -> Errors:
    """Each ternary set, with all data of its fold of papers left out."""
    folds = (None, *range(FOLDS))  # the shipped fit takes longest, and is made beside the others
    done = (executor.map if executor else map)(functools.partial(_of_ternaries, work), folds)
    return {label: errors for each in done for label, errors in each.items()}
