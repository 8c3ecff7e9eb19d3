"""The V^E of each pair, fitted to densities and excess volumes. No other record moves."""

import itertools
import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from pydantic import ValidationError

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError, RTPTWarning
from rtpt_thermo.measurements import MeasuredSet, Skipped
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._packing import pack_excess_volume
from rtpt_thermo.parameters._records import ExcessVolume, ParameterSet, pair_key
from rtpt_thermo.phases._system import System
from rtpt_thermo.regression._deviations import mean_errors, record_range, span_of
from rtpt_thermo.regression._group import PairOptions, grouped
from rtpt_thermo.regression._overlay import amended, sources_of, whole_of
from rtpt_thermo.regression._pairs import FittedPairs
from rtpt_thermo.regression._prior import PairOfCASs, pairs_in
from rtpt_thermo.regression._redlich_kister import (
    SHAPE,
    Estimate,
    combined,
    record_of,
    study_of,
    terms,
)
from rtpt_thermo.regression._results import PairFit, SetReport
from rtpt_thermo.regression._tasks import Tasks, intervals_of
from rtpt_thermo.regression._volume_points import Systems, excess_volumes_of
from rtpt_thermo.regression.kinds._volume import deviations

_KEYS = [key.format(k) for key in ("a{}_cm3_mol", "b{}_cm3_mol_K") for k in range(SHAPE[1])]
_LEAST_SPAN = 4.0  # K, of points that tell a slope
_ORDERS_OF_B = 3
_POOR, _LEAST_POOR = 0.2, 0.02  # a mean error, as a share of V^E and in cm³/mol


class _Pair(NamedTuple):
    """A pair in the order of its first set, with the base's record."""

    CASs: tuple[str, str]
    names: tuple[str, str]
    record: ExcessVolume | None

    def coefficients(self) -> Floats:
        return (pack_excess_volume(self.record) if self.record else np.zeros(SHAPE)).ravel()

    def design(self, measured: MeasuredSet) -> Floats:
        xs = dict(zip(measured.CASs, measured.xs.T, strict=True))
        return terms(measured.T, *(xs.get(CAS, np.zeros(len(measured))) for CAS in self.CASs))


class _Group:
    """The linear problem of some pairs that share sets. Each source is one study."""

    def __init__(
        self,
        VEs: Mapping[MeasuredSet, Floats],
        weights: Mapping[str, float],
        moving: Sequence[_Pair],
        held: Sequence[_Pair],
    ) -> None:
        def designs(pair: _Pair) -> Floats:
            return np.vstack([pair.design(measured) for measured in VEs])

        lengths, given = [len(measured) for measured in VEs], np.concatenate(list(VEs.values()))
        design = np.hstack([designs(pair) for pair in moving])
        used = ~np.isnan(given) & design.any(axis=1)
        sources = np.repeat([measured.source or measured.label for measured in VEs], lengths)
        self.strata = np.unique(sources[used], return_inverse=True)[1]
        self.pairs = moving
        self._weights = np.repeat([weights[measured.label] for measured in VEs], lengths)[used]
        self._expected = np.concatenate([pair.coefficients() for pair in moving])
        Ts = np.concatenate([measured.T for measured in VEs])
        self.Ts = [Ts[used & (designs(pair)[:, 0] > 0.0)] for pair in moving]
        self.free = np.array([_told_by(own) for own in self.Ts]).ravel()
        given = given - sum(designs(pair) @ pair.coefficients() for pair in held)
        self._VEs = (given - design @ np.where(self.free, 0.0, self._expected))[used]
        self._design = (design * self.free)[used]

    def solve(self, counts: Floats | float = 1.0) -> Estimate:
        """The coefficients of all the pairs, one after the other."""
        counts, studies = np.broadcast_to(counts, len(self._VEs)), []
        for own in (self.strata == k for k in range(self.strata.max() + 1)):
            weight = self._weights[own].mean()
            shares = counts[own] * self._weights[own] / weight
            study = study_of(self._design[own], self._VEs[own], shares)
            studies.append(study._replace(weight=weight / self._weights.mean()))
        found = combined(studies, self._expected)
        return found._replace(covariance=found.covariance * np.outer(self.free, self.free))

    def refit(self, counts: Floats, random: np.random.Generator) -> Floats:
        """One trial of a bootstrap."""
        return self.solve(counts).coefficients

    def doubt(self, coefficients: Floats) -> str:
        """A warning if the series does not follow the points."""
        error = np.abs(self._design @ coefficients - self._VEs).mean()
        is_poor = bool(error > max(_POOR * np.abs(self._VEs).mean(), _LEAST_POOR))
        return f"The fit misses the points by {error:.2g} cm³/mol on average; check them." * is_poor


def _told_by(Ts: Floats) -> list[bool]:
    """Which coefficients points at these temperatures are to set."""
    slopes = _ORDERS_OF_B if np.ptp(Ts) >= _LEAST_SPAN else 0
    return [True] * SHAPE[1] + [k < slopes for k in range(SHAPE[1])]


