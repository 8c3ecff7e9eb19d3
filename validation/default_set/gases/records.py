"""The records of the gases and their pairs, beside the solvents' fitted association."""

import functools
import itertools
import json
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from fluids.constants import R

from rtpt_thermo import OutOfRangeError
from rtpt_thermo._arrays import Floats
from rtpt_thermo._files import write_atomically
from rtpt_thermo.equilibrium._binodal import binary_gaps
from rtpt_thermo.equilibrium._bubble_point import bubble_pressures
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._estimates import ANY_TEMPERATURE, PERMANENT_TC
from rtpt_thermo.parameters._gas_records import REFUSED
from rtpt_thermo.parameters._packing import pack_direction
from rtpt_thermo.parameters._reactions import reaction_doubt
from rtpt_thermo.parameters._records import Component, Pair, Uncertain, pair_key
from rtpt_thermo.phases._system import System
from rtpt_thermo.prediction import _gases
from rtpt_thermo.prediction._henry import WATER, shapes
from rtpt_thermo.prediction._sites import T0, Strengths
from rtpt_thermo.regression._deviations import span_of
from validation.default_set import inputs
from validation.default_set.gases import measured, peers, water
from validation.default_set.gases.henry import fit_henry
from validation.default_set.gases.liquefied import liquefied_in_water
from validation.default_set.gases.process import Curve, Evidence

HIGHEST_P = 2e6  # Pa; errors are stated up to here
_CEILING = 3.0  # times the measured pressure
_KNOWN_WELL, _LEAST_ERROR = 0.1, 0.005  # in ln γ∞
_CONTRADICTED = 35.0  # per cent in pressure
_INSIDE = 1.2  # times the solubility of the liquefied gas
_MARGIN = 25.0  # K; the farthest that a record reaches past its evidence
_PLAUSIBLE = (-1.0, 3.0)  # A of two gases; a few of the tabulated terms are slips
_PENG_ROBINSON = {
    "sources": ("Peng and Robinson's equation with ChemSep's k_ij, as shipped in thermo",),
    "note": "Follows that equation in the heavier gas's liquid; others fitted its k_ij to data.",
}
_PSRK = {
    "sources": ("PSRK, with the groups shipped in thermo",),
    "note": "Follows PSRK in the heavier gas's liquid.",
    "origin": "estimated",
}


class GasRecords(NamedTuple):
    """By their keys in a parameter file. A pair's i is its gas, or the lighter of two.

    A few pairs are of water and a light liquid, and replace any other record of them.
    """

    components: dict[str, Component]
    pairs: dict[str, Pair]


def _temperatures(system: System, ranges: Sequence[tuple[float, float]]) -> Floats:
    Ts = _gases.solvent_temperatures(system.mixture.compounds[1])
    return np.linspace(np.min(ranges, initial=Ts[0]), np.max(ranges, initial=Ts[-1]), 41)


def set_terms(
    system: System, curve: Curve, ranges: Sequence[tuple[float, float]]
) -> dict[str, Any]:
    """Give a binary the terms that follow a curve, most closely where that is known best.

    ``ranges`` are those of its evidence. Without any, it is treated as ``gas_pair`` does.
    """
    Ts = _temperatures(system, ranges)
    errors = np.maximum(curve.errors(Ts), _LEAST_ERROR) if ranges else 1.0
    system.liquid.pairs[:] = np.zeros_like(system.liquid.pairs)
    gas, solvent = system.mixture.compounds
    values = _gases.margules_values(gas, solvent, system.liquid, curve.coefficients, Ts)
    terms = _gases.margules_terms(Ts, values, errors)
    row = pack_direction(Pair.model_construct(**terms), "ij", "constant", "")
    system.liquid.pairs[0, 1] = system.liquid.pairs[1, 0] = row
    return terms


def pressure_errors(points: MeasuredSet, system: System) -> Floats:
    """The bubble pressure's, in per cent; infinite where the model has none."""
    try:
        _, Ps, ys = bubble_pressures(system, points.T, points.xs, _CEILING * points.P)
    except OutOfRangeError:
        if len(points) == 1:
            return np.array([np.inf])
        return np.hstack([pressure_errors(points.subset(k), system) for k in range(len(points))])
    return 100.0 * (Ps * np.where(measured.is_partial(points), ys[:, 0], 1.0) / points.P - 1.0)


def _standard_errors(curve: Curve) -> dict[Uncertain, float]:
    below, at, above = shapes(T0 + np.array([-0.5, 0.0, 0.5]))
    level, slope = (float(v @ curve.covariance @ v) ** 0.5 for v in (at, above - below))
    errors: dict[Uncertain, float] = {
        "ln_gamma_inf_ij": level,
        "ln_gamma_inf_ji": level,
        "GE_RT": level / 4.0,
        "HE_J_mol": R * T0**2 * slope / 4.0,
    }
    return {key: float(f"{error:.2g}") for key, error in errors.items()}


def _fitted_errors(system: System, sets: Sequence[MeasuredSet]) -> dict[Any, float]:
    """Of the points up to ``HIGHEST_P`` if there are any, and of the reference constants."""
    gas, solvent = system.mixture.CASs
    misses: dict[str, list[float]] = defaultdict(list)
    for points in sets:
        errors = pressure_errors(points, system)
        misses["bubble_pressure_percent"] += list(errors[np.isfinite(errors)])
        misses["low"] += list(errors[np.isfinite(errors) & (points.P <= HIGHEST_P)])
    if low := misses.pop("low", None):
        misses["bubble_pressure_percent"] = low
    for _, Ts, ln_Hs, _, (coldest, hottest) in water.references(gas) * (solvent == WATER):
        ln_gammas = _gases.dilute_ln_gammas(system.liquid, Ts)
        missed = ln_gammas - measured.limits_from_henry(system, Ts, ln_Hs)
        misses["ln_gamma_inf"] += list(missed[(coldest <= Ts) & (Ts <= hottest)])
    return {key: float(f"{np.abs(values).mean():.2g}") for key, values in misses.items() if values}


