"""The stage that finds every gas's γ∞ in its solvents, the predictor, and their cross-validation.

It does not wait for the solvents' association. That only carries a measured point to infinite
dilution, for which the prior strengths are enough.
"""

import functools
import logging
from collections import Counter, defaultdict
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._gas_records import gas_component
from rtpt_thermo.parameters._records import Component
from rtpt_thermo.phases._system import System
from rtpt_thermo.prediction._henry import WATER, flory_term, gas_features, solvent_features
from validation.default_set import association, data, inputs
from validation.default_set.data import Pair
from validation.default_set.gases import measured, peers, water
from validation.default_set.gases.measured import Limits
from validation.default_set.gases.process import Curve, Evidence, Process, evidence_of

_log = logging.getLogger(__name__)

FOLDS = 10
# Butane, pentane and 1-pentene stand in for the heavier gases in solvents where none was measured.
_LIGHT_LIQUIDS, _LIGHT_ERROR = ("106-97-8", "109-66-0", "109-67-1"), 0.1
# A gas that was measured in few solvents also learns from PSRK, in one solvent of each kind.
_FEW_SOLVENTS, _PSRK_ERROR, _PSRK_TS = 10, 0.15, np.array([283.0, 313.0, 343.0])
_TEACHING_SOLVENTS = (
    "110-54-3", "112-40-3", "110-82-7", "108-88-3", "67-56-1", "64-17-5", "111-87-5", "67-64-1",
    "141-78-6", "108-20-3", "56-23-5", "108-90-7",
)  # fmt: skip


@dataclass(frozen=True)
class Henry:
    """All that the stage finds. ``left_out`` has, for each fold of papers, the curves without it
    and the evidence that they rest on."""

    gases: dict[str, Component]
    sets: dict[Pair, list[MeasuredSet]]
    evidence: list[Evidence]
    curves: dict[Pair, Curve]
    table: dict[str, Any]
    left_out: list[tuple[dict[Pair, Curve], list[Evidence]]]


def fold_of(paper: str) -> int:
    """The fold in which a paper is left out."""
    return data.fold_of(paper, folds=FOLDS)


def _evidence(system: System, source: str, limits: Limits) -> Evidence:
    gas, solvent = system.mixture.compounds
    return evidence_of((gas.CAS, solvent.CAS), source, limits, flory_term(gas, solvent, limits.Ts))


def _from_papers(system: System, sets: list[MeasuredSet]) -> list[Evidence]:
    papers = defaultdict(list)
    for points in sets:
        if limits := measured.limits_of(points, system):
            papers[data.paper_of(points)].append(limits)
    return [
        _evidence(system, paper, Limits(*map(np.concatenate, zip(*parts, strict=True))))
        for paper, parts in papers.items()
    ]


def _from_references(system: System) -> list[Evidence]:
    found = []
    for source, Ts, ln_Hs, errors, T_range in water.references(system.mixture.CASs[0]):
        ln_gammas = measured.limits_from_henry(system, Ts, ln_Hs)
        limits = Limits(Ts, ln_gammas, errors, np.zeros((len(Ts), 0)))
        found.append(_evidence(system, source, limits)._replace(T_range=T_range))
    return found


def _from_psrk(system: System) -> list[Evidence]:
    gas, solvent = system.mixture.CASs
    if not (ln_phis := peers.psrk((gas, solvent))):
        return []
    Ps = 2.0 * measured.vapor_pressures(system, 1, _PSRK_TS) + 1e5
    ln_Hs = np.array([peers.ln_henry(ln_phis, T, P) for T, P in zip(_PSRK_TS, Ps, strict=True)])
    ln_gammas = measured.limits_from_henry(system, _PSRK_TS, ln_Hs, Ps)
    errors = np.full(len(Ps), _PSRK_ERROR)
    return [_evidence(system, "PSRK", Limits(_PSRK_TS, ln_gammas, 0.3 * errors, errors[:, None]))]


def _from_light_liquids(work: Path, system_of: Callable[[Pair], System]) -> list[Evidence]:
    rows = defaultdict(list)
    for CASs, sets in inputs.measurements(work).binaries.items():
        for points in (s for s in sets if s.kind == "gamma_inf" and inputs.usable(work, CASs)):
            for T, xs, value in zip(points.T, points.xs, points.values, strict=True):
                rows[CASs if xs[0] == 0.0 else (CASs[1], CASs[0])].append((T, np.log(value)))
    found = []
    for pair in sorted(p for p in rows if p[0] in _LIGHT_LIQUIDS and p[1] not in _LIGHT_LIQUIDS):
        Ts, ln_gammas = np.array(rows[pair]).T
        errors = np.full(len(Ts), _LIGHT_ERROR)
        limits = Limits(Ts, ln_gammas, errors, errors[:, None])
        found += [_evidence(system_of(pair), "γ∞ of a liquid", limits)] * (pair[1] != WATER)
    return found


