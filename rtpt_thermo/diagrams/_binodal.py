"""A binary's two-liquid regions over temperature, and their critical solution points."""

import dataclasses
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from fluids.constants import atm

from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo._errors import InputError
from rtpt_thermo._scans import with_hidden_crossings
from rtpt_thermo.diagrams._arguments import (
    Diagram,
    SystemLike,
    announce_ranges,
    liquid_temperature,
    model_of,
    point_count,
)
from rtpt_thermo.diagrams._gases import refuse_frozen_solvent
from rtpt_thermo.diagrams._intervals import TIE_LINE_SCALES, of_models
from rtpt_thermo.equilibrium._miscibility import BinaryLiquid, Interval, fractions
from rtpt_thermo.parameters._intervals import T_SCALE, Values
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._system import System

_SCAN_STEP = 5.0  # K
_RESOLUTION = 1e-7  # K
_CLOSED = 0.02  # a gap's width in ln(x1/x2), within the resolution of a critical point
_USUAL_T_MIN = 250.0  # K
_USUAL_REDUCED_T_MAX = 0.9


class CriticalPoint(NamedTuple):
    """Where two liquids become one: ``kind`` is "upper" or "lower", and T is in K."""

    kind: str
    T: float
    xs: Floats


@dataclass(frozen=True, eq=False)
class Binodal(Diagram):
    """n tie lines of a binary; n is 0 if the liquid does not split.

    Attributes:
        T_range: The temperatures searched, in K.
        Ts: Each tie line's temperature in K, (n,), rising within a region.
        xs: The liquid poorer in component 1, (n, 2).
        xs_other: The liquid richer in it, (n, 2).
        regions: Numbers the separate two-liquid regions from 0, (n,).
        critical_points: The critical solution points within ``T_range``.
    """

    T_range: tuple[float, float]
    Ts: Floats
    xs: Floats
    xs_other: Floats
    regions: Integers
    critical_points: tuple[CriticalPoint, ...]


class Span(NamedTuple):
    """Temperatures over which the liquid keeps its number of gaps, and one of those gaps."""

    low: float
    high: float
    number: int
    P: float

    def gap(self, mixture: Mixture, T: float) -> Interval:
        return BinaryLiquid(mixture, T, self.P).gaps()[self.number]


def binodal(
    system: SystemLike,
    *,
    T_min: float | None = None,
    T_max: float | None = None,
    points: int = 60,
    samples: int = 0,
    seed: int = 0,
) -> Binodal:
    """The coexisting liquids of a binary, as at 1 atm but with nothing allowed to boil.

    The search runs from ``T_min`` (250 K) to ``T_max`` (0.9 of the lesser of the two Tc),
    and each region gets ``points`` tie lines. Solids are not considered.

    >>> from rtpt_thermo import RTPT
    >>> model = RTPT.from_IDs(["methanol", "cyclohexane"], parameters="killian2022")
    >>> [point.kind for point in binodal(model, T_min=300, T_max=400).critical_points]
    ['upper']
    """
    model, count = model_of(system, "a binodal", 2), point_count(points)
    usual_max = _USUAL_REDUCED_T_MAX * model.lowest_Tc
    high = liquid_temperature(model, "T_max", usual_max if T_max is None else T_max)
    refuse_frozen_solvent(model, T=high)
    usual_min = min(_USUAL_T_MIN, 0.8 * high)
    low = liquid_temperature(model, "T_min", usual_min if T_min is None else T_min)
    if low >= high:
        raise InputError(f"T_min, {low:g} K, must be below T_max, {high:g} K")
    found = trace(model.mixture, gap_spans(model.mixture, low, high), (low, high), count)
    announce_ranges(model, *(found.Ts if len(found.Ts) else found.T_range))
    scales = {**TIE_LINE_SCALES, "critical_Ts": T_SCALE}
    intervals = of_models(model, lambda sample: _repeated(found, sample), scales, (samples, seed))
    return dataclasses.replace(found, intervals=intervals)


def _repeated(diagram: Binodal, sample: System) -> Values:
    """A sample's tie lines and critical temperatures, each the nearest to the diagram's."""
    lines = np.stack([diagram.xs, diagram.xs_other], axis=1)
    ends = np.full(lines.shape, np.nan)
    for T, line, found in zip(diagram.Ts, lines, ends, strict=True):
        if gaps := BinaryLiquid(sample.mixture, T).gaps():
            liquids = fractions(gaps)
            found[:] = liquids[np.abs(liquids - line).sum(axis=(1, 2)).argmin()]
    spans, critical_Ts = gap_spans(sample.mixture, *diagram.T_range), []
    for kind, T, _ in diagram.critical_points:
        # One that has left the range counts as at its end, so that the interval reaches there.
        own = [span.high if kind == "upper" else span.low for span in spans]
        gone = diagram.T_range[kind == "lower"]
        critical_Ts.append(min(own, key=lambda other: abs(other - T), default=gone))
    splits = 1.0 if spans else np.nan
    return {"xs": ends[:, 0], "xs_other": ends[:, 1], "critical_Ts": critical_Ts, "splits": splits}


def gap_spans(mixture: Mixture, low: float, high: float, P: float = atm) -> list[Span]:
    """Each gap between these temperatures; a span that ends inside them ends where its gap does."""

    def least_stability(T: float) -> float:
        return BinaryLiquid(mixture, T, P).least_stability()

    def count(T: float) -> int:
        return len(BinaryLiquid(mixture, T, P).gaps())

    scan = np.linspace(low, high, 2 + math.ceil((high - low) / _SCAN_STEP))
    stabilities = np.array([least_stability(T) for T in scan])
    scan, _ = with_hidden_crossings(least_stability, scan, stabilities, near=0.05)
    counts = [count(T) for T in scan]
    spans, start, now = [], low, counts[0]
    for (colder, end), at_end in zip(itertools.pairwise(scan.tolist()), counts[1:], strict=True):
        while now != at_end:
            hotter = end
            while hotter - colder > _RESOLUTION:
                middle = 0.5 * (colder + hotter)
                colder, hotter = (middle, hotter) if count(middle) == now else (colder, middle)
            spans += [Span(start, colder, number, P) for number in range(now)]
            start, colder, now = hotter, hotter, count(hotter)
    return spans + [Span(start, high, number, P) for number in range(now)]


def trace(mixture: Mixture, spans: Sequence[Span], T_range: Interval, points: int) -> Binodal:
    """The tie lines of these spans, closer together at the ends, where a dome is flat."""
    shares = 0.5 - 0.5 * np.cos(np.linspace(0.0, np.pi, points))
    Ts, gaps = np.empty((len(spans), points)), np.empty((len(spans), points, 2))
    critical_points = []
    for span, temperatures, logits in zip(spans, Ts, gaps, strict=True):
        temperatures[:] = (1.0 - shares) * span.low + shares * span.high
        logits[:] = [span.gap(mixture, T) for T in temperatures]
        for end, kind in ((0, "lower"), (-1, "upper")):
            T = float(temperatures[end])
            if np.ptp(logits[end]) < _CLOSED and T not in T_range:
                logits[end] = logits[end].mean()
                critical_points.append(CriticalPoint(kind, T, fractions(logits[end, 0])))
    xs, xs_other = fractions(gaps.reshape(-1, 2).T)
    regions = np.repeat(np.arange(len(spans)), points)
    return Binodal(
        mixture.names,
        mixture.CASs,
        T_range,
        Ts.ravel(),
        xs,
        xs_other,
        regions,
        tuple(critical_points),
        _estimated=mixture.estimates(),
    )
