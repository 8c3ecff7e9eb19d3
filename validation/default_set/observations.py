"""One pair's measurements as weighted residuals, and the robust loss on them.

Points of a set share their errors, so a set counts as a few points however long it is. A point
far off counts linearly, and a set far off logarithmically.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import logit

from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo._errors import InputError
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._system import ln_volatilities
from rtpt_thermo.regression import _predictions as kinds
from rtpt_thermo.regression._predictions import new_points, predict
from validation.default_set.liquids import LIQUIDS, SITES, mixing_range
from validation.default_set.selection import paper_of
from validation.default_set.unknowns import write_local
from validation.scoring.errors import score
from validation.scoring.models import rtpt_model

Scores = dict[MeasuredSet, dict[str, float]]

MOST_POINTS = {"VLE": 12, "HE": 12, "LLE": 8, "gamma_inf": 10, "XA": 100}  # taken from one set
WORTH = {"VLE": 3.0, "HE": 16.0, "LLE": 3.0, "gamma_inf": 0.75, "XA": 18.0}  # independent points
# The most that all the sets of one kind for one pair are worth.
MOST_WORTH = {"VLE": 120.0, "HE": 120.0, "LLE": 25.0, "gamma_inf": 5.0, "XA": 40.0}
SET_TOLERANCE = 3.0  # the mean square, in standard errors, at which a set's weight is halved
_MIXING_POINTS = 6
_LEAST_STABILITY, _STABILITY_ERROR = 0.007, 0.0015
_GAP_OVERSHOOT = 6.0  # K; a mean-field gap that is right below its top closes too high
_DRY_LIQUIDS = np.array([[0.0, 1.0], [0.01, 0.99]])
_LEAST_DRY_SLOPE, _DRY_SLOPE_ERROR = 0.15, 0.04
_STEP = 1e-6


class _Rows(NamedTuple):
    """Points of one set, with what is measured at them: up to two values and standard errors."""

    kind: int
    Ts: Floats
    xs: Floats
    volatilities: Floats
    targets: Floats
    errors: Floats


def _thinned(points: MeasuredSet) -> MeasuredSet:
    keys = (points.xs[:, 0], points.T) if points.kind != "VLE" else (points.T, points.xs[:, 0])
    count = min(len(points), MOST_POINTS[points.kind])
    places = ((np.arange(count) + 0.5) * len(points) / count).astype(int)
    return points.subset(np.lexsort(keys)[places])


def _volatilities(points: MeasuredSet, mixture: Mixture) -> Floats:
    """y/(x γ). An unmeasured y is that with γ = 1 for the component in excess; φ needs no more."""
    ideal = np.exp(ln_volatilities(mixture, points.T, points.P, points.xs)) / points.P[:, None]
    major = points.xs >= points.xs[:, ::-1]
    y_major = np.minimum(np.where(major, points.xs * ideal, 0.0).max(axis=1, keepdims=True), 1.0)
    ys = np.where(np.isnan(points.ys), np.where(major, y_major, 1.0 - y_major), points.ys)
    ys /= ys.sum(axis=1, keepdims=True)
    return np.exp(ln_volatilities(mixture, points.T, points.P, ys)) / points.P[:, None]


def _rows(points: MeasuredSet, mixture: Mixture) -> _Rows:
    Ts, xs = points.T, points.xs
    if points.kind == "LLE":
        both = ~np.isnan(points.xs_other[:, 0])
        Ts, xs = np.concatenate([Ts, Ts[both]]), np.concatenate([xs, points.xs_other[both]])
    volatilities, targets = np.ones_like(xs), np.zeros_like(xs)
    errors = np.full_like(xs, np.inf)
    if points.kind == "VLE":
        kind, volatilities = kinds.BUBBLE, _volatilities(points, mixture)
        measured = ~np.isnan(points.ys[:, 0]) & ["calculated" not in f for f in points.flags]
        # Where a volatile component is dilute, a small error in x is a large one in pressure.
        spread = np.tanh(np.abs(np.log(volatilities[:, 0] / volatilities[:, 1])) / 3.0)
        volatile = xs[np.arange(len(xs)), volatilities.argmax(axis=1)]
        errors[:, 0] = 0.007 + 20.0 / points.P + 0.002 * spread / (volatile + 0.02)
        targets[measured, 1] = points.ys[measured, 0]
        errors[measured, 1] = 0.0005 + 0.04 * points.ys[measured].prod(axis=1)
    elif points.kind == "HE":
        kind, targets[:, 0] = kinds.ENTHALPY, points.values
        errors[:, 0] = 10.0 + 0.01 * np.abs(points.values).max() + 2e-6 * np.nan_to_num(points.P)
    elif points.kind == "gamma_inf":
        kind, targets[:, 0] = kinds.DILUTE, np.log(points.values)
        errors[:, 0] = 0.06 + 0.015 * np.abs(targets[:, 0])
    elif points.kind == "LLE":
        kind, errors[:, 0] = kinds.BRANCH, 0.03 + 0.015 * np.abs(np.log(xs[:, 0] / xs[:, 1]))
    else:
        kind, targets[:, 0] = kinds.FREE_SITES, points.values
        errors[:, 0] = 0.05 * points.values
    return _Rows(kind, Ts, xs, volatilities, targets, errors)


def _above_gap(sets: Sequence[MeasuredSet]) -> tuple[float, float] | None:
    """Where an alcohol must mix with an alkane, if several papers have traced the gap's top."""
    tops = {
        paper_of(points): points.T[middle].max()
        for points in sets
        if points.kind == "LLE" and (middle := np.abs(points.xs[:, 0] - 0.58) < 0.13).any()
    }
    if len(tops) < 3:
        return None
    lowest = float(np.median(list(tops.values()))) + _GAP_OVERSHOOT
    return lowest, lowest + 60.0


