"""What a user should know of a finished fit of pairs: remarks, and the graver doubts."""

from collections.abc import Iterator, Sequence

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.regression._group import Group
from rtpt_thermo.regression._pair_data import PairData

_POOR_FIT = 4.0  # a set's median residual, in stated uncertainties
_DOUBTFUL_SHARE = 0.25  # of a pair's points, in sets that are fitted poorly
_OUTLIER = 5.0  # times the stated uncertainty, and times the set's median residual
_MOST_NAMED = 3


class Diagnostics:
    """Judges a solved group."""

    def __init__(self, group: Group) -> None:
        self._group = group
        self._misses = dict(zip(group.sets, group.misses(), strict=True))
        self._medians = {key: float(np.median(misses)) for key, misses in self._misses.items()}

    def remarks(self) -> Iterator[str]:
        """Sets and points that disagree with the fit, and splits that were not measured."""
        for measured, median in self._medians.items():
            if median > _POOR_FIT:
                yield f"{measured.label} is missed by about {median:.0f} times its uncertainty"
            far = np.flatnonzero(self._misses[measured] > _OUTLIER * max(median, 1.0))
            if len(far):
                points = _listed([_place(measured, k) for k in far.tolist()])
                yield f"{measured.label}: far from the fit, and so of little weight: {points}"
        for evidence in self._group.evidence:
            if not evidence.has_LLE() and len(Ts := self._group.splits(evidence)):
                names = " + ".join(self._group.mixture.names[i] for i in evidence.pair)
                yield f"{names} forms two liquids at {_between(Ts)}; no LLE of the binary was given"

    def doubts(self, evidence: PairData) -> Iterator[str]:
        """Why one pair's record may be wrong."""
        poor = [measured for measured in evidence.sets if self._medians[measured] > _POOR_FIT]
        if sum(map(len, poor)) > _DOUBTFUL_SHARE * sum(map(len, evidence.sets)):
            yield (
                f"The fit misses most points of {_listed([s.label for s in poor])} by over "
                f"{_POOR_FIT:g} times their uncertainty; check the units and the order of the "
                "components."
            )
        invented = self._group.unavoidable_splits.get(evidence.pair)
        if invented is not None and not self._group.options.allow_split:
            yield (
                f"The data are met only with two liquids at {_between(invented)}, where no LLE of "
                "the binary was given; add its solubilities if the split is real."
            )


def _between(Ts: Floats) -> str:
    return " to ".join(dict.fromkeys(f"{T:.0f}" for T in (Ts.min(), Ts.max()))) + " K"


def _listed(items: Sequence[str]) -> str:
    more = len(items) - _MOST_NAMED
    return "; ".join(items[:_MOST_NAMED]) + (f"; and {more} more" if more > 0 else "")


def _place(measured: MeasuredSet, k: int) -> str:
    symbol, rows = ("y", measured.ys) if np.isnan(measured.xs[k, 0]) else ("x", measured.xs)
    return f"T = {measured.T[k]:g} K, {symbol}({measured.names[0]}) = {rows[k, 0]:g}"
