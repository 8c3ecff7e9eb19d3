"""Pairs without measurements: from their families, and from Dortmund UNIFAC as far as it helps."""

import enum
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._mixture import Mixture
from validation.default_set.liquids import LIQUIDS, mixing_range
from validation.default_set.observations import Observations
from validation.default_set.posterior import Posterior
from validation.default_set.priors import Pair
from validation.default_set.selection import pair_of
from validation.default_set.unknowns import LOCAL_LENGTH, OWN
from validation.scoring.errors import bubble_points
from validation.scoring.models import Model, dortmund
from validation.scoring.splits import binodal

Families = tuple[str, str]

_TS = np.array([283.0, 313.0, 343.0, 373.0])
_X1S = np.array([0.002, 0.02, 0.08, 0.2, 0.35, 0.5, 0.65, 0.8, 0.92, 0.98, 0.998])
_WORTHS = {"VLE": 2.5, "LLE": 4.0, "gamma_inf": 6.0, "HE": 0.1}  # Dortmund's H^E is its weak side
_LOOSENING = 2.0  # a family without data may be unlike all those with
_OPINION_TS = (313.0, 343.0)
_OPINION_WORTH = 1.4  # of a set of Dortmund's pressures, where its own error is 1 %
_LEAST_OWN_ERROR = 0.5  # percent


class Basis(enum.Enum):
    """What an estimated pair rests on; the value is the note on its record."""

    FAMILIES = "Predicted from measured pairs of its families."
    BOTH = "Predicted from measured pairs of its families, and drawn toward UNIFAC's pressures."
    DORTMUND = "No data for these families: fitted to UNIFAC."


def families_of(pair: Pair) -> Families:
    """The families of a pair's members."""
    return LIQUIDS[pair[0]].family, LIQUIDS[pair[1]].family


def measured_families(pairs: Sequence[Pair]) -> set[Families]:
    """The pairs of families that data speak for. The one pair of alkanes does not."""
    return set(map(families_of, pairs)) - {("alkane", "alkane")}


def trust_in_dortmund(
    ours: Mapping[MeasuredSet, float], dortmunds: Mapping[MeasuredSet, float]
) -> dict[Families, float]:
    """What a set of Dortmund's bubble pressures is worth in each two families.

    The arguments are errors in percent. Ours, on fitted sets, stand for the scatter of the data,
    and the rest of Dortmund's error is its own.
    """
    errors = defaultdict(list)
    for points in ours:
        if points in dortmunds:
            errors[families_of(pair_of(points))].append((ours[points], dortmunds[points]))
    typical = {families: np.exp(np.log(both).mean(axis=0)) for families, both in errors.items()}
    return {
        families: _OPINION_WORTH / max(total**2 - scatter**2, _LEAST_OWN_ERROR**2)
        for families, (scatter, total) in typical.items()
    }


def _made_up_sets(pair: Pair, model: Model, mixture: Mixture) -> list[MeasuredSet]:
    """What a model predicts for a pair, in the form of measurements."""
    mixing = mixing_range(*(LIQUIDS[i] for i in pair))
    gaps = np.full((len(_TS), 2), 0.0) if mixing else binodal(model, _TS)
    sets = []

    def add(kind: str, T: float, x1s: Floats, **values: Any) -> None:
        sets.append(
            MeasuredSet(kind=kind, CASs=mixture.CASs, names=mixture.names, T=T, xs=x1s, **values)
        )

    for T, (low, high) in zip(_TS, gaps, strict=True):
        ends = np.eye(2)
        add("gamma_inf", T, ends, values=np.exp(model.ln_gammas(np.full(2, T), ends)[ends == 0.0]))
        if high > low:
            add("LLE", T, np.array([low, high]))
        x1s = _X1S[(low >= _X1S) | (high <= _X1S)]
        if len(x1s):
            Ts, xs = np.full(len(x1s), T), np.column_stack([x1s, 1.0 - x1s])
            Ps, ys = bubble_points(model, mixture, Ts, xs, 1e6)
            add("VLE", T, xs, P=Ps, ys=ys)
            add("HE", T, xs, values=model.HE(Ts, xs))
    return sets


def _settled(
    data: Observations, worths: Iterable[float], predicted: Floats, deviations: Floats
) -> Floats:
    """The local vector nearest to the predicted one that agrees with made-up or no data."""
    data.firm[:] = True
    places = np.arange(LOCAL_LENGTH)
    posterior = Posterior([data], [places], predicted, [(places[OWN], np.diag(deviations**2))])
    all_worths = np.array([*worths, data.worths[-1]])
    # A gap's residual misleads until G^E is about right, so gaps join in second.
    is_gap = np.array([*(points.kind == "LLE" for points in data.sets), False])
    start = posterior.solve([all_worths * ~is_gap])
    return posterior.solve([all_worths], start) if is_gap.any() else start


def estimate(
    pair: Pair, mixture: Mixture, predicted: Floats, deviations: Floats, trust: float | None
) -> tuple[Floats, Basis]:
    """A pair's local vector, from what the hierarchy predicts and how surely.

    ``trust`` is that in Dortmund's pressures for its families, or None if they have no data.
    Dortmund places gaps badly, so families with data take its opinion only on pairs that mix.
    """
    model, mixes = dortmund(mixture.CASs), mixing_range(*(LIQUIDS[i] for i in pair))
    if model and trust is None:
        data = Observations(pair, _made_up_sets(pair, model, mixture), mixture)
        worths = data.worths[:-1] * [_WORTHS[points.kind] for points in data.sets]
        return _settled(data, worths, predicted, _LOOSENING * deviations), Basis.DORTMUND
    sets = _made_up_sets(pair, model, mixture) if model and trust and mixes else []
    sets = [points for points in sets if points.kind == "VLE" and points.T[0] in _OPINION_TS]
    data = Observations(pair, sets, mixture)
    local = _settled(data, [trust or 0.0] * len(sets), predicted, deviations)
    return local, Basis.BOTH if sets else Basis.FAMILIES
