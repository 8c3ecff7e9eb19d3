"""Pairs' parameters from phase equilibria and H^E, and the records that say how they were got."""

import contextlib
import math
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ParameterError, RTPTWarning
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._error_modes import recorded
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import Fitted, Pair, ParameterSet, pair_key
from rtpt_thermo.phases._system import System
from rtpt_thermo.phases._virial import VAPOR
from rtpt_thermo.regression._deviations import (
    Deviations,
    joined,
    mean_errors,
    pooled,
    record_range,
    span_of,
)
from rtpt_thermo.regression._diagnostics import Diagnostics
from rtpt_thermo.regression._group import Group, PairOptions, grouped
from rtpt_thermo.regression._overlay import amended, pinned, sources_of, whole_of
from rtpt_thermo.regression._pair_data import PairData
from rtpt_thermo.regression._results import PairFit, SetReport
from rtpt_thermo.regression._tasks import Tasks, intervals_of
from rtpt_thermo.regression.kinds._table import deviations

_Mixtures: TypeAlias = dict[tuple[str, ...], Mixture]


class FittedPairs(NamedTuple):
    """What ``fit_pairs`` adds to a result."""

    parameters: ParameterSet
    pairs: list[PairFit]
    reports: list[SetReport]
    remarks: list[str]


def fit_pairs(
    sets: Sequence[MeasuredSet],
    weights: Mapping[str, float],
    original: ParameterSet,
    base: ParameterSet,
    options: PairOptions,
    tasks: Tasks,
) -> FittedPairs:
    """Fit over ``base`` the pairs of each set that has weight; "before" is with ``original``."""
    whole = whole_of(base)
    groups = [
        Group(group, [weights[measured.label] for measured in group], whole, options)
        for group in grouped([measured for measured in sets if weights[measured.label]])
    ]
    records: dict[str, Pair] = {}
    fits, remarks = [], []
    for group in tasks.map("pairs", Group.solve, groups):
        trials, failures = tasks.bootstrap(group.title, group)
        diagnostics, covariances = Diagnostics(group), group.covariances()
        remarks += [*failures, *diagnostics.remarks()]
        for evidence in group.evidence:
            fit, doubt = _pair_fit(group, evidence, trials), " ".join(diagnostics.doubts(evidence))
            if not fit.terms:
                remarks.append(f"{' + '.join(fit.components)} has none of the terms; it is kept")
                continue
            if doubt:
                warnings.warn(f"{' + '.join(fit.components)}: {doubt}", RTPTWarning, stacklevel=3)
            key = pair_key(*(group.mixture.CASs[i] for i in evidence.pair))
            records[key] = _record(group, evidence, fit, doubt, covariances[evidence.pair])
            fits.append(fit)

    whole = whole_of(amended(base, pairs=records))
    mixtures = {CASs: Mixture(CASs, whole) for CASs in dict.fromkeys(s.CASs for s in sets)}
    before = _deviations_of(sets, _available(mixtures, whole_of(original)), options.vapor)
    after = _deviations_of(sets, mixtures, options.vapor)
    for key, record in records.items():
        own = [measured for measured in sets if set(key.split()) <= set(measured.CASs)]
        errors = {
            "fitted_errors": _finite_errors([after[s] for s in own if weights[s.label]]),
            "left_out_errors": _finite_errors([after[s] for s in own if not weights[s.label]]),
        }
        records[key] = record.model_copy(update=errors)
    reports = [
        SetReport(s, weights[s.label], mean_errors([before.get(s, {})]), mean_errors([after[s]]))
        for s in sets
    ]
    parameters = amended(pinned(base, mixtures.values()), pairs=records)
    return FittedPairs(parameters, fits, reports, remarks)


def _finite_errors(sets: Sequence[Deviations]) -> dict[str, float]:
    return {name: error for name, error in mean_errors(sets).items() if math.isfinite(error)}


def _available(every: Iterable[tuple[str, ...]], whole: ParameterSet) -> _Mixtures:
    """Those mixtures that a set can build; a component whose association is new has none."""
    mixtures = {}
    for CASs in every:
        with contextlib.suppress(ParameterError):
            mixtures[CASs] = Mixture(CASs, whole)
    return mixtures


def _deviations_of(
    sets: Sequence[MeasuredSet], mixtures: _Mixtures, vapor: str
) -> dict[MeasuredSet, Deviations]:
    found = {}
    for (CASs, _), pool in pooled(s for s in sets if s.CASs in mixtures).items():
        missed, start = deviations(joined(pool), System(mixtures[CASs], vapor)), 0
        for measured in pool:
            rows = slice(start, start + len(measured))
            found[measured], start = {name: missed[name][rows] for name in missed}, rows.stop
    return found


def _pair_fit(group: Group, evidence: PairData, trials: Sequence[Floats]) -> PairFit:
    i, j = pair = evidence.pair
    return PairFit(
        (group.mixture.names[i], group.mixture.names[j]),
        group.unknowns.terms(pair, group.best.free),
        group.unknowns.values(group.best.unknowns, pair),
        intervals_of([group.unknowns.values(trial, pair) for trial in trials]),
    )


def _record(group: Group, evidence: PairData, fit: PairFit, doubt: str, covariance: Floats) -> Pair:
    old, anchored = group.base_record(evidence.pair), evidence.anchored
    Ts = np.concatenate([measured.T for measured in evidence.sets])
    kinds = ", ".join(dict.fromkeys(measured.kind for measured in evidence.sets))
    note = (
        f"{', '.join(fit.terms)} fitted to {len(Ts)} points ({kinds}) at {span_of(Ts)}"
        f"{'' if evidence.binary else ', none of them of the binary'}"
        f"{'' if group.options.vapor == VAPOR else ', with an ideal vapor'}; other terms are the "
        "base's"
    )
    note += ", whose own evidence is kept where these points do not reach." if anchored else "."
    values: dict[str, Any] = {key: v for key, v in old if key not in Fitted.model_fields}
    values |= fit.values | {"standard_errors": {}, "error_modes": recorded(covariance)}
    return Pair(
        **values,
        sources=tuple(dict.fromkeys((*sources_of(evidence.sets), *old.sources * anchored))),
        T_range_K=record_range(evidence.sets, old),
        intervals=fit.intervals,
        note=note,
        doubt=doubt,
    )
