"""The points at which a boiling liquid rests, and the rule that their kinds must keep.

Mirrored in each of its faces, the simplex of n components makes a sphere of n − 1 dimensions, on
which a point of k components has 2^k copies. By the theorem of Poincaré and Hopf, the indexes of
all copies add up to 2 if n is odd, and to 0 if it is even.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.diagrams._boiler import Boiler
from rtpt_thermo.diagrams._boiling import Azeotrope


class RestPoint(NamedTuple):
    """A pure component or an azeotrope."""

    T: float
    P: float
    xs: Floats
    liquids: Floats
    own_inflows: int  # directions in which residue curves arrive, among its own components
    ln_Ks: Floats

    def inflows(self, members: Iterable[int]) -> int:
        """The same count in a larger mixture, where a volatile trace boils away."""
        return self.own_inflows + sum(bool(self.ln_Ks[i] > 0.0) for i in members if not self.xs[i])


def pure_points(boil: Boiler) -> list[RestPoint]:
    """The boiling point of each component."""
    states = ((xs, boil(xs)) for xs in np.eye(boil.model.mixture.N))
    return [RestPoint(s.T, s.P, xs, xs[None], 0, boil.ln_Ks(xs, s.T)) for xs, s in states]


def rest_point(boil: Boiler, found: Azeotrope) -> RestPoint:
    """An azeotrope, with what boiling does around it."""
    ln_Ks = boil.ln_Ks(found.ys, found.T)
    return RestPoint(found.T, found.P, found.ys, found.liquids, boil.inflows(found), ln_Ks)


def keeps_rule(points: Iterable[RestPoint], members: tuple[int, ...]) -> bool:
    """Whether the points that hold only these components can be all that there are."""
    total = sum(
        2 ** np.count_nonzero(point.xs) * (-1) ** point.inflows(members)
        for point in points
        if not np.delete(point.xs, members).any()
    )
    return bool(total == 2 * (len(members) % 2))