def fit_volumes(
    sets: Sequence[MeasuredSet],
    weights: Mapping[str, float],
    base: ParameterSet,
    options: PairOptions,
    tasks: Tasks,
    skipped: list[Skipped],
) -> FittedPairs:
    """Fit over ``base`` the V^E of the pairs of each set that has weight."""
    if not sets:
        return FittedPairs(base, [], [], [])
    before, remarks = _systems(sets, base), list[str]()
    VEs = excess_volumes_of([s for s in sets if weights[s.label]], before, remarks)
    pairs, telling = _pairs_of(before), {s: told for s in VEs if (told := _told(s, VEs[s]))}
    moving = _moving(telling, pairs, options, remarks)
    idle = [measured for measured, told in telling.items() if not told & moving]
    skipped += [Skipped(f"set {s.label}", "its pairs keep their V^E (see --free)") for s in idle]
    records, fits = {}, []
    for members in grouped([measured for measured in telling if measured not in idle]):
        told = set[PairOfCASs]().union(*(telling[measured] for measured in members))
        own = [pair for key, pair in pairs.items() if key in told & moving]
        held = [pair for key, pair in pairs.items() if key in told - moving]
        group = _Group({measured: VEs[measured] for measured in members}, weights, own, held)
        for pair, record, free in _solved(group, members, tasks, remarks):
            records[pair_key(*pair.CASs)] = record
            values = dict(zip(_KEYS, pack_excess_volume(record).ravel().tolist(), strict=True))
            fits.append(PairFit(pair.names, free, values, record.intervals))

    after = _systems(sets, amended(base, excess_volumes=records))
    missed = {measured: deviations(measured, after[measured.CASs]) for measured in sets}
    counted = {measured: weights[measured.label] * (measured not in idle) for measured in sets}
    for key, record in records.items():
        holding = [measured for measured in sets if set(key.split()) <= set(measured.CASs)]
        errors = {
            "fitted_errors": mean_errors(missed[s] for s in holding if counted[s]),
            "left_out_errors": mean_errors(missed[s] for s in holding if not counted[s]),
        }
        records[key] = record.model_copy(update=errors)
    earlier = {s: mean_errors([deviations(s, before[s.CASs])]) for s in sets}
    reports = [SetReport(s, counted[s], earlier[s], mean_errors([missed[s]])) for s in sets]
    parameters = amended(base, excess_volumes=records)
    return FittedPairs(parameters, fits, reports, list(dict.fromkeys(remarks)))


def _solved(
    group: _Group, sets: Sequence[MeasuredSet], tasks: Tasks, remarks: list[str]
) -> Iterator[tuple[_Pair, ExcessVolume, tuple[str, ...]]]:
    """Each pair of a group, with its record and the keys that were fitted."""
    title = "V^E of " + ", ".join(" + ".join(pair.names) for pair in group.pairs)
    coefficients, covariance = group.solve()
    trials, failures = tasks.bootstrap(title, group)
    remarks += failures
    if doubt := group.doubt(coefficients):
        warnings.warn(f"{title}: {doubt}", RTPTWarning, stacklevel=4)
    for k, (pair, Ts) in enumerate(zip(group.pairs, group.Ts, strict=True)):
        part = slice(k * len(_KEYS), (k + 1) * len(_KEYS))
        free = tuple(itertools.compress(_KEYS, group.free[part]))
        own = [measured for measured in sets if frozenset(pair.CASs) in pairs_in(measured)]
        rows = (trial[part][group.free[part]].tolist() for trial in trials)
        try:
            record = record_of(
                Estimate(coefficients[part], covariance[part, part]),
                Ts,
                sources=sources_of(own),
                note=f"Fitted to {len(Ts)} points at {span_of(Ts)}; the base fills in the rest.",
                doubt=doubt,
                intervals=intervals_of([dict(zip(free, row, strict=True)) for row in rows]),
            )
        except ValidationError as error:
            raise InputError(
                f"the points of {' + '.join(pair.names)} need a V^E that no liquid has; check "
                "their unit, and the order of the components"
            ) from error
        yield pair, record.model_copy(update={"T_range_K": record_range(own)}), free


def _systems(sets: Sequence[MeasuredSet], parameters: ParameterSet) -> Systems:
    whole = whole_of(parameters)
    return {CASs: System(Mixture(CASs, whole)) for CASs in dict.fromkeys(s.CASs for s in sets)}


def _pairs_of(systems: Systems) -> dict[PairOfCASs, _Pair]:
    pairs: dict[PairOfCASs, _Pair] = {}
    for CASs in sorted(systems, key=len):
        names, records = systems[CASs].mixture.names, systems[CASs].mixture.volume_records
        for i, j in itertools.combinations(range(len(CASs)), 2):
            pair = _Pair((CASs[i], CASs[j]), (names[i], names[j]), records.get((i, j)))
            pairs.setdefault(frozenset(pair.CASs), pair)
    return pairs


def _told(measured: MeasuredSet, VEs: Floats) -> set[PairOfCASs]:
    """The pairs of which some point holds both components."""
    present = np.unique(measured.xs[~np.isnan(VEs)] > 0.0, axis=0)
    liquids = (itertools.compress(measured.CASs, row) for row in present)
    return {frozenset(pair) for liquid in liquids for pair in itertools.combinations(liquid, 2)}


def _moving(
    telling: Mapping[MeasuredSet, set[PairOfCASs]],
    pairs: Mapping[PairOfCASs, _Pair],
    options: PairOptions,
    remarks: list[str],
) -> set[PairOfCASs]:
    """The pairs to fit. What a larger mixture misses does not overrule a measured binary."""
    told = set[PairOfCASs]().union(*telling.values()) - options.held
    own = {frozenset(measured.CASs) for measured in telling} | options.freed
    fitted = {key for key, pair in pairs.items() if pair.record and pair.record.origin == "fitted"}
    kept = told & fitted - own
    remarks += [
        f"the V^E of {' + '.join(pair.names)} is kept as the base fitted it, since no set is of "
        "that binary (--free, or free=, lets it move)"
        for key, pair in pairs.items()
        if key in kept
    ]
    return told - kept
