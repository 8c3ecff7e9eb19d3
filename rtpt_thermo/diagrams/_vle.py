"""Pxy and Txy diagrams of a binary."""

from dataclasses import dataclass

from rtpt_thermo._arrays import Floats
from rtpt_thermo._checks import positive
from rtpt_thermo._errors import InputError
from rtpt_thermo.diagrams._arguments import (
    Diagram,
    SystemLike,
    announce_ranges,
    check_boiling,
    liquid_temperature,
    model_of,
    point_count,
    pressure,
)
from rtpt_thermo.diagrams._binodal import Binodal, gap_spans, trace
from rtpt_thermo.diagrams._boiling import (
    Azeotropes,
    ThreePhasePoint,
    boiling_temperature,
    isobar,
    isotherm,
)
from rtpt_thermo.diagrams._gases import is_solubility
from rtpt_thermo.diagrams._intervals import boiling_intervals
from rtpt_thermo.equilibrium._limits import T_RANGE, check_range

_USUAL_DEPTH = 20.0  # K of liquid under the lowest bubble point
_TIE_LINES = 40


@dataclass(frozen=True, eq=False)
class VLEDiagram(Diagram):
    """n stable liquids at their bubble points, from pure component 2 to pure component 1.

    No liquid lies inside a miscibility gap. Its two ends follow each other, with the same T, P
    and vapor, so a line through the points is the bubble curve, or with ``ys`` the dew curve.
    ``ys`` always rises; at fixed P, a dilute liquid's ``xs`` can turn back.

    Attributes:
        Ts: Temperatures in K, (n,).
        Ps: Pressures in Pa, (n,).
        xs: Liquid mole fractions, (n, 2).
        ys: Vapor mole fractions, (n, 2).
        azeotropes: Azeotropes and heteroazeotropes.
        three_phase_points: Each vapor over two liquids, whether a heteroazeotrope or not.
    """

    Ts: Floats
    Ps: Floats
    xs: Floats
    ys: Floats
    azeotropes: Azeotropes
    three_phase_points: tuple[ThreePhasePoint, ...]


@dataclass(frozen=True, eq=False)
class Pxy(VLEDiagram):
    """A ``VLEDiagram`` at ``T`` in K. Above a three-phase pressure, its two liquids persist."""

    T: float


@dataclass(frozen=True, eq=False)
class Txy(VLEDiagram):
    """A ``VLEDiagram`` at ``P`` in Pa, with the ``binodal`` below the bubble curve."""

    P: float
    binodal: Binodal


def pxy(system: SystemLike, T: float, *, points: int = 101, samples: int = 0, seed: int = 0) -> Pxy:
    """The bubble and dew curves of a binary at ``T`` in K.

    With a gas above its critical temperature, they run from the pure solvent to 2 MPa.

    >>> from rtpt_thermo import RTPT
    >>> model = RTPT.from_IDs(["ethanol", "cyclohexane"], parameters="killian2022")
    >>> diagram = pxy(model, 318.15)
    >>> diagram.xs.shape, [azeotrope.kind for azeotrope in diagram.azeotropes]
    ((101, 2), ['minimum-boiling'])
    """
    model, count = model_of(system, "a Pxy diagram", 2), point_count(points)
    T = check_range("T", positive("T", T), T_RANGE, "K")
    if not is_solubility(model, T):
        liquid_temperature(model, "T", T)
    curve = isotherm(model, T)
    Ts, Ps, xs, ys = boiling = curve.spread(count)
    check_boiling(model, boiling)
    announce_ranges(model, T)
    mixture, special = model.mixture, (curve.azeotropes, curve.three_phase_points)
    return Pxy(
        mixture.names,
        mixture.CASs,
        Ts,
        Ps,
        xs,
        ys,
        *special,
        T,
        intervals=boiling_intervals(model, boiling, "P", (samples, seed)),
        _estimated=mixture.estimates(),
    )


def txy(
    system: SystemLike,
    P: float,
    *,
    T_min: float | None = None,
    points: int = 101,
    samples: int = 0,
    seed: int = 0,
) -> Txy:
    """The bubble and dew curves of a binary at ``P`` in Pa.

    Two-liquid regions are followed down to ``T_min`` in K, or 20 K below the lowest bubble point.
    """
    model, count, P = model_of(system, "a Txy diagram", 2), point_count(points), pressure(P)
    curve = isobar(model, P)
    Ts, Ps, xs, ys = boiling = curve.spread(count)
    check_boiling(model, boiling)

    usual_min = max(Ts.min() - _USUAL_DEPTH, T_RANGE[0])
    low = liquid_temperature(model, "T_min", usual_min if T_min is None else T_min)
    if low > Ts.min():
        raise InputError(f"T_min, {low:g} K, is above the lowest bubble point, {Ts.min():g} K")
    mixture, T_range = model.mixture, (low, float(Ts.max()))
    spans = [
        span._replace(high=T)
        for span in gap_spans(mixture, *T_range, model.felt_pressure(P))
        if span.low < (T := boiling_temperature(model, P, span))
    ]
    below = trace(mixture, spans, T_range, _TIE_LINES)
    announce_ranges(model, Ts.min(), Ts.max(), *below.Ts)
    special = curve.azeotropes, curve.three_phase_points
    return Txy(
        mixture.names,
        mixture.CASs,
        Ts,
        Ps,
        xs,
        ys,
        *special,
        P,
        below,
        intervals=boiling_intervals(model, boiling, "T", (samples, seed)),
        _estimated=mixture.estimates(),
    )
