"""Density, V^E and partial molar volumes of a binary over composition."""

import warnings
from dataclasses import dataclass

import numpy as np
from fluids.constants import atm

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import OutOfRangeWarning
from rtpt_thermo.diagrams._arguments import (
    Diagram,
    SystemLike,
    announce_ranges,
    liquid_temperature,
    model_of,
    point_count,
    pressure,
)
from rtpt_thermo.equilibrium._limits import liquid_doubts
from rtpt_thermo.equilibrium._miscibility import BinaryLiquid, fractions
from rtpt_thermo.parameters._volumes import molar_masses


@dataclass(frozen=True, eq=False)
class VolumeCurves(Diagram):
    """A binary as one liquid at n compositions, even where it would split or boil.

    Attributes:
        T: Temperature in K.
        P: Pressure in Pa.
        xs: Mole fractions, (n, 2), from pure component 2 to pure component 1.
        densities: In kg/m³, (n,).
        ideal_densities: The same if the pure liquids' volumes added.
        Vs: Molar volumes in m³/mol, (n,).
        VEs: Excess volumes in m³/mol, (n,).
        partial_volumes: Partial molar volumes in m³/mol, (n, 2).
        gaps: Each pair of coexisting liquids, (k, 2, 2). Between them one liquid is not stable.
    """

    T: float
    P: float
    xs: Floats
    densities: Floats
    ideal_densities: Floats
    Vs: Floats
    VEs: Floats
    partial_volumes: Floats
    gaps: Floats


def volume_curves(
    system: SystemLike, T: float, P: float = atm, *, points: int = 101
) -> VolumeCurves:
    """The volumes at ``T`` in K and ``P`` in Pa, closer together toward the dilute ends."""
    model, count, P = model_of(system, "a plot of volumes", 2), point_count(points), pressure(P)
    T, mixture = liquid_temperature(model, "T", T), model.mixture
    x1s = 0.5 - 0.5 * np.cos(np.linspace(0.0, np.pi, count))
    xs = np.column_stack([x1s, x1s[::-1]])
    pure, excess = model.pure_volumes(T, P), model.liquid.partial_excess_volumes(T, xs)
    VEs, masses = (xs * excess).sum(axis=1), xs @ molar_masses(mixture.compounds)
    gaps = fractions(BinaryLiquid(mixture, T, model.felt_pressure(P)).gaps()).reshape(-1, 2, 2)
    announce_ranges(model, T)
    for doubt in liquid_doubts(model, T, P, xs):
        warnings.warn(doubt, OutOfRangeWarning, stacklevel=2)
    guessed = (entry for entry in mixture.volume_provenance() if len(entry.components) == 2)
    return VolumeCurves(
        mixture.names,
        mixture.CASs,
        T,
        P,
        xs,
        masses / (xs @ pure + VEs),
        masses / (xs @ pure),
        xs @ pure + VEs,
        VEs,
        pure + excess,
        gaps,
        _estimated=tuple(str(entry) for entry in guessed if entry.origin == "estimated"),
    )