def _note(solvents: int, taught: bool) -> str:
    known = f"{solvents} organic solvent{'s' * (solvents != 1)}" if solvents else "water alone"
    psrk = ", from PSRK" if taught else ""
    return f"Predicted from this gas's solubility in {known}{psrk} and from like gases."


def _table(process: Process, settings: dict[str, list[float]], weights: Floats) -> dict[str, Any]:
    """What ``predicted_coefficients`` reads."""
    rows = zip(process.i.tolist(), process.j.tolist(), np.round(weights, 6).tolist(), strict=True)
    return {
        "sources": ["The default set's Gaussian process for Henry constants"],
        "settings": settings,
        "gases": dict(zip(process.gases.CASs, process.gases.features.tolist(), strict=True)),
        "solvents": dict(
            zip(process.solvents.CASs, process.solvents.features.tolist(), strict=True)
        ),
        "weights": [[i, j, *own] for i, j, own in rows],
    }


def _fit(work: Path, executor: Executor | None) -> Henry:
    every = measured.read_sets()
    with_data = sorted({points.CASs[0] for points in every} | set(water.with_constants()))
    gases = {CAS: record for CAS in with_data if (record := gas_component(CAS))}
    table = {key: mean for key, (mean, _) in association.prior().items()}
    system_of = functools.cache(functools.partial(measured.system_of, work, gases, table))
    sets = defaultdict(list)
    for points in every:
        gas, solvent = pair = points.CASs
        known = gas in gases and inputs.usable(work, [solvent])
        if known and (kept := measured.in_scope(points, system_of(pair))):
            sets[gas, solvent].append(kept)
    papers = [e for pair, own in sets.items() for e in _from_papers(system_of(pair), own)]
    references = [e for gas in gases for e in _from_references(system_of((gas, WATER)))]
    counts = Counter(gas for gas, solvent in {e.pair for e in papers} if solvent != WATER)
    pupils = [gas for gas in gases if peers.is_one_group(gas) and counts[gas] < _FEW_SOLVENTS]
    lessons = [(gas, s) for gas in pupils for s in _TEACHING_SOLVENTS if (gas, s) not in sets]
    taught = [e for pair in lessons for e in _from_psrk(system_of(pair))]

    light = _from_light_liquids(work, system_of)
    # A compound can be both a light liquid and a solvent.
    features: tuple[dict[str, Floats], dict[str, Floats]] = {}, {}
    for pair in sorted({*sets, *(e.pair for e in references + light + taught)}):
        first, second = system_of(pair).mixture.compounds
        features[0][pair[0]] = np.round(gas_features(first), 4)
        features[1][pair[1]] = np.round(solvent_features(second), 4)
    process = Process(sorted({*sets, *(e.pair for e in references + light)}), features)
    _log.info("gases: %d pairs, %d of them of light liquids", len(process.pairs), len(light))
    likeliest = functools.partial(process.likeliest_settings, papers + references + light)
    settings = data.saved(work / "gas-settings.pickle", likeliest)

    # PSRK was fitted to some of the papers that are left out, so no fold learns from it.
    folds = [[e for e in papers if fold_of(e.source) != k] + references for k in range(FOLDS)]
    posterior = functools.partial(process.posterior, settings=settings)
    found = (executor.map if executor else map)(posterior, [fold + light for fold in folds])
    left_out = [(curves, fold) for (_, curves), fold in zip(found, folds, strict=True)]

    evidence = papers + references + light + taught
    process = Process(sorted({e.pair for e in evidence}), features)
    weights, curves = process.posterior(evidence, settings)
    pupils = [e.pair[0] for e in taught]
    gases = {gas: record for gas, record in gases.items() if gas in process.gases.CASs}
    notes = {gas: _note(counts[gas], gas in pupils) for gas in gases}
    predictor = _table(process, settings, weights) | {"notes": notes}
    return Henry(gases, dict(sets), papers + references, curves, predictor, left_out)


def fit_henry(work: Path, executor: Executor | None = None) -> Henry:
    """The stage's result, which is kept in ``work``."""
    return data.saved(work / "gases.pickle", functools.partial(_fit, work, executor))