def _split_doubt(system: System, sets: Sequence[MeasuredSet]) -> str:
    """Says so if the gas's own liquid appears where more of the gas was measured in solution."""
    rows = [(T, x) for s in sets for T, x in zip(s.T, s.xs[:, 0], strict=True) if system.Tcs[0] > T]
    Ts, x1s = np.array(rows).reshape(-1, 2).T
    lean, rich = binary_gaps(system.liquid, Ts).T
    denied = Ts[(lean < rich) & (x1s > _INSIDE * lean)]
    if not len(denied):
        return ""
    return f"At {span_of(denied)} it forms a second liquid where one liquid was measured."


def _with_solvent(
    system: System, curve: Curve, evidence: Sequence[Evidence], sets: Sequence[MeasuredSet]
) -> Pair:
    ranges = [each.T_range for each in evidence]
    terms, Ts = set_terms(system, curve, ranges), _temperatures(system, ranges)
    errors = curve.errors(Ts)
    errors[(Ts < np.min(ranges) - _MARGIN) | (Ts > np.max(ranges) + _MARGIN)] = np.inf
    trusted = np.r_[Ts[errors < max(_KNOWN_WELL, 1.2 * errors.min())], *ranges]
    sound = [s for s in sets if np.median(np.abs(pressure_errors(s, system))) < _CONTRADICTED]
    sources = [s.source for s in sound] + [e.source for e in evidence if e.source in water.SOURCES]
    note = "Fitted to the gas's solubility, together with those of like pairs."
    if len(sound) < len(sets):
        note += f" It misses {len(sets) - len(sound)} of {len(sets)} sets by over "
        note += f"{_CONTRADICTED:g} %; its errors leave those out."
    return Pair(
        **terms,
        origin="fitted" if sources else "estimated",
        sources=tuple(dict.fromkeys(sources or [s.source for s in sets])),
        note=note,
        doubt=reaction_doubt(*system.mixture.compounds) or _split_doubt(system, sound),
        T_range_K=(float(np.floor(trusted.min())), float(np.ceil(trusted.max()))),
        fitted_errors=_fitted_errors(system, sound),
        standard_errors=_standard_errors(curve),
    )


def _with_gas(system: System, ln_phis: peers.LnPhis, cited: Mapping[str, Any]) -> Pair | None:
    """The lighter gas's Henry constant in the liquid of the heavier; None if that is absurd."""
    Ts = np.linspace(0.65, 0.9, 4) * system.Tcs[1]
    Ps = 1.1 * measured.vapor_pressures(system, 1, Ts)
    ln_Hs = np.array([peers.ln_henry(ln_phis, T, P) for T, P in zip(Ts, Ps, strict=True)])
    values = measured.limits_from_henry(system, Ts, ln_Hs, Ps)
    values -= _gases.dilute_ln_gammas(system.liquid, Ts)
    if not _PLAUSIBLE[0] < values.mean() < _PLAUSIBLE[1]:
        return None
    return Pair(
        **_gases.margules_terms(Ts, values, straight=True),
        **cited,
        T_range_K=(round(0.5 * system.Tcs[1]), ANY_TEMPERATURE[1]),
    )


def _between_gases(
    gases: Mapping[str, Component], system_of: Callable[[Sequence[str]], System]
) -> dict[str, Pair]:
    Tcs = {CAS: record.virial.Tc_K for CAS, record in gases.items() if record.virial}
    found = {}
    for pair in itertools.combinations(sorted(Tcs, key=Tcs.__getitem__), 2):
        if Tcs[pair[1]] < PERMANENT_TC:
            continue
        if ln_phis := peers.peng_robinson(pair):
            found[pair_key(*pair)] = _with_gas(system_of(pair), ln_phis, _PENG_ROBINSON)
        elif any(map(peers.is_one_group, pair)) and (ln_phis := peers.psrk(pair)):
            found[pair_key(*pair)] = _with_gas(system_of(pair), ln_phis, _PSRK)
    return {key: pair for key, pair in found.items() if pair}


def gas_records(
    work: Path, executor: Executor | None = None, table: Strengths | None = None
) -> GasRecords:
    """The records, with this table of strengths or the fitted one. Writes ``gases.json``."""
    found, by_pair = fit_henry(work, executor), defaultdict(list)
    strengths = table or inputs.strengths(work)
    system_of = functools.partial(measured.system_of, work, found.gases, strengths)
    for each in found.evidence:
        by_pair[each.pair].append(each)
    pairs = {
        pair_key(*pair): _with_solvent(
            system_of(pair), found.curves[pair], evidence, found.sets.get(pair, [])
        )
        for pair, evidence in sorted(by_pair.items())
        if pair[1] not in REFUSED
    }
    text = json.dumps(found.table, ensure_ascii=False, separators=(",", ":"))
    write_atomically(work / "gases.json", text + "\n", overwrite=True)
    pairs |= _between_gases(found.gases, system_of) | liquefied_in_water(work, system_of)
    return GasRecords(found.gases, pairs)
