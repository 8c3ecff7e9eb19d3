"""90 % intervals of any result, and the records that they come from."""

import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from rtpt_thermo._arrays import Floats
from rtpt_thermo._checks import whole_number
from rtpt_thermo._errors import ConvergenceError, InputError, OutOfRangeError, RTPTWarning
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._samples import (
    Source,
    announce_typical_errors,
    draws_of,
    modes_of,
    moved,
    name_of,
    samples_of,
)

Values: TypeAlias = Mapping[str, ArrayLike]  # NaN stands for what a draw lacks
Measure: TypeAlias = Callable[[Mixture], Values]

USUAL_SAMPLES = 100
T_SCALE = 30.0  # K; counts like a mole fraction of 1, or a factor e in pressure
_FEWEST_SAMPLES, _MOST_SAMPLES = 19, 10_000  # the extremes of 19 draws span 90 %
_FAILURES = (ConvergenceError, OutOfRangeError)
_MOST_EXAMINED, _TRIAL_DRAWS = 12, 2  # of records, and of each record if there are more


@dataclass(frozen=True, eq=False)
class Intervals:
    """What a result becomes when its parameters are drawn from their uncertainty.

    Attributes:
        low, high: By the name of a quantity, the ends of its 90 % interval, shaped like it. They
            are NaN where most draws lack it, as they may lack an azeotrope or a second liquid.
        found: The share of the draws that have it.
        shares: Each pair's and each vapor pressure's share of the variance, the largest first.
        pair: The pair with the largest share, which is the one to measure; None if none matters.
        samples: The number of draws.
    """

    low: dict[str, Floats]
    high: dict[str, Floats]
    found: dict[str, Floats]
    shares: dict[str, float]
    pair: tuple[str, str] | None
    samples: int

    def advice(self) -> str:
        """What to measure, as a sentence."""
        if not self.shares:
            return "No parameter moves this result."
        first, share = next(iter(self.shares.items()))
        text = f"{first} gives {share:.0%} of the variance"
        if self.pair is None:
            return f"{text}."
        pair = " + ".join(self.pair)
        if pair == first:
            return f"{text}; it is the pair to measure."
        return f"{text}; the pair to measure is {pair}, with {self.shares[pair]:.0%}."


def check_draws(samples: object, seed: object) -> tuple[int, int]:
    """The number of draws, which is 0 or enough for an interval, and their seed."""
    count = whole_number("samples", samples, 0, _MOST_SAMPLES)
    if 0 < count < _FEWEST_SAMPLES:
        raise InputError(f"a 90 % interval needs at least {_FEWEST_SAMPLES} samples, not {count}")
    return count, whole_number("seed", seed, 0, 2**63 - 1)


def ends_of(values: ArrayLike) -> Floats:
    """The 90 % interval of draws. Weibull's places hold that on average even between few."""
    return np.asarray(np.quantile(np.asarray(values), (0.05, 0.95), method="weibull"))


def intervals_of(
    mixture: Mixture, measure: Measure, scales: Values, samples: int, seed: int
) -> Intervals | None:
    """The intervals of what ``measure`` gives, or None without samples.

    The quantities in ``scales``, each divided by its scale, decide which record matters most.
    """
    count, seed = check_draws(samples, seed)
    if not count:
        return None
    announce_typical_errors(mixture, stacklevel=5)
    nominal, drawn = measure(mixture), _measured(measure, samples_of(mixture, count, seed))
    low, high, found = {}, {}, {}
    for name, value in nominal.items():
        rows = np.reshape([draw[name] for draw in drawn], (len(drawn), np.size(value)))
        summary = np.reshape([_summary(column) for column in rows.T], (*np.shape(value), 3))
        low[name], high[name], found[name] = np.moveaxis(summary, -1, 0)
    variances = _variances(mixture, measure, nominal, scales, seed)
    order = sorted(filter(variances.__getitem__, variances), key=lambda key: -variances[key])
    shares = {name_of(mixture, key): variances[key] / sum(variances.values()) for key in order}
    pairs = ((mixture.names[key[0]], mixture.names[key[1]]) for key in order if len(key) == 2)
    return Intervals(low, high, found, shares, next(pairs, None), count)


def _measured(measure: Measure, mixtures: list[Mixture]) -> list[Values]:
    drawn, reasons = [], []
    for mixture in mixtures:
        try:
            drawn.append(measure(mixture))
        except _FAILURES as error:
            reasons.append(error)
    if reasons:
        message = f"{len(reasons)} of {len(mixtures)} draws failed; the first because {reasons[0]}"
        if len(reasons) > len(drawn):
            raise type(reasons[0])(f"there is no interval, since {message}")
        warnings.warn(f"the intervals are too narrow, since {message}", RTPTWarning, stacklevel=5)
    return drawn


def _summary(column: Floats) -> tuple[float, ...]:
    there = column[~np.isnan(column)]
    share = len(there) / len(column)
    return *(ends_of(there) if share >= 0.5 else (np.nan, np.nan)), share


def _variances(
    mixture: Mixture, measure: Measure, nominal: Values, scales: Values, seed: int
) -> dict[Source, float]:
    """Each record is moved alone, by one standard deviation along each of its principal axes."""

    def squares(source: Source, changes: Iterable[Floats]) -> float:
        total = 0.0
        for change in changes:
            try:
                values = measure(moved(mixture, {source: change}))
            except _FAILURES:  # the result is lost, which counts as a whole scale
                total += 1.0
                continue
            for name, scale in scales.items():
                steps = np.subtract(values[name], nominal[name]) / scale
                steps = np.where(np.isnan(nominal[name]), 0.0, np.nan_to_num(steps, nan=0.1))
                total += float(np.sum(steps**2))
        return total

    modes, variances = modes_of(mixture), defaultdict[Source, float](float)
    if len(modes) > _MOST_EXAMINED:
        for source, draws in draws_of(mixture, _TRIAL_DRAWS, seed).items():
            variances[source] = squares(source, draws) / _TRIAL_DRAWS
    for source in sorted(modes, key=lambda key: -variances[key])[:_MOST_EXAMINED]:
        _, sizes, axes = np.linalg.svd(modes[source], full_matrices=False)
        variances[source] = squares(source, (sizes[:, None] * axes)[sizes > 1e-9 * sizes[0]])
    return dict(variances)
