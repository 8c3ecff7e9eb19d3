"""The measured solubilities of gases, and the γ∞ that each point implies."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rtpt_thermo import InputError
from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet, read_measurements
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._reactions import reacts
from rtpt_thermo.parameters._records import Component
from rtpt_thermo.phases._system import System
from rtpt_thermo.prediction._gases import dilute_ln_gammas
from rtpt_thermo.prediction._sites import Strengths
from validation.default_set import data, inputs

T_RANGE = (210.0, 475.0)  # K; methanol washes out CO2 at the lower end
_HIGHEST_REDUCED_T = 0.9  # of the solvent
_HIGHEST_P, _DENSEST, _LEAST_GAS = 12e6, 0.3, 0.25  # Pa; of -BP/RT; in the vapor
_SUBSTITUTIONS, _PARTIAL = 25, "P_is_partial"


class Limits(NamedTuple):
    """Points of one pair and source: ln γ∞ of the gas, with errors of their own and shared ones."""

    Ts: Floats
    ln_gammas: Floats
    errors: Floats
    shared_errors: Floats  # a column for each cause


def read_sets(folders: Sequence[Path] = data.FOLDERS) -> list[MeasuredSet]:
    """Every set of a gas (first) and a solvent, without flagged points and copies."""
    paths = sorted(path for folder in folders for path in folder.rglob("gases.csv"))
    if not paths:
        raise InputError(f"there is no gases.csv in {', '.join(map(str, folders))}")
    kept: dict[tuple[str, ...], list[MeasuredSet]] = defaultdict(list)
    for points in data.best_traced_first(s for path in paths for s in read_measurements(path)):
        if points.kind == "partial_P":  # so that every set has its pressures in one place
            flags = [f"{flags};{_PARTIAL}" for flags in points.flags]
            points = replace(points, kind="VLE", P=points.values, values=np.nan, flags=flags)  # type: ignore[arg-type]
        sound = (data.flagged(points) == "") & (points.xs[:, 0] > 0.0)
        sound &= (T_RANGE[0] <= points.T) & (T_RANGE[1] >= points.T)
        sound &= ~data.repeats(points, sound, kept[points.CASs])
        if sound.any():
            kept[points.CASs].append(points.subset(sound))
    return [points for sets in kept.values() for points in sets]


def system_of(
    work: Path, gases: Mapping[str, Component], table: Strengths, pair: Sequence[str]
) -> System:
    """A gas and a solvent or another gas, without a residual."""
    records = inputs.with_association(work, table, [CAS for CAS in pair if CAS not in gases])
    components = records.components | {CAS: gases[CAS] for CAS in pair if CAS in gases}
    return System(Mixture(pair, records.model_copy(update={"components": components})))


def vapor_pressures(system: System, i: int, Ts: Floats) -> Floats:
    """Psat of a component, in Pa."""
    curve = system.mixture.components["vapor_pressure"][i]
    return np.exp([ln_vapor_pressure(curve, T)[0] for T in Ts.tolist()])


def is_partial(points: MeasuredSet) -> np.ndarray:
    """For each point, whether its pressure is that of the gas alone."""
    return np.array([_PARTIAL in flags for flags in points.flags])


def in_scope(points: MeasuredSet, system: System) -> MeasuredSet | None:
    """The points with a gas over a liquid that is not near its critical point, and no reaction."""
    condensed = (system.Tcs[0] > points.T) & (vapor_pressures(system, 0, points.T) < points.P)
    kept = ~condensed & (_HIGHEST_REDUCED_T * system.Tcs[1] >= points.T)
    return points.subset(kept) if kept.any() and not reacts(*system.mixture.compounds) else None


def limits_of(points: MeasuredSet, system: System) -> Limits | None:
    """Each point's γ∞, by the Margules term that gives its pressure; None if no point tells."""
    reduced_Bs = np.array([system.references(T).B[0, 0, 0] for T in points.T.tolist()])
    usable = (points.P <= _HIGHEST_P) & (-reduced_Bs * points.P < _DENSEST)
    if not usable.any():
        return None
    points = points.subset(usable)
    Ts, (x1, x2), partial = points.T, points.xs.T, is_partial(points)
    plain = system.liquid.ln_gammas(Ts, points.xs)
    As, Ps, y2 = np.zeros(len(Ts)), points.P, np.full(len(Ts), 0.01)
    for _ in range(_SUBSTITUTIONS):
        ln_volatilities = system.ln_volatilities(Ts, Ps, np.column_stack([1.0 - y2, y2]))
        solvent = x2 * np.exp(plain[:, 1] + As * x1**2 + ln_volatilities[:, 1])
        Ps = points.P + partial * solvent
        y2 = np.minimum(solvent / Ps, 0.99)
        As = (np.log((1.0 - y2) * Ps / x1) - ln_volatilities[:, 0] - plain[:, 0]) / x2**2
    if not (kept := partial | (1.0 - y2 >= _LEAST_GAS)).any():
        return None
    of_solvent = 0.02 * ~partial * y2 / (1.0 - y2)  # its vapor pressure is not exact
    of_rounding = np.minimum(2e-5 / x1, 0.02 * Ps / 1e6)  # small x at high P has few digits
    errors = np.sqrt(0.03**2 + of_solvent**2 + of_rounding**2 + (0.005 * Ps / 1e6) ** 2)
    # A laboratory's bias and its drift with T, then the model's at high P and at high x.
    shared = [np.full(len(Ts), 0.04), 0.15 * (Ts / Ts.mean() - 1.0), 0.012 * Ps / 1e6, 0.15 * x1]
    ln_gammas = As + dilute_ln_gammas(system.liquid, Ts)
    return Limits(Ts[kept], ln_gammas[kept], errors[kept], np.column_stack(shared)[kept])


def limits_from_henry(
    system: System, Ts: Floats, ln_Hs: Floats, Ps: Floats | None = None
) -> Floats:
    """ln γ∞ from ln(H/Pa) at these pressures, or else at the solvent's own."""
    Ps = vapor_pressures(system, 1, Ts) if Ps is None else Ps
    references = [system.references(T) for T in Ts.tolist()]
    ln_fs = [own.ln_f0[0, 0] + P * own.volume[0, 0] for own, P in zip(references, Ps, strict=True)]
    return np.asarray(ln_Hs - ln_fs)
