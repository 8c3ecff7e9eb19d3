"""The mixtures that users try first, each against cited measurements in ``validation/data``."""

import itertools
import math
import warnings
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import expit

import rtpt_thermo as rt
from rtpt_thermo import diagrams
from rtpt_thermo._arrays import Floats
from rtpt_thermo.equilibrium._binodal import lowest_stabilities
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._sets import Parameters
from rtpt_thermo.phases._system import System
from validation.default_set.miscible import SCANNED, mixing_ranges
from validation.scoring.check import Row
from validation.scoring.errors import bubble_points, measured_sets
from validation.scoring.models import Model, rtpt_model
from validation.scoring.splits import binodal, critical_solution_temperature

ATM, ROOM = 101325.0, 298.15


def _cited(sets: list[MeasuredSet]) -> str:
    return ", ".join(sorted({points.source for points in sets}))


def _boiling_minimum(sets: list[MeasuredSet], leanest: float) -> tuple[float, float]:
    """x and T at the lowest point of a cubic through measured boiling points."""
    xs = np.concatenate([points.xs[:, 0] for points in sets])
    Ts = np.concatenate([points.T for points in sets])
    curve = np.polynomial.Polynomial.fit(xs[xs >= leanest], Ts[xs >= leanest], 3)
    grid = np.linspace(leanest, 1.0, 1001)
    return float(grid[curve(grid).argmin()]), float(curve(grid).min())


def _crossing(points: MeasuredSet) -> float:
    """Where measured y - x changes sign."""
    xs, ys = points.xs[:, 0], points.ys[:, 0]
    usable = np.flatnonzero((xs < 1.0) & ~np.isnan(ys))
    xs, excess = (values[usable[np.argsort(xs[usable])]] for values in (xs, ys - xs))
    k = int(np.argmax(excess < 0.0))
    return float(np.interp(0.0, excess[[k, k - 1]], xs[[k, k - 1]]))


def _azeotrope_rows(
    alcohol: str, leanest: float, sets: list[MeasuredSet], parameters: Parameters
) -> Iterator[Row]:
    boiling = [
        points
        for points in sets
        if (points.kind, points.names) == ("VLE", (alcohol, "water"))
        and np.abs(points.P - ATM).max() < 50.0
        and not np.isnan(points.xs).any()
        and not any(points.flags)
    ]
    x, T = _boiling_minimum(boiling, leanest)
    x_source = "the minimum of T in the papers below"
    fullest = max(boiling, key=lambda points: np.isfinite(points.ys).sum())
    if np.isfinite(fullest.ys).any():  # which places an azeotrope better than a flat minimum does
        x, x_source = _crossing(fullest), fullest.source
    found, *_ = diagrams.azeotropes(rt.flasher([alcohol, "water"], parameters=parameters), P=ATM)
    name = f"{alcohol} + water azeotrope at 1 atm"
    yield Row(f"{name}: x", abs(found.ys[0] - x), 0.02, f"measured {x:.3f}, {x_source}")
    yield Row(f"{name}: T, K", abs(found.T - T), 0.3, f"measured {T:.2f}, {_cited(boiling)}")


def _branches_at_room_T(points: MeasuredSet) -> Floats:
    """Both ends of a tie line at 298 K, or each branch of cloud points interpolated to it."""
    if not np.isnan(points.xs_other).all(axis=1).any():
        row = np.abs(points.T - ROOM).argmin()
        return np.sort([points.xs[row, 0], points.xs_other[row, 0]])
    sides = (points.subset(points.xs[:, 0] < 0.5), points.subset(points.xs[:, 0] > 0.5))
    return np.array([np.interp(ROOM, np.sort(s.T), s.xs[np.argsort(s.T), 0]) for s in sides])


