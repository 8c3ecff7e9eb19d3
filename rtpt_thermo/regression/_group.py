"""Pairs that must be fitted together, because some set holds more than one of them."""

import dataclasses
import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo._errors import ConvergenceError, InputError
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import Pair, ParameterSet
from rtpt_thermo.phases._system import System
from rtpt_thermo.regression._deviations import joined, pooled
from rtpt_thermo.regression._gas_pair import GasPairData, pair_data
from rtpt_thermo.regression._objective import Objective, Solution
from rtpt_thermo.regression._pair_data import PairData
from rtpt_thermo.regression._posterior import covariances
from rtpt_thermo.regression._prior import Anchors, PairOfCASs, is_known, pairs_in, prior_modes
from rtpt_thermo.regression._residuals import Block, Observed
from rtpt_thermo.regression._search import Search
from rtpt_thermo.regression._unknowns import Members, Unknowns
from rtpt_thermo.regression._weights import point_weights
from rtpt_thermo.regression.kinds._table import blocks_of

_MOST_GUARDINGS = 3
_SET_WORTH = 4.5  # a set's points share errors; in the default set too it counts as so many
_MUCH_WORSE = 2.0  # the factor on the noise, plus 1, past which the data demand a split


class PairOptions(NamedTuple):
    """The user's choices for a fit of pairs."""

    terms: tuple[str, ...] | None
    vapor: str
    y_weight: float
    allow_split: bool
    held: frozenset[PairOfCASs] = frozenset()
    freed: frozenset[PairOfCASs] = frozenset()


def grouped(sets: Sequence[MeasuredSet]) -> list[list[MeasuredSet]]:
    """The sets in groups that share no pair."""
    groups: list[set[frozenset[str]]] = []
    pairs_of = {measured.CASs: pairs_in(measured) for measured in sets}
    for pairs in pairs_of.values():
        linked = [group for group in groups if group & pairs]
        groups = [group for group in groups if not group & pairs] + [pairs.union(*linked)]
    places = {pair: k for k, group in enumerate(groups) for pair in group}
    found: dict[int, list[MeasuredSet]] = {}
    for measured in sets:
        found.setdefault(places[frozenset(measured.CASs[:2])], []).append(measured)
    return list(found.values())


