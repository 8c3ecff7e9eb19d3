"""How well the pure liquids' records do, against the tables and against left-out papers."""

import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import NamedTuple

import chemicals
import numpy as np
import thermo
from fluids.constants import atm
from scipy.optimize import brentq

from rtpt_thermo._arrays import Floats
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.parameters._estimates import curve_array
from rtpt_thermo.parameters._records import Component
from rtpt_thermo.parameters._sets import load_set
from rtpt_thermo.prediction._packages import ideal_gas_heat_capacity
from rtpt_thermo.prediction._pure_fugacity import PureFugacity
from rtpt_thermo.prediction._pure_heat_capacity import covers
from rtpt_thermo.prediction._pure_tables import ROOM_T, Series, Tables
from validation.default_set.data import FOLDERS, saved
from validation.default_set.pure_liquids import pure_data, pure_liquids, record_or_reason

FOLDS = 3
_JUDGED_PRESSURES = (1e3, 1e6)  # Pa; where liquids are distilled
_FIRST_TARGET, _TARGET = 3.0, 5.0  # percent


class Errors(NamedTuple):
    """Absolute errors in percent, one for each liquid, and those beyond ``bound``."""

    liquids: int
    median: float
    bound: float
    outside: dict[str, float]  # signed, by name


class LeftOutPressures(NamedTuple):
    """Mean absolute errors in percent of the papers that a fit did not see, and of ``thermo``."""

    papers: int
    median: float
    median_of_thermo: float
    ratio: float  # the geometric mean over liquids, of that over each one's papers


class PureFigures(NamedTuple):
    """``fitted`` has errors against tables that the curves were fitted to."""

    liquids: int
    fitted: dict[str, Errors]
    left_out: dict[str, LeftOutPressures]


def caloric(record: Component, T: float) -> tuple[float, float]:
    """The liquid's Cp less the ideal gas's, and the heat of vaporization, in SI units."""
    assert record.virial and record.volume and record.vapor_pressure  # noqa: PT018
    curve = curve_array(record.vapor_pressure)
    fugacity = PureFugacity(record.virial, record.volume, record.dimer)
    Ts = np.array([T])
    Cp, heat = fugacity.departures(Ts, curve), fugacity.heats_of_vaporization(Ts, curve)
    return float(Cp[0]), float(heat[0])


def ln_pressures(record: Component, Ts: Sequence[float] | Floats) -> Floats:
    """ln(Psat/Pa)."""
    assert record.vapor_pressure
    curve = curve_array(record.vapor_pressure)
    return np.array([ln_vapor_pressure(curve, float(T))[0] for T in Ts])


def boiling_point(record: Component) -> float:
    """At 1 atm, in K."""
    return float(brentq(lambda T: ln_pressures(record, [T])[0] - np.log(atm), 100.0, 2000.0))


def table_errors(CAS: str, record: Component) -> Iterator[tuple[str, float]]:
    """Signed errors in percent. Cp's reference is the first table, in thermo's order, at that T."""
    found = chemicals.search_chemical(CAS)
    tables, gas = Tables(CAS, found.MW), ideal_gas_heat_capacity(CAS, found.formula, None)
    Tb = boiling_point(record)
    heat_capacities = tables.heat_capacities()
    for label, T in (("Cp at 298 K", ROOM_T), ("Cp at the boiling point", Tb)):
        covering = [s for s in heat_capacities if covers(s, T)]
        if covering and Tb >= T:
            Cp = gas.T_dependent_property(T) + caloric(record, T)[0]
            yield label, 100.0 * (Cp / np.interp(T, covering[0].Ts, covering[0].values) - 1.0)
    for series in tables.heats_of_vaporization():
        T = float(series.Ts[0])
        label = "ΔHvap at 298 K" if T == ROOM_T else "ΔHvap at the boiling point"
        yield label, 100.0 * (caloric(record, T)[1] / series.values[0] - 1.0)