def rows(parameters: Parameters = "default") -> Iterator[Row]:
    """Each landmark's error beside its target. The default set was fitted to these data."""
    sets = measured_sets()
    by_label = {points.label: points for points in sets}

    def model(*names: str) -> Model:
        return rtpt_model(Mixture(names, parameters))

    for alcohol, leanest in (("ethanol", 0.65), ("2-propanol", 0.45)):
        yield from _azeotrope_rows(alcohol, leanest, sets, parameters)

    heat = by_label["j.jct.2005.06.018#4@298.2K"]
    x1s = np.linspace(0.01, 0.99, 99)
    lowest = model("ethanol", "water").HE(np.full(99, ROOM), np.column_stack([x1s, 1 - x1s])).min()
    error = 100.0 * abs(lowest / heat.values.min() - 1.0)
    beside = f"measured {heat.values.min():.0f} J/mol, {heat.source}"
    yield Row("ethanol + water: lowest H^E at 298 K, %", error, 15.0, beside)

    three_phases = [by_label["j.jct.2014.07.021#6"], by_label["j.jct.2016.04.013#4"]]
    T = float(np.mean([points.T[0] for points in three_phases]))
    (found,) = diagrams.azeotropes(rt.flasher(["1-butanol", "water"], parameters=parameters), P=ATM)
    error = abs(found.T - T) if found.heterogeneous else math.inf
    beside = f"measured {T:.2f}, {_cited(three_phases)}"
    yield Row("1-butanol + water heteroazeotrope: T, K", error, 1.0, beside)

    ties = by_label["je900295u#5"]
    (row,) = np.flatnonzero(ties.T == 303.15)
    lean, rich = binodal(model("water", "hexane"), ties.T[[row]])[0]
    for name, found_x, x in (
        ("hexane in water", 1.0 - rich, ties.xs[row, 1]),
        ("water in hexane", lean, ties.xs_other[row, 0]),
    ):
        beside = f"measured {x:.2g}, {ties.source}"
        yield Row(f"{name} at 303 K: factor", max(found_x / x, x / found_x), 2.0, beside)

    for alkane, at_room_T, with_top in (
        ("cyclohexane", "j.fluid.2014.10.013#5", "j.fluid.2014.10.013#5"),
        ("hexane", "je700397g#2", "je0505321#1"),
    ):
        pair, measured = model("methanol", alkane), _branches_at_room_T(by_label[at_room_T])
        error = np.abs(binodal(pair, np.array([ROOM]))[0] - measured).max()
        beside = f"measured {measured[0]:.3f} and {measured[1]:.3f}, {by_label[at_room_T].source}"
        yield Row(f"methanol + {alkane}: both liquids at 298 K", error, 0.03, beside)
        # The selection's one top for hexane is 8 K above most others; a test checks those too.
        top, T = by_label[with_top], critical_solution_temperature(pair, ROOM, SCANNED[1])
        beside = f"{T:.1f}; measured {top.T.max():.1f}, {top.source}"
        yield Row(
            f"methanol + {alkane}: critical solution T, K", abs(T - top.T.max()), 10.0, beside
        )

    ternary = rt.flasher(["water", "ethanol", "cyclohexane"], parameters=parameters)
    liquids = ternary.flash(T=ROOM, P=ATM, zs=[0.4, 0.2, 0.4]).liquid_count
    yield Row("water + ethanol + cyclohexane: liquids other than two", abs(liquids - 2), 0.0)

    for alcohols, limit in (
        (("methanol", "ethanol", "2-propanol"), 0.0),
        (("1-propanol", "1-butanol", "tert-butanol"), None),
    ):
        found_in, feeds = third_liquids(alcohols, parameters)
        beside = f"of {feeds} at 283-358 K {'; '.join(dict.fromkeys(found_in))}".strip()
        check = f"water + {', '.join(alcohols)} + hydrocarbon: feeds with three liquids"
        yield Row(check, len(found_in), limit, beside)

    doubled = double_azeotropes(parameters)
    beside = f"with water, at every 10 K of 280-400 K {'; '.join(doubled)}".strip()
    yield Row("alcohols that have two azeotropes", len(doubled), 0.0, beside)

    split, known = false_splits(parameters)
    beside = f"of {known}, at every 3 K of 273-400 K {'; '.join(split)}".strip()
    yield Row("pairs known to mix that split", len(split), 0.0, beside)


def third_liquids(alcohols: Sequence[str], parameters: Parameters) -> tuple[list[str], int]:
    """The alcohol and hydrocarbon of each aqueous feed with three liquids, and the feeds tried."""
    hydrocarbons = ("cyclohexane", "hexane", "isooctane", "benzene", "toluene")
    feeds = [[i / 12, j / 12, (12 - i - j) / 12] for i in range(1, 11) for j in range(1, 12 - i)]
    states = list(itertools.product((283.0, 298.0, 318.0, 338.0, 358.0), feeds))
    found = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rt.RTPTWarning)  # estimates and extrapolations count too
        for others in itertools.product(alcohols, hydrocarbons):
            flasher = rt.flasher(["water", *others], parameters=parameters)
            counts = (flasher.flash(T=T, P=1e6, zs=zs).liquid_count for T, zs in states)
            found += [" + ".join(others) for count in counts if count > 2]
    return found, len(alcohols) * len(hydrocarbons) * len(states)


def double_azeotropes(parameters: Parameters) -> list[str]:
    """The alcohols that mix with water, and whose volatility crosses water's twice."""
    x1s = expit(np.linspace(-9.0, 9.0, 121))
    xs, doubled = np.column_stack([x1s, 1.0 - x1s]), []
    for alcohol in ("methanol", "ethanol", "1-propanol", "2-propanol", "tert-butanol"):
        mixture = Mixture(["water", alcohol], parameters)
        for T in np.arange(280.0, 401.0, 10.0):
            _, ys = bubble_points(rtpt_model(mixture), mixture, np.full(len(xs), T), xs)
            if np.count_nonzero(np.diff(ys[:, 0] > x1s)) > 1:
                doubled.append(f"{alcohol} at {T:g} K")
    return doubled


def false_splits(parameters: Parameters) -> tuple[list[str], int]:
    """The pairs that split where they are known to mix, and how many are known to."""
    split = []
    for pair, mixing in mixing_ranges().items():
        system = System(Mixture(pair, parameters))
        Ts = np.append(np.arange(*mixing, 3.0), mixing[1])
        if lowest_stabilities(system.liquid, Ts).min() <= 0.0:
            split.append(" + ".join(system.mixture.names))
    return split, len(mixing_ranges())
