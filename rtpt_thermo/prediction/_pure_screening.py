"""A first look at a liquid's pressures: where it boils, and which sources are grossly wrong."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from fluids.constants import atm

from rtpt_thermo.prediction._pure_family import HYDROXYL_FAMILIES, Family
from rtpt_thermo.prediction._pure_tables import REFERENCE_EQUATIONS, Series

_VOTES = (0.6, 1.0, 1.5)  # of a tabulated boiling point, an equation and a paper
_DECISIVE = 1000.0  # the votes of a reference equation of state
_TROUTON, _TROUTON_BONDED = 10.8, 13.0  # the entropy of vaporization over R


class Screened(NamedTuple):
    """The sources that roughly agree. At most one boiling point is left, for all that do."""

    Tb: float
    boiling_points: list[Series]
    equations: list[Series]
    papers: list[Series]


def screened(
    boiling_points: Sequence[Series],
    equations: Sequence[Series],
    papers: Sequence[Series],
    family: Family,
) -> Screened:
    """Carry each source to 1 atm by Trouton's rule, and keep those near the best-supported result.

    Tables list boiling points under vacuum as normal ones, and equations under the wrong name.
    """
    groups = (boiling_points, equations, papers)
    sources = [(kind, series) for kind, group in enumerate(groups) for series in group]
    entropy = _TROUTON_BONDED if family.name in (*HYDROXYL_FAMILIES, "acid") else _TROUTON
    ratios = np.linspace(3.5, 0.5, 120)  # Tb/T
    rule = -entropy * (1.8 * (ratios - 1.0) - 0.8 * np.log(ratios))
    ln_Tbs, spreads = np.empty((2, len(sources)))
    for k, (_, series) in enumerate(sources):
        distances = np.log(series.values / atm)
        near = np.argsort(np.abs(distances))[:3]
        ln_Tbs[k] = np.median(np.log(series.Ts[near] * np.interp(distances[near], rule, ratios)))
        spreads[k] = 0.015 + 0.01 * abs(distances[near[0]])
    votes = np.array([_VOTES[kind] for kind, _ in sources])
    votes[[series.source in REFERENCE_EQUATIONS for _, series in sources]] = _DECISIVE
    apart = (ln_Tbs[:, None] - ln_Tbs) / spreads
    agree = np.abs(apart[np.argmax(np.exp(-0.5 * apart**2) @ votes)]) < 3.0
    kept = [
        [series for (own, series), ok in zip(sources, agree, strict=True) if ok and own == kind]
        for kind in range(3)
    ]
    Tb = np.exp(np.average(ln_Tbs[agree], weights=(votes / spreads**2)[agree]))
    return Screened(float(Tb), _consensus(kept[0]), kept[1], kept[2])


def _consensus(boiling_points: list[Series]) -> list[Series]:
    """Their weighted median. Left apart, their differences would pass for a slope."""
    if not boiling_points:
        return []
    Ts, sigmas = np.array([(series.Ts[0], series.uncertainty) for series in boiling_points]).T
    misses = np.abs(np.log(Ts[:, None] / Ts)) @ (1.0 / sigmas) / np.sum(1.0 / sigmas)
    best = int(np.argmin(misses))
    uncertainty = float(np.hypot(sigmas.min(), _TROUTON * misses[best]))
    return [boiling_points[best]._replace(uncertainty=uncertainty)]
