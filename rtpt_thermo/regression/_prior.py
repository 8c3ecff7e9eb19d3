"""What the base already knows of a pair, and so how far a fit may move it."""

import itertools
from collections.abc import Collection, Iterable, Sequence
from typing import TypeAlias

import numpy as np
from fluids.constants import R

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._error_modes import smooth_modes
from rtpt_thermo.parameters._library import pair_of
from rtpt_thermo.parameters._mixture import resolve_IDs
from rtpt_thermo.parameters._records import Pair, ParameterSet
from rtpt_thermo.parameters._uncertainty import stated_modes
from rtpt_thermo.regression._residuals import Block

PairOfCASs: TypeAlias = frozenset[str]
NamedPairs: TypeAlias = Collection[Sequence[str]]

_X1S = np.array([0.0, 0.1, 0.3, 0.5, 0.7, 0.9, 1.0])
_TEMPERATURES = 3
_NEAR_X, _NEAR_T = 0.15, 20.0  # how far a measured point speaks for the liquid; T in K
# The least errors that a base is credited with: in ln γ where it has VLE, where not, and in H^E.
_WITH_VLE, _WITHOUT_VLE, _LEAST_HE = 0.005, 0.05, 30.0
# The factor on them at a composition measured at another temperature, and if all of them were.
_OTHER_T, _ALL_MEASURED = 2.0, 10.0
_IF_FREED = 1.0, 1000.0  # the errors of ln γ∞, and of H^E in J/mol


def pairs_in(measured: MeasuredSet) -> set[PairOfCASs]:
    """Every pair of a set's components."""
    return set(map(frozenset, itertools.combinations(measured.CASs, 2)))


def named_pairs(
    argument: str, pairs: NamedPairs, sets: Sequence[MeasuredSet], whole: ParameterSet
) -> set[PairOfCASs]:
    """The pairs that a user names, each of which must be in some set."""
    example = f'{argument} must be a list of pairs, such as [("ethanol", "water")], not {pairs!r}'
    if isinstance(pairs, str) or not isinstance(pairs, Collection):
        raise InputError(example)
    found = set()
    for names in pairs:
        if isinstance(names, str) or not isinstance(names, Collection) or len(names) != 2:
            raise InputError(example)
        pair = frozenset(resolve_IDs(names, whole))
        if not any(pair in pairs_in(measured) for measured in sets):
            raise InputError(f"{argument} names {' + '.join(names)}, which is in none of the sets")
        found.add(pair)
    return found


def is_known(record: Pair | None) -> bool:
    """Whether a record rests on measured phase equilibria."""
    fitted = record is not None and record.origin == "fitted"
    return fitted and record is not None and set(record.fitted_errors) != {"HE_J_mol"}


def prior_modes(record: Pair, freed: bool) -> Floats:
    """The errors of a pair before a fit. Those of a freed pair owe nothing to the base."""
    return smooth_modes(*_IF_FREED) if freed else stated_modes(record)


def kept_pairs(
    sets: Sequence[MeasuredSet], whole: ParameterSet, held: set[PairOfCASs], freed: set[PairOfCASs]
) -> set[PairOfCASs]:
    """The known pairs that have no data of their own here, and stand only beside unknown ones.

    What such a mixture misses is put down to the pair that nobody has measured.
    """
    every = set[PairOfCASs]().union(*map(pairs_in, sets)) - held
    known = {pair for pair in every - freed if is_known(pair_of(whole, *pair))}
    alone = [pairs for pairs in map(pairs_in, sets) if pairs - held <= known]
    return known.difference(*alone)


class Anchors(Block):
    """The base's ln γ and H^E of a known pair, wherever in its range the new data do not reach.

    They count as measurements whose uncertainty is the error of the base's own fit.
    """

    firm = True

    def __init__(
        self, members: tuple[int, int], base: Liquid, record: Pair, binary: Iterable[MeasuredSet]
    ) -> None:
        errors, sets = record.fitted_errors, list(binary)
        # A record without errors shows no evidence beyond the temperatures at hand.
        Ts = np.linspace(*record.T_range_K, 2 * _TEMPERATURES + 1)[1::2]
        if not errors and sets:
            Ts = np.array([np.concatenate([measured.T for measured in sets]).mean()])
        self._Ts, x1s = (grid.ravel() for grid in np.meshgrid(Ts, _X1S, indexing="ij"))
        self._xs = np.column_stack([x1s, 1.0 - x1s])
        self._targets = self._predict(base)

        P_error = errors.get("bubble_pressure_percent")
        of_logs = _WITHOUT_VLE if P_error is None else max(0.01 * P_error, _WITH_VLE)
        of_heats = max(errors.get("HE_J_mol", np.inf), _LEAST_HE)
        equilibria, heats = ([s for s in sets if (s.kind == "HE") == k] for k in (False, True))
        logs = of_logs * (1.0 + np.abs(self._targets[:, :2])) * self._slack(equilibria)[:, None]
        self._errors = np.column_stack([logs, of_heats * self._slack(heats)])
        self._used = np.isfinite(self._errors) & (np.column_stack([self._xs, self._xs.max(1)]) < 1)
        self.members, self.owners = members, np.zeros(self._used.sum(), np.int64)
        self.spans_temperatures = bool(len(Ts) > 1 and len(self.owners))

    def _slack(self, sets: Sequence[MeasuredSet]) -> Floats:
        """A factor on each anchor's uncertainty: infinite where these sets speak instead."""
        slack = np.ones(len(self._Ts))
        for measured in sets:
            x1s = np.where(np.isnan(measured.xs), measured.ys, measured.xs)[:, 0]
            low, high = (end(x1s, measured.xs_other[:, 0]) for end in (np.fmin, np.fmax))
            if measured.kind == "LLE":  # a gap's ends fix all between them
                low, high = np.full_like(low, low.min()), np.full_like(high, high.max())
            near_x = (low - _NEAR_X <= self._xs[:, :1]) & (self._xs[:, :1] <= high + _NEAR_X)
            near_T = np.abs(self._Ts[:, None] - measured.T) <= _NEAR_T
            slack[near_x.any(axis=1) & (slack == 1.0)] = _OTHER_T
            slack[(near_x & near_T).any(axis=1)] = np.inf
        return slack * (1.0 if (slack == 1.0).any() else _ALL_MEASURED / _OTHER_T)

    def _predict(self, model: Liquid) -> Floats:
        gradients = model.gradients(self._Ts, self._xs)
        gradients[:, 2] *= -R * self._Ts**2
        return gradients

    def residuals(self, model: Liquid, anchored: bool) -> Floats:
        return np.asarray((self._predict(model) - self._targets) / self._errors)[self._used]
