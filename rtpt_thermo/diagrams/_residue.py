"""A ternary's map of residue curves: the paths of its liquids as they boil away."""

from dataclasses import dataclass

import numpy as np

from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo._checks import whole_number
from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo.diagrams._arguments import (
    Diagram,
    SystemLike,
    announce_ranges,
    check_boiling,
    model_of,
)
from rtpt_thermo.diagrams._azeotropes import AzeotropeSearch, with_intervals
from rtpt_thermo.diagrams._boiler import Boiler
from rtpt_thermo.diagrams._boiling import Azeotropes, ThreePhasePoint
from rtpt_thermo.diagrams._bubble_segment import Boiling, joined
from rtpt_thermo.diagrams._residue_paths import COMPONENTS, Paths, ResidueCurve
from rtpt_thermo.diagrams._ternary import Tracer, lattice
from rtpt_thermo.diagrams._topology import keeps_rule

KINDS = ("unstable node", "saddle", "stable node")  # by the directions in which curves arrive
_MOST_CURVES = 200
_SEED_DIVISIONS = 41


@dataclass(frozen=True, eq=False)
class SingularPoint:
    """A pure component or an azeotrope.

    Attributes:
        kind: Curves start at an "unstable node", end at a "stable node", and pass a "saddle".
        T: Temperature in K.
        P: Pressure in Pa.
        xs: Mole fractions of all the liquid together, and so of the vapor, (3,).
        liquids: Mole fractions of each liquid, one a row.
    """

    kind: str
    T: float
    P: float
    xs: Floats
    liquids: Floats


@dataclass(frozen=True, eq=False)
class BoilingLiquids:
    """n tie lines at their own bubble points, laid out as in ``TernaryLLE``.

    ``Ts`` in K, ``Ps`` in Pa and ``ys`` are those of the vapor over each.
    """

    Ts: Floats
    Ps: Floats
    ys: Floats
    xs: Floats
    xs_other: Floats
    regions: Integers
    plait_points: Floats
    three_liquids: Floats


@dataclass(frozen=True, eq=False)
class ResidueMap(Diagram):
    """Residue curves at ``P`` in Pa or at ``T`` in K; the other is None.

    Attributes:
        singular_points: The three components, and then the azeotropes.
        azeotropes: As ``azeotropes`` gives them. The map's ``intervals`` are theirs.
        curves: Each from an unstable node to a stable one, spread over the triangle.
        boundaries: The curves within the triangle that start or end at a saddle.
        two_liquids: Where the boiling liquid is split.
    """

    T: float | None
    P: float | None
    singular_points: tuple[SingularPoint, ...]
    azeotropes: Azeotropes
    curves: tuple[ResidueCurve, ...]
    boundaries: tuple[ResidueCurve, ...]
    two_liquids: BoilingLiquids


def residue_curves(
    system: SystemLike,
    P: float | None = None,
    *,
    T: float | None = None,
    curves: int = 15,
    samples: int = 0,
    seed: int = 0,
) -> ResidueMap:
    """The map of a ternary that boils at ``P`` in Pa, or at ``T`` in K, with so many ``curves``.

    >>> found = residue_curves(["methanol", "ethanol", "hexane"], 1e5, curves=0)
    >>> [point.kind for point in found.singular_points]
    ['saddle', 'stable node', 'stable node', 'unstable node', 'saddle']
    """
    model = model_of(system, "a map of residue curves", 3)
    count = whole_number("curves", curves, 0, _MOST_CURVES)
    boil = Boiler.checked(model, "residue curves", T, P)
    search = AzeotropeSearch(boil)
    points = search.rest_points()
    Ts, Ps, zs = (np.array([getattr(p, name) for p in points]) for name in ("T", "P", "xs"))
    states = [Boiling(Ts, Ps, zs, zs)]
    if not keeps_rule(points, COMPONENTS):
        raise ConvergenceError(
            f"the singular points of {' + '.join(model.mixture.names)} break the rule of nodes and "
            "saddles: an azeotrope is missing, or two components boil alike at every composition"
        )
    paths = Paths(boil, points)
    boundaries = paths.boundaries()
    spread = _spread(paths, boundaries, count)
    states += [Boiling(c.Ts, c.Ps, c.xs, c.ys) for c in (*boundaries, *spread)]
    check_boiling(model, joined(states))
    announce_ranges(model, Ts.min(), Ts.max())
    azeotropes = with_intervals(boil, search.found, (samples, seed))
    return ResidueMap(
        model.mixture.names,
        model.mixture.CASs,
        boil.T,
        boil.P,
        tuple(
            SingularPoint(KINDS[p.inflows(COMPONENTS)], p.T, p.P, p.xs, p.liquids) for p in points
        ),
        azeotropes,
        tuple(spread),
        tuple(boundaries),
        _boiling_liquids(boil, search.splits),
        intervals=azeotropes.intervals,
        _estimated=model.mixture.estimates(),
    )


def _spread(paths: Paths, boundaries: list[ResidueCurve], count: int) -> list[ResidueCurve]:
    """Each curve goes through the place that is furthest from the edges and all earlier lines."""
    seeds, curves = lattice(_SEED_DIVISIONS), list[ResidueCurve]()

    def distances(line: ResidueCurve) -> Floats:
        nearest: Floats = np.linalg.norm(seeds[:, None] - line.xs, axis=2).min(axis=1)
        return nearest

    # An edge counts as twice as far as it is, since the bends beside it are what a map is read by.
    room = np.min([2.0 * np.sqrt(1.5) * seeds.min(axis=1), *map(distances, boundaries)], axis=0)
    for _ in range(count):
        curves.append(paths.through(seeds[room.argmax()]))
        room = np.minimum(room, distances(curves[-1]))
    return curves


def _boiling_liquids(boil: Boiler, splits: list[ThreePhasePoint]) -> BoilingLiquids:
    last_T: float | None = None

    def bubble(zs: Floats) -> tuple[float, float, Floats, Floats]:
        nonlocal last_T
        split, ys, liquids = boil.phases(zs, last_T)
        last_T = split.T
        return split.T, split.P, ys, liquids

    traced = Tracer(lambda zs: bubble(zs)[-1], [point.liquids for point in splits]).trace()
    vapors = [bubble(zs) for zs in 0.5 * (traced.xs + traced.xs_other)]
    Ts, Ps, ys = (np.array([vapor[k] for vapor in vapors]) for k in range(3))
    return BoilingLiquids(Ts, Ps, ys.reshape(-1, 3), *traced)