def _summary(errors: dict[str, float], target: float) -> Errors:
    outside = {name: round(float(e), 1) for name, e in errors.items() if abs(e) > target}
    return Errors(len(errors), float(np.median(np.abs(list(errors.values())))), target, outside)


def left_out_errors(CAS: str, papers: Sequence[Series]) -> list[tuple[float, float, bool]]:
    """Each paper's error with its fold left out, thermo's, and whether thermo has an equation."""
    peer = thermo.VaporPressure(
        CASRN=CAS,
        **{key: getattr(chemicals, key)(CAS) for key in ("Tb", "Tc", "Pc", "omega")},
        **thermo.chemical.user_chemical_property_lookup(CAS, "VaporPressure"),
    )
    if peer.method is None:
        return []
    has_equation = bool(Tables(CAS, 0.0).pressures)
    folds = [zlib.crc32(paper.source.encode()) % FOLDS for paper in papers]
    errors = []
    for fold in sorted(set(folds)):
        judged = [
            (paper.Ts[inside], np.log(paper.values[inside]))
            for paper, own in zip(papers, folds, strict=True)
            # Only a DOI shows that a set is not another's copy.
            if own == fold and paper.source.startswith("doi:")
            if (inside := np.clip(paper.values, *_JUDGED_PRESSURES) == paper.values).any()
        ]
        kept = [paper for paper, own in zip(papers, folds, strict=True) if own != fold]
        if not judged or isinstance(record := record_or_reason(CAS, kept, ()), str):
            continue
        for Ts, measured in judged:
            theirs = [peer.T_dependent_property(T) for T in Ts.tolist()]
            if all(theirs):
                both = np.array([ln_pressures(record, Ts), np.log(theirs)])
                ours, peers = 100.0 * np.abs(both - measured).mean(axis=1)
                errors.append((float(ours), float(peers), has_equation))
    return errors


def _left_out(liquids: list[list[tuple[float, float, bool]]]) -> LeftOutPressures:
    each = [np.array(papers)[:, :2] for papers in liquids]
    # A lone point can be hit by chance, so no error counts as less than a measurement's own.
    ratios = [np.diff(np.log(np.maximum(papers, 0.05))).mean() for papers in each]
    ours, theirs = np.median(np.concatenate(each), axis=0).tolist()
    return LeftOutPressures(sum(map(len, each)), ours, theirs, float(np.exp(-np.mean(ratios))))


def pure_figures(
    work: Path, executor: Executor | None = None, folders: Sequence[Path] = FOLDERS
) -> PureFigures:
    """The figures for the report. The left-out errors are kept in ``work``."""
    records, first = pure_liquids(work, executor, folders).components, load_set("default-1")
    errors: dict[str, dict[str, float]] = defaultdict(dict)
    for CAS, record in records.items():
        for label, error in table_errors(CAS, record):
            errors[label][str(record.name)] = error
            if CAS in first.components and label.startswith("Cp"):
                errors[f"{label}, liquids of default-1"][str(record.name)] = error
    fitted = {
        label: _summary(errors[label], _FIRST_TARGET if "default-1" in label else _TARGET)
        for label in sorted(errors)
    }

    pressures = pure_data(work, folders).pressures
    CASs = [CAS for CAS in records if CAS in pressures]
    run = executor.map if executor else map
    papers = saved(
        work / "pure_left_out.pickle",
        lambda: dict(
            zip(CASs, run(left_out_errors, CASs, [pressures[c] for c in CASs]), strict=True)
        ),
    )
    judged = {CAS: found for CAS, found in papers.items() if found}
    groups = {
        "all": list(judged.values()),
        "liquids of default-1": [found for CAS, found in judged.items() if CAS in first.components],
        "with a fitted equation in thermo": [found for found in judged.values() if found[0][2]],
        "without one": [found for found in judged.values() if not found[0][2]],
    }
    left_out = {label: _left_out(group) for label, group in groups.items() if group}
    return PureFigures(len(records), fitted, left_out)
