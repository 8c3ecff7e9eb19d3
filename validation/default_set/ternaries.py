"""Ternary data move one pair at a time, against all that is known of its binary.

A binary does not say how its nonideality divides between bonds and the residual, and a ternary
does. Pairs that stand in many ternaries go first, so that they take up what those have in common.
"""

import contextlib
import functools
import itertools
import logging
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._identity import identify
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._layout import PAIR
from rtpt_thermo.prediction._pair_model import PAIR_01
from rtpt_thermo.regression._objective import Solution
from rtpt_thermo.regression._residuals import Block
from validation.default_set import emphasis, inputs
from validation.default_set.binaries import FAILURES, Binary, Fit, binary_of, fit_binaries
from validation.default_set.data import Pair, fold_of, paper_of, saved
from validation.default_set.miscible import pair_named
from validation.default_set.third_liquid import LAYERS, OneLayer
from validation.default_set.weights import set_worths, weighted_blocks

_log = logging.getLogger(__name__)

Ternary = tuple[str, ...]
_FREE = ("a", "b", "alpha", "scale_a")
_FEW_POINTS = {"VLE": 10, "HE": 8, "LLE": 5, "gamma_inf": 2}
_MOST_SETS = 3  # of each kind in one ternary
_MOST_TERNARIES, _MANY_TERNARIES = 24, 4  # of one pair
_SHARE = {"VLE": 0.5, "HE": 0.3, "LLE": 0.25, "gamma_inf": 0.3}  # of a binary set's worth
_MOST_WORTH = 10.0  # of all of a pair's ternaries
_TOLERANCE = 5e-3


class _Within(Block):
    """A ternary's residuals as a function of one of its pairs."""

    def __init__(self, block: Block, ternary: Liquid, places: Sequence[int]) -> None:
        self.members, self.owners, self.emphases = PAIR_01, block.owners, block.emphases
        self._block, self._ternary, self._places = block, ternary, np.ix_(places, places)

    def _whole(self, model: Liquid) -> Liquid:
        self._ternary.pairs[self._places] = model.pairs
        return self._ternary

    def residuals(self, model: Liquid, anchored: bool) -> Floats:
        return self._block.residuals(self._whole(model), anchored)

    def refresh(self, model: Liquid) -> None:
        self._block.refresh(self._whole(model))


def ternary_sets(work: Path) -> dict[Ternary, list[MeasuredSet]]:
    """The sets of each ternary whose three pairs have terms."""
    found, fits = defaultdict[Ternary, list[MeasuredSet]](list), fit_binaries(work)
    for points in inputs.measurements(work).sets:
        if len(points.CASs) == 3 and all(pair in fits for pair in pairs_of(points.CASs)):
            found[points.CASs].append(points)
    return dict(found)


def pairs_of(CASs: Sequence[str]) -> list[Pair]:
    """Every pair of these compounds."""
    return list(itertools.combinations(CASs, 2))


def liquid_of(work: Path, CASs: Sequence[str], fits: Mapping[Pair, Fit]) -> Liquid:
    """A mixture with these terms for its pairs."""
    pairs = np.zeros((len(CASs), len(CASs)), PAIR)
    for places in itertools.combinations(range(len(CASs)), 2):
        pair = CASs[places[0]], CASs[places[1]]
        pairs[np.ix_(places, places)] = _binary(work, pair).model.liquid(fits[pair].unknowns).pairs
    return Liquid(_system(work, tuple(CASs)).mixture.components, pairs)


_binary, _system = functools.cache(binary_of), functools.cache(inputs.system_of)


def _seen(sets: Sequence[MeasuredSet], fold: int | None) -> list[MeasuredSet]:
    return [points for points in sets if fold_of(paper_of(points)) != fold]


