"""ln γ and H^E of a binary over composition, term by term."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity._model import RTPT
from rtpt_thermo.diagrams._arguments import (
    Diagram,
    SystemLike,
    announce_ranges,
    liquid_temperature,
    model_of,
    point_count,
)
from rtpt_thermo.diagrams._intervals import excess_intervals
from rtpt_thermo.equilibrium._miscibility import BinaryLiquid, fractions

TERMS = ("association", "combinatorial", "residual")


class ExcessPart(NamedTuple):
    """ln γ, (n, 2), and H^E in J/mol, (n,)."""

    ln_gammas: Floats
    HE: Floats


@dataclass(frozen=True, eq=False)
class ExcessCurves(Diagram):
    """A binary as one liquid at n compositions, even where it would split.

    Attributes:
        T: Temperature in K.
        xs: Mole fractions, (n, 2), from pure component 2 to pure component 1.
        total: The model's ``ln_gammas`` and ``HE``.
        association, combinatorial, residual: The parts that add up to ``total``.
        gaps: Each pair of coexisting liquids, (k, 2, 2). Between them one liquid is not stable.
    """

    T: float
    xs: Floats
    total: ExcessPart
    association: ExcessPart
    combinatorial: ExcessPart
    residual: ExcessPart
    gaps: Floats


def excess_curves(
    system: SystemLike, T: float, *, points: int = 101, samples: int = 0, seed: int = 0
) -> ExcessCurves:
    """ln γ and H^E at ``T`` in K, closer together toward the steep dilute ends."""
    model, count = model_of(system, "a plot of ln γ or H^E", 2), point_count(points)
    T, mixture = liquid_temperature(model, "T", T), model.mixture
    x1s = 0.5 - 0.5 * np.cos(np.linspace(0.0, np.pi, count))
    xs = np.column_stack([x1s, x1s[::-1]])
    states = [RTPT._from_mixture(mixture, T, x).contributions() for x in xs]
    parts = [
        ExcessPart(
            *(np.array([getattr(getattr(s, term), f) for s in states]) for f in ExcessPart._fields)
        )
        for term in TERMS
    ]
    total = ExcessPart(*(np.sum(values, axis=0) for values in zip(*parts, strict=True)))
    gaps = fractions(BinaryLiquid(mixture, T).gaps()).reshape(-1, 2, 2)
    announce_ranges(model, T)
    association, combinatorial, residual = parts
    return ExcessCurves(
        mixture.names,
        mixture.CASs,
        T,
        xs,
        total,
        association,
        combinatorial,
        residual,
        gaps,
        intervals=excess_intervals(model, T, xs, (samples, seed)),
        _estimated=mixture.estimates(),
    )