def _mixing_rows(mixing: tuple[float, float] | None) -> _Rows:
    Ts = np.linspace(*mixing, _MIXING_POINTS) if mixing else np.empty(0)
    ones = np.ones((len(Ts), 2))
    errors = ones * [_STABILITY_ERROR, np.inf]
    return _Rows(kinds.STABILITY, Ts, 0.5 * ones, ones, _LEAST_STABILITY * ones, errors)


class Observations:
    """All that is known of one pair. Its last "set" is the knowledge that the pair mixes."""

    def __init__(self, pair: tuple[int, int], sets: Sequence[MeasuredSet], mixture: Mixture):
        self.pair, self.sets = pair, list(sets)
        liquids = [LIQUIDS[i] for i in pair]
        self.mixture = mixture  # whose arrays hold the unknowns of the last call
        for component, liquid in zip(mixture.components, liquids, strict=True):
            sites = [count * liquid.groups for count in SITES[liquid.family]]
            component["acceptors"], component["donors"] = sites

        thinned = [_thinned(points) for points in sets]
        mixing = mixing_range(*liquids)
        if mixing and any(points.kind == "LLE" for points in sets):
            raise InputError(f"{' + '.join(mixture.names)} is labelled as mixing, but splits")
        self._dries = bool(mixing) and [q.family for q in liquids] == ["water", "alcohol"]
        if liquids[0].family == "alcohol":
            mixing = mixing or _above_gap(sets)
        parts = [_rows(points, mixture) for points in thinned] + [_mixing_rows(mixing)]
        self.worths = np.append(_worths(thinned), len(parts[-1].Ts))
        # X^A anchors the association and mixing is certain, so neither may be given up on.
        self.firm = np.array([points.kind == "XA" for points in sets] + [True])
        counts = [len(part.Ts) for part in parts]
        row_kinds = np.repeat([part.kind for part in parts], counts)
        Ts, xs, volatilities, targets, errors = (
            np.concatenate([part[k] for part in parts]) for k in range(1, 6)
        )
        order = np.lexsort((Ts, row_kinds))
        self.points = new_points(row_kinds[order], Ts[order], xs[order])
        self.points.vapors[:, 0] = volatilities[order]
        self.owners: Integers = np.repeat(np.arange(len(parts)), counts)[order]
        self.targets, self._errors = targets[order], errors[order]
        self._counts = np.maximum(counts, 1)

    def predictions(self, local: Floats, *, anchored: bool = False) -> Floats:
        """What ``predict`` gives at these unknowns."""
        write_local(local, self.mixture.components, self.mixture.pairs)
        return predict(self.mixture.components, self.mixture.pairs, self.points, anchored)

    def scores(self, local: Floats, sets: Iterable[MeasuredSet]) -> Scores:
        """The true errors at these unknowns, on every point of these sets."""
        write_local(local, self.mixture.components, self.mixture.pairs)
        return {s: score(rtpt_model(self.mixture), s, self.mixture) for s in sets if s.kind != "XA"}

    def residuals(self, local: Floats, *, anchored: bool = False) -> Floats:
        """Errors in units of their standard errors, (n, 2)."""
        predictions = self.predictions(local, anchored=anchored)
        scaled: Floats = (predictions[:, :2] - self.targets) / self._errors
        # A real gap closes more bluntly than any mean-field model's, so its top is discounted.
        branch = self.points.kinds == kinds.BRANCH
        offsets = (logit(self.points.xs[branch, 0]) - predictions[branch, 1]) ** 2
        scaled[branch, 0] *= (offsets + 0.2) / (offsets + 1.7)
        mixing = self.points.kinds == kinds.STABILITY
        scaled[mixing, 0] = np.logaddexp(0.0, -scaled[mixing, 0])  # only too little counts
        if self._dries:
            shortfalls = _LEAST_DRY_SLOPE - self._dry_slopes(self.points.Ts[mixing])
            scaled[mixing, 1] = np.logaddexp(0.0, shortfalls / _DRY_SLOPE_ERROR)
        return scaled

    def _dry_slopes(self, Ts: Floats) -> Floats:
        """How fast ln(γ_water/γ_alcohol) falls as water enters the dry alcohol.

        Few points lie there, and a fit that lets it rise has a false second azeotrope.
        """
        xs = np.tile(_DRY_LIQUIDS, (len(Ts), 1))
        ln_ratios = rtpt_model(self.mixture).ln_gammas(np.repeat(Ts, 2), xs) @ [1.0, -1.0]
        return np.asarray((ln_ratios[::2] - ln_ratios[1::2]) / _DRY_LIQUIDS[1, 0])

    def jacobian(self, local: Floats, residuals: Floats, free: Integers) -> Floats:
        """Derivatives of the residuals, just computed at ``local``, by the unknowns ``free``."""
        steps = local + _STEP * np.eye(len(local))[free]
        changed = np.array([self.residuals(step, anchored=True) for step in steps])
        return ((changed - residuals) / _STEP).reshape(len(free), -1).T

    def loss(self, residuals: Floats, worths: Floats) -> tuple[float, Floats]:
        """The negative log likelihood, and the weights that give its gradient in least squares."""
        softening = np.sqrt(1.0 + residuals**2)
        squares = 2.0 * (softening - 1.0).sum(axis=1)
        means = np.bincount(self.owners, squares, len(worths)) / self._counts
        losses, trust = (
            SET_TOLERANCE * np.log1p(means / SET_TOLERANCE),
            1 / (1 + means / SET_TOLERANCE),
        )
        losses, trust = np.where(self.firm, means, losses), np.where(self.firm, 1.0, trust)
        weights = (worths * trust / self._counts)[self.owners, None] / softening
        return 0.5 * float(worths @ losses), weights.ravel()


def _worths(sets: Sequence[MeasuredSet]) -> Floats:
    """Each set's worth. The sets of one paper share errors too, and so do all of one kind."""
    siblings = Counter((points.kind, paper_of(points)) for points in sets)
    worths = np.array(
        [min(WORTH[s.kind], len(s)) / siblings[s.kind, paper_of(s)] ** 0.5 for s in sets]
    )
    # The two ends of γ∞ are two kinds of knowledge.
    topics = [(s.kind, s.kind == "gamma_inf" and s.xs[0, 0] == 0.0) for s in sets]
    for topic in set(topics):
        alike, most = np.array([other == topic for other in topics]), MOST_WORTH[topic[0]]
        worths[alike] *= most / max(worths[alike].sum(), most)
    return worths