def _moved(
    binary: Binary,
    own: Sequence[MeasuredSet],
    ternaries: Mapping[Ternary, Sequence[MeasuredSet]],
    fits: Mapping[Pair, Fit],
    walls: Sequence[Block] = (),
) -> Fit:
    work, start, used = binary.work, fits[binary.pair], [*own]
    more = list[tuple[list[Block], Floats]]()
    chosen = sorted(ternaries, key=lambda CASs: fold_of(*CASs, folds=10**6))[:_MOST_TERNARIES]
    for CASs in chosen:
        system, every = _system(work, CASs), ternaries[CASs]
        sets = [s for kind in _SHARE for s in [s for s in every if s.kind == kind][:_MOST_SETS]]
        worths = set_worths(work, sets, system) * [_SHARE[points.kind] for points in sets]
        worths *= emphasis.ternary_factor(CASs, binary.pair)
        blocks, weights = weighted_blocks(sets, worths, system, _FEW_POINTS)
        liquid, places = liquid_of(work, CASs, fits), [CASs.index(CAS) for CAS in binary.pair]
        more.append(([_Within(block, liquid, places) for block in blocks], weights))
        used += sets
    factor = _MOST_WORTH / max(sum(weights.sum() for _, weights in more), _MOST_WORTH)
    more = [(blocks, factor * weights) for blocks, weights in more]
    objective = binary.objective(own, more, walls)
    objective.refresh(start.unknowns)
    free = binary.model.unknowns.mask(PAIR_01, _FREE)
    solution = objective.minimize(Solution(start.unknowns, free), tolerance=_TOLERANCE)
    solution = binary.model.kept_mixing(objective, solution, start.mixing_Ts)
    # The other two pairs are not certain, so the binary's own errors are kept.
    return start._replace(unknowns=solution.unknowns, sets=tuple(s.label for s in used))


def _third_liquids(
    work: Path, fits: Mapping[Pair, Fit], moving: Collection[Pair]
) -> Iterator[tuple[Pair, Block]]:
    """Each wall against one, as a function of the pair that moves for it."""
    for names, layer in LAYERS.items():
        members, pair = [identify(name).CAS for name in layer.names], pair_named(*names)
        CASs = sorted(members)
        if pair in moving and all(each in fits for each in pairs_of(CASs)):
            wall, places = OneLayer(layer, [*map(CASs.index, members)]), [*map(CASs.index, pair)]
            yield pair, _Within(wall, liquid_of(work, CASs, fits), places)


def _fit(work: Path, fold: int | None, wanted: Collection[Pair] | None) -> dict[Pair, Fit]:
    binaries, before = inputs.measurements(work).binaries, fit_binaries(work)
    containing: dict[Pair, dict[Ternary, list[MeasuredSet]]] = defaultdict(dict)
    for CASs, sets in ternary_sets(work).items():
        for pair in pairs_of(CASs):
            containing[pair] |= {CASs: seen} if (seen := _seen(sets, fold)) else {}
    moving = [pair for pair in containing if containing[pair] and (not wanted or pair in wanted)]
    needed = {
        *(wanted or ()),
        *(p for pair in moving for t in containing[pair] for p in pairs_of(t)),
    }
    own = {pair: _seen(binaries.get(pair, []), fold) for pair in needed}
    fits = {pair: before[pair].fitted for pair in needed}
    for pair in sorted(needed):
        if len(own[pair]) < len(binaries.get(pair, [])):
            fits[pair] = before[pair].predicted
            with contextlib.suppress(*FAILURES):  # then the prediction is what is judged
                fits[pair] = _binary(work, pair).fitted(own[pair], before[pair].predicted)

    common = [pair for pair in moving if len(containing[pair]) >= _MANY_TERNARIES]
    common.sort(key=lambda pair: -len(containing[pair]))
    moving.sort(key=lambda pair: -fits[pair].standard_errors["GE_RT"])
    for count, pair in enumerate(order := [*common, *moving], start=1):
        with contextlib.suppress(*FAILURES):  # then it keeps its terms, and cites no ternary
            fits[pair] = _moved(_binary(work, pair), own[pair], containing[pair], fits)
        if count % 200 == 0:
            _log.info("ternaries, fold %s: %d of %d", fold, count, len(order))
    for pair, wall in _third_liquids(work, fits, moving):
        with contextlib.suppress(*FAILURES):  # then the report counts the third liquid
            fits[pair] = _moved(_binary(work, pair), own[pair], containing[pair], fits, [wall])
    return fits


def fit_ternaries(work: Path, fold: int | None = None) -> dict[Pair, Fit]:
    """The pairs of all ternaries; or of those in one fold of papers, fitted without that fold."""
    wanted = None
    if fold is not None:
        judged = (CASs for CASs, sets in ternary_sets(work).items() if _seen(sets, fold) != sets)
        wanted = {pair for CASs in judged for pair in pairs_of(CASs)}
    return saved(work / f"ternaries-{fold}.pickle", lambda: _fit(work, fold, wanted))


def final_fits(work: Path) -> dict[Pair, Fit]:
    """What the set ships."""
    return {pair: fits.fitted for pair, fits in fit_binaries(work).items()} | fit_ternaries(work)