class Group:
    """One independent fit. The sets of each mixture list its components in the same order."""

    def __init__(
        self,
        sets: Sequence[MeasuredSet],
        weights: Sequence[float],
        whole: ParameterSet,
        options: PairOptions,
    ) -> None:
        self.sets, self.options = list(sets), options
        self.mixture = mixture = Mixture(dict.fromkeys(c for s in sets for c in s.CASs), whole)
        self.title = " + ".join(mixture.names)
        holders: dict[Members, list[MeasuredSet]] = {}
        for measured in sorted(sets, key=lambda measured: len(measured.CASs)):
            for i, j in itertools.combinations(self._members(measured), 2):
                holders.setdefault((j, i) if (j, i) in holders else (i, j), []).append(measured)
        self.evidence = [
            pair_data(mixture, pair, own)
            for pair, own in holders.items()
            if self._CASs(pair) not in options.held
        ]
        T_references = {evidence.pair: evidence.T_reference for evidence in self.evidence}
        self.unknowns = Unknowns(mixture.components, mixture.pairs, T_references, options.terms)
        if not len(self.unknowns):
            raise InputError(f"{self.title} have no cross association for these terms to scale")

        beliefs = [block for evidence in self.evidence for block in self._beliefs(evidence)]
        by_point = point_weights(sets, weights)
        self.strata: Integers = np.zeros(len(by_point), np.int64)
        data = self._data(whole)
        self.objective = Objective(mixture.components, self.unknowns, data, beliefs, [], by_point)
        self.best = Solution(np.zeros(len(self.unknowns)), np.zeros(len(self.unknowns), bool))
        self.unavoidable_splits: dict[Members, Floats] = {}

    def _members(self, measured: MeasuredSet) -> tuple[int, ...]:
        return tuple(map(self.mixture.CASs.index, measured.CASs))

    def _CASs(self, pair: Members) -> PairOfCASs:
        return frozenset(self.mixture.CASs[i] for i in pair)

    def base_record(self, pair: Members) -> Pair:
        """The base's record of a pair, turned to this order."""
        record = self.mixture.pair_records[min(pair), max(pair)]
        return record if pair[0] < pair[1] else record.reversed()

    def _beliefs(self, evidence: PairData) -> list[Block]:
        pair, base = evidence.pair, self._binary(evidence)
        freed = self._CASs(pair) in self.options.freed
        if freed or not is_known(self.base_record(pair)):
            return evidence.beliefs(base, "estimated" if freed else self.base_record(pair).origin)
        if isinstance(evidence, GasPairData):
            evidence.anchored = True
            return evidence.beliefs(base, "fitted")
        CASs = [self.mixture.CASs[i] for i in pair]
        own = [measured.reordered(CASs) for measured in evidence.binary]
        anchors = Anchors(pair, base, self.base_record(pair), own)
        evidence.anchored_in_T = anchors.spans_temperatures
        evidence.anchored = bool(len(anchors.owners))
        return evidence.beliefs(base, "fitted") + [anchors] * evidence.anchored

    def _data(self, whole: ParameterSet) -> list[Block]:
        numbers = dict(zip(self.sets, self._by_set(np.arange(len(self.strata))), strict=True))
        observed: dict[tuple[str, ...], list[Observed]] = {}
        for (CASs, _), pool in pooled(self.sets).items():
            points = Observed(joined(pool), np.concatenate([numbers[s] for s in pool]))
            observed.setdefault(CASs, []).append(points)
        blocks = []
        for CASs, kinds in observed.items():
            mixture = self.mixture if CASs == self.mixture.CASs else Mixture(CASs, whole)
            system, members = System(mixture, self.options.vapor), self._members(kinds[0].measured)
            blocks += blocks_of(kinds, members, system, self.options.y_weight)
        return blocks

    def _by_set(self, by_point: np.ndarray) -> list[np.ndarray]:
        return np.split(by_point, np.cumsum([len(measured) for measured in self.sets])[:-1])

    def _binary(self, evidence: PairData, solution: Solution | None = None) -> Liquid:
        """One pair's model: the base's, or that of a solution."""
        model = Liquid(self.mixture.components, self.mixture.pairs)
        if solution is not None:
            model = model._replace(pairs=self.unknowns.pairs(solution.unknowns))
        return model.part(evidence.pair)

    def splits(self, evidence: PairData) -> Floats:
        """The temperatures, of those checked, at which a fitted binary forms two liquids."""
        return evidence.splits(self._binary(evidence, self.best))

    def solve(self) -> "Group":
        """Set ``best``: each binary from its own sets first, and then all pairs from all sets."""
        try:
            for evidence in self.evidence if len(self.evidence) > 1 else ():
                if evidence.binary and self.unknowns.mask(evidence.pair).any():
                    self._solve_binary(pair_data(self.mixture, evidence.pair, evidence.binary))
            self.best, self.objective = self._guarded(self.objective, self.evidence, self.best)
        except ConvergenceError as error:
            raise ConvergenceError(f"{self.title}: {error}") from error
        return self

    def _solve_binary(self, evidence: PairData) -> None:
        whole, pair = self.objective, evidence.pair
        data, beliefs = ([b for b in of if b.members == pair] for of in (whole.data, whole.beliefs))
        alone = dataclasses.replace(whole, data=data, beliefs=beliefs, guards=[])
        held = Solution(self.best.unknowns, np.zeros_like(self.best.free))
        found, alone = self._guarded(alone, [evidence], held)
        self.best = Solution(found.unknowns, found.free | self.best.free)
        self.objective = dataclasses.replace(whole, guards=whole.guards + alone.guards)

    def _invented(self, evidence: Sequence[PairData], found: Solution) -> dict[Members, Floats]:
        every = {
            e.pair: e.invented_splits(self._binary(e, found), self._binary(e)) for e in evidence
        }
        return {pair: Ts for pair, Ts in every.items() if len(Ts)}

    def _guarded(
        self, objective: Objective, evidence: Sequence[PairData], start: Solution
    ) -> tuple[Solution, Objective]:
        """The best fit that invents no split, unless the data can be met only with one."""
        best = free = Search(objective, evidence, self.options.terms).best(start)
        for each in () if self.options.allow_split else evidence:
            for _ in range(_MOST_GUARDINGS):
                invented = self._invented([each], best).get(each.pair)
                if invented is None:
                    break
                guard = each.guard(invented, self._binary(each), objective.count())
                guarded = dataclasses.replace(objective, guards=[*objective.guards, guard])
                search = Search(guarded, evidence, self.options.terms)
                found = min(map(search.best, (start, best)), key=lambda found: found.score)
                if found.noise > _MUCH_WORSE * (free.noise + 1.0):
                    break
                best, objective = found, guarded
        self.unavoidable_splits = self._invented(evidence, best)
        return best, objective

    def misses(self) -> list[Floats]:
        """For each set, each point's largest residual, in stated uncertainties."""
        largest = np.zeros(len(self.strata))
        owners = np.concatenate([block.owners for block in self.objective.data])
        np.maximum.at(largest, owners, np.abs(self.objective.data_residuals(self.best.unknowns)))
        return self._by_set(largest)

    def covariances(self) -> dict[Members, Floats]:
        """What the data, and the base where it counts, leave open of each pair's G^E."""
        worths = self._by_set(self.objective.weights)
        weights = np.concatenate([w * min(_SET_WORTH / w.sum(), 1.0) for w in worths])
        priors = {
            e.pair: prior_modes(self.base_record(e.pair), self._CASs(e.pair) in self.options.freed)
            for e in self.evidence
        }
        model = self.objective.model(self.best.unknowns)
        return covariances(model, self.objective.data, weights, priors)

    def refit(self, counts: Floats, random: np.random.Generator) -> Floats:
        """One bootstrap trial, with the terms that were chosen."""
        own = self.objective
        # Blocks keep anchors, and trials may run in threads.
        data, beliefs, guards = (
            [block.detached() for block in blocks] for blocks in (own.data, own.beliefs, own.guards)
        )
        trial = Objective(
            own.components.copy(), own.unknowns, data, beliefs, guards, own.weights * counts
        )
        return trial.minimize(self.best, tolerance=1e-5, random=random).unknowns
