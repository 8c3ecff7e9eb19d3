"""The search for the best minimum, and for the terms that the data can carry."""

import contextlib
import dataclasses
import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from rtpt_thermo._errors import ConvergenceError, OutOfRangeError
from rtpt_thermo.regression._objective import Objective, Solution
from rtpt_thermo.regression._pair_data import PairData
from rtpt_thermo.regression._unknowns import NEEDS, WIDTHS, Mask, Members

_RESIDUALS_PER_UNKNOWN = 2
_OTHER_STARTS = ((2.0, -1.0), (-1.0, 2.0), (1.5, 1.5))  # changes of τ_ij and τ_ji from the base
_GOOD_ENOUGH = 1.0  # the noise below which no other start is tried
# A minimum far from the base must be clearly better: in score or, with few points, in cost.
_SCORE_GAIN, _COST_SHARE = 4.0, 0.75
_APART = 0.3  # in the unknowns; nearer rough minima are the same
_TO_COMPARE = 1e-4  # the tolerance on a candidate's cost
# A further start that fails is one candidate fewer; the answer is always one that converged.
_FAILURES = (ConvergenceError, OutOfRangeError)


@dataclasses.dataclass(frozen=True)
class Search:
    """Fits the pairs of ``evidence``, with the given ``terms`` or with those that pay their way."""

    objective: Objective
    evidence: Sequence[PairData]
    terms: Sequence[str] | None

    def best(self, known: Solution) -> Solution:
        """The best solution found from ``known``, whose pairs with free terms are settled."""
        unknowns = self.objective.unknowns
        fewest, every = np.zeros((2, len(unknowns)), bool)
        for each in self.evidence:
            fewest |= unknowns.mask(each.pair, self.terms or each.first_terms())
            every |= unknowns.mask(each.pair, self.terms or each.possible_terms())
        near = self.objective.approach(known._replace(free=known.free | fewest))
        self.objective.refresh(near.unknowns)
        best = self.objective.minimize(near._replace(free=every), tolerance=_TO_COMPARE)
        unsettled = [e.pair for e in self.evidence if not any(known.free & unknowns.mask(e.pair))]
        for other in self._other_valleys(near, unsettled) if best.noise > _GOOD_ENOUGH else ():
            with contextlib.suppress(*_FAILURES):
                found = self.objective.minimize(other._replace(free=every), tolerance=_TO_COMPARE)
                if found.score < best.score - _SCORE_GAIN or found.cost < _COST_SHARE * best.cost:
                    best = found
        return self.objective.minimize(self._pruned(best, fewest))

    def _other_valleys(self, near: Solution, pairs: Sequence[Members]) -> list[Solution]:
        """The best few rough minima, besides ``near``, reached from other values of a pair's τ."""
        unknowns, seen = self.objective.unknowns, [near]
        for pair, change in itertools.product(pairs, _OTHER_STARTS):
            level = unknowns.mask(
                pair, {"a", "b"}.intersection(unknowns.terms(pair, near.free)[:1])
            )
            if not level.any():
                continue
            start = np.where(unknowns.mask(pair), 0.0, near.unknowns)
            start[level] = np.divide(change, WIDTHS["a"])
            with contextlib.suppress(*_FAILURES):
                found = self.objective.approach(Solution(start, near.free))
                if all(np.abs(found.unknowns - old.unknowns).max() > _APART for old in seen):
                    seen.append(found)
        return sorted(seen[1:], key=lambda found: found.score)[: len(_OTHER_STARTS)]

    def _pruned(self, best: Solution, fewest: Mask) -> Solution:
        """Hold the least useful term at the base's value, again and again, while that lowers the
        information criterion or the unknowns are too many for the points."""
        while terms := list(self._removable(best.free, fewest)):
            weakest = min(terms, key=lambda term: best.cost_of_holding(term) / term.sum())
            start = best._replace(
                unknowns=np.where(weakest, 0.0, best.unknowns), free=best.free & ~weakest
            )
            smaller = self.objective.minimize(start, tolerance=_TO_COMPARE)
            affordable = _RESIDUALS_PER_UNKNOWN * best.free.sum() <= self.objective.count()
            if affordable and smaller.score > best.score:
                break
            best = smaller
        return best

    def _removable(self, free: Mask, fewest: Mask) -> Iterator[Mask]:
        unknowns = self.objective.unknowns
        for each in self.evidence:
            present = unknowns.terms(each.pair, free)
            needed = {need for term in present for need in NEEDS.get(term, ())}
            for term in unknowns.terms(each.pair, free & ~fewest):
                if term not in needed:
                    yield unknowns.mask(each.pair, [term])
