"""The gases' section of docs/accuracy.md: errors in water, and on papers that were left out."""

import functools
import itertools
import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._estimates import PERMANENT_TC
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._sets import Parameters
from rtpt_thermo.phases._system import System
from rtpt_thermo.prediction._gases import dilute_ln_gammas
from rtpt_thermo.prediction._henry import WATER
from rtpt_thermo.prediction._sites import Strengths
from validation.default_set import data, inputs
from validation.default_set.gases import measured, peers, records, water
from validation.default_set.gases.henry import FOLDS, fit_henry, fold_of

_WATER_TS = np.linspace(275.0, 360.0, 18)
_BANDS = (0.0, 0.5, 1.0, 2.0, 3.0, 5.0, 10.0, 20.0)  # MPa
_PEER_POINTS = 5


class Scored(NamedTuple):
    """A set whose paper was left out, and its errors in pressure, in per cent."""

    points: MeasuredSet
    errors: Floats
    known: bool  # from another paper or, in water, a reference constant
    permanent: bool


def left_out_errors(work: Path, table: Strengths | None = None) -> list[Scored]:
    """Every set, by the model of the fold that has not seen its paper."""
    found, scored = fit_henry(work), []
    for pair, sets in found.sets.items():
        system = measured.system_of(work, found.gases, table or inputs.strengths(work), pair)
        for points in sets:
            curves, evidence = found.left_out[fold_of(data.paper_of(points))]
            ranges = [each.T_range for each in evidence if each.pair == pair]
            records.set_terms(system, curves[pair], ranges)
            errors = records.pressure_errors(points, system)
            scored.append(Scored(points, errors, bool(ranges), system.Tcs[0] < PERMANENT_TC))
    return scored


def _psrk_error(points: MeasuredSet) -> float:
    """The mean over a few points. One without a bubble point is left out, in PSRK's favor."""
    if not (ln_phis := peers.psrk(points.CASs)):
        return np.nan
    few, errors = data.thinned(points, _PEER_POINTS), []
    for T, P, xs, partial in zip(few.T, few.P, few.xs, measured.is_partial(few), strict=True):
        found, ys = peers.bubble_point(ln_phis, float(T), xs, float(P))
        errors += [100.0 * abs(found * (ys[0] if partial else 1.0) / P - 1.0)] * (found > 0.0)
    return float(np.mean(errors)) if errors else np.nan


def _within(scored: Iterable[Scored], low: float, high: float) -> list[Scored]:
    masks = ((s, (low < s.points.P) & (high >= s.points.P)) for s in scored)
    return [s._replace(points=s.points.subset(m), errors=s.errors[m]) for s, m in masks if m.any()]


def _means(scored: Iterable[Scored]) -> Floats:
    return np.array([np.abs(s.errors).mean() for s in scored])


def _table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def _against_psrk(work: Path, scored: Sequence[Scored]) -> str:
    low = _within(scored, 0.0, records.HIGHEST_P)
    peer = data.saved(
        work / "gas-peer.pickle", lambda: {s.points.label: _psrk_error(s.points) for s in low}
    )
    rows = []
    for name, known in (("known from another source", True), ("never seen", False)):
        own = [s for s in low if s.known == known]
        ours, theirs = _means(own), np.array([peer[s.points.label] for s in own])
        both, pairs = np.isfinite(theirs), len({s.points.CASs for s in own})
        figures = *np.quantile(ours, [0.5, 0.9]), np.median(ours[both]), np.median(theirs[both])
        cells = [f"{figure:.1f} %" for figure in figures]
        rows.append([name, pairs, len(own), *cells[:2], both.sum(), *cells[2:]])
    headings = "pair", "pairs", "sets", "median", "9 in 10 within"
    return _table((*headings, "sets that PSRK covers", "median there", "PSRK's"), rows)


def _by_pressure(scored: Sequence[Scored]) -> str:
    bands, rows = list(itertools.pairwise(_BANDS)), []
    for name, permanent in ((f"Tc below {PERMANENT_TC:g} K", True), ("the others", False)):
        own = [s for s in scored if s.known and s.permanent == permanent]
        means = (_means(_within(own, 1e6 * low, 1e6 * high)) for low, high in bands)
        rows.append([name, *(f"{np.median(m):.1f} % ({len(m)})" if len(m) else "" for m in means)])
    return _table(["gases", *(f"{low:g}-{high:g} MPa" for low, high in bands)], rows)


def _in_water(parameters: Parameters) -> str:
    guideline = json.loads(Path(__file__).with_name("iapws.json").read_text(encoding="utf-8"))
    rows = []
    for CAS in [*water.AIR, *guideline["terms"], *water.OTHER_COMMON_GASES]:
        system = System(Mixture([CAS, WATER], parameters))
        worst = functools.partial(_worst_in_water, system)
        fitted = water.references(CAS)[0]
        cells = [worst(fitted.Ts, fitted.ln_Hs), water.SOURCES[fitted.source], ""]
        if terms := guideline["terms"].get(CAS):
            cells[2] = worst(_WATER_TS, water.iapws_ln_henry(terms, _WATER_TS))
        rows.append([system.mixture.names[0], *cells])
    return _table(
        ("gas", "from the constants fitted to", "which are", "from IAPWS's, not fitted"), rows
    )


def _worst_in_water(system: System, Ts: Floats, ln_Hs: Floats) -> str:
    missed = dilute_ln_gammas(system.liquid, Ts) - measured.limits_from_henry(system, Ts, ln_Hs)
    return f"{100.0 * np.abs(np.expm1(np.interp(_WATER_TS, Ts, missed))).max():.1f} %"


def gas_section(
    work: Path, parameters: Parameters = "default", table: Strengths | None = None
) -> str:
    """Markdown. ``parameters`` is the finished set; ``table`` replaces the fitted strengths."""
    scored = left_out_errors(work, table)
    return f"""## Gases

The largest error in Henry's constant in water, from 275 to 360 K. IAPWS's guideline
(doi:10.1063/1.1564818) was fitted to only for the gases of air, and checks the others.

{_in_water(parameters)}

Each set's mean error in bubble pressure, up to {records.HIGHEST_P / 1e6:g} MPa, with its paper \
left out in one of {FOLDS} folds.
Only the predictor's lengths and sizes saw all papers. PSRK, with Soave's α, was fitted to many of
the older ones.

{_against_psrk(work, scored)}

The median for known pairs by pressure, with the number of sets.
No liquid holds over 30 mol % of gas.

{_by_pressure(scored)}
"""
