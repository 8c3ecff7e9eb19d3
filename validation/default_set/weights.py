"""A mixture's sets as the residuals of ``rtpt fit``, with the worth that each has among many."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.phases._system import System
from rtpt_thermo.regression._residuals import Block, Observed
from rtpt_thermo.regression.kinds._table import blocks_of
from validation.default_set import data, inputs

# Calorimetry is far more repeatable than its stated uncertainty, and fixes the shape of G^E.
_FACTORS = {"VLE": 1.5, "HE": 3.0, "LLE": 1.5, "gamma_inf": 1.0}
_MOST_WORTH = {"VLE": 150.0, "HE": 100.0, "LLE": 25.0, "gamma_inf": 5.0}  # of one pair and kind
_MOST_POINTS = 400  # of one kind, over all the sets of a mixture
_END_POINT_ERROR = 0.015  # in ln P: a set whose pure liquids are this far off has half its worth
_WITH_ESTIMATED_PRESSURE = 0.1


def _agreement(work: Path, points: MeasuredSet, system: System) -> float:
    """How far a VLE set can be trusted to have been measured over our vapor pressures."""
    ends = inputs.measurements(work).end_points.get(points.label)
    if ends is None:
        doubts = " ".join(compound.vapor_pressure.doubt for compound in system.mixture.compounds)
        return (
            _WITH_ESTIMATED_PRESSURE
            if "Psat is an estimate" in doubts or "tenfold" in doubts
            else 0.7
        )
    curves = system.mixture.components["vapor_pressure"][ends.xs.argmax(axis=1)]
    ln_Ps = [ln_vapor_pressure(curve, T)[0] for curve, T in zip(curves, ends.T, strict=True)]
    return float(1.0 / (1.0 + np.mean((ln_Ps - np.log(ends.P)) ** 2) / _END_POINT_ERROR**2))


def set_worths(work: Path, sets: Sequence[MeasuredSet], system: System) -> Floats:
    """How many independent points each set of one mixture counts as."""
    kinds = np.array([points.kind for points in sets])
    trust = [_agreement(work, s, system) if s.kind == "VLE" else 1.0 for s in sets]
    worths = data.worths(sets) * trust * [_FACTORS[kind] for kind in kinds]
    for kind, most in _MOST_WORTH.items():
        worths[kinds == kind] *= most / max(worths[kinds == kind].sum(), most)
    return np.asarray(worths)


def weighted_blocks(
    sets: Sequence[MeasuredSet],
    worths: Floats,
    system: System,
    most_points: Mapping[str, int] = data.MOST_POINTS,
) -> tuple[list[Block], Floats]:
    """The blocks of one mixture, and the weights of their points."""
    observed, weights = [], list[float]()
    for points, worth in zip(sets, worths, strict=True):
        alike = sum(other.kind == points.kind for other in sets)
        kept = data.thinned(points, min(most_points[points.kind], max(_MOST_POINTS // alike, 4)))
        observed.append(Observed(kept, len(weights) + np.arange(len(kept))))
        weights += [worth / len(kept)] * len(kept)
    return blocks_of(observed, tuple(range(system.mixture.N)), system), np.array(weights)
