"""What an export loses against the model that it came from."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.export._acids import without_dimers
from rtpt_thermo.export._isotherm import Isotherm, binary, isotherm
from rtpt_thermo.export._liquid import HasGammas, Liquid, excess_enthalpies

_FEEDS, _FEED_TEMPERATURES = 60, 5  # for three components or more


class Deviation(NamedTuple):
    """The mean and the largest of some absolute errors."""

    mean: float
    largest: float


@dataclass(frozen=True)
class Loss:
    """The errors of an export against its source, over the export's temperature range.

    ln γ and H^E are compared in the liquids that the source says exist, infinite dilution
    included. Bubble pressures are those of the same feed, each model with its own liquid split,
    and both with the source's vapor pressures and Hayden-O'Connell vapor.
    """

    components: tuple[str, ...]
    ln_gamma: Deviation
    bubble_pressure_percent: Deviation | None
    """None if the whole range is past the virial range of the vapor."""
    HE: Deviation
    """J/mol."""
    phase_behavior_kept: bool
    """For a pair: whether both models have the same liquid split and azeotropes, to within one
    step of the temperature grid. For a larger mixture: whether every pair has. With a gas, whose
    own liquid is not compared, it is always true."""
    remarks: tuple[str, ...]

    def lines(self) -> list[str]:
        """The same in words, in ASCII if the names are."""
        errors = [
            f"  {label}: mean error {deviation.mean:.{digits}f}{unit}, "
            f"largest {deviation.largest:.{digits}f}{unit}"
            for label, deviation, digits, unit in (
                ("ln gamma", self.ln_gamma, 4, ""),
                ("bubble pressure", self.bubble_pressure_percent, 2, " %"),
                ("HE", self.HE, 1, " J/mol"),
            )
            if deviation is not None
        ]
        return [" + ".join(self.components), *errors, *(f"  {line}" for line in self.remarks)]


class Errors:
    """Collects absolute errors, one temperature at a time."""

    def __init__(self, source: Liquid, exported: HasGammas) -> None:
        self._models = source, exported
        self._ln_gammas: list[float] = []
        self._HEs: list[float] = []
        self._percents: list[float] = []
        self._too_hot: list[float] = []

    def add(self, T: float, xs: Floats, source_Ps: Floats, exported_Ps: Floats) -> None:
        source, exported = self._models
        self._ln_gammas += list((exported.ln_gammas(T, xs) - source.ln_gammas(T, xs)).flat)
        self._HEs += list(excess_enthalpies(exported, T, xs) - source.HEs(T, xs))
        if np.isfinite([source_Ps, exported_Ps]).all():
            self._percents += list(100.0 * (exported_Ps / source_Ps - 1.0))
        else:
            self._too_hot.append(T)

    def loss(self, kept: bool, remarks: list[str]) -> Loss:
        if self._too_hot:
            remarks.append(f"vapor not compared from {min(self._too_hot):g} K: past virial range")
        return Loss(
            components=self._models[0].mixture.names,
            ln_gamma=_deviation(self._ln_gammas),
            bubble_pressure_percent=_deviation(self._percents) if self._percents else None,
            HE=_deviation(self._HEs),
            phase_behavior_kept=kept,
            remarks=tuple(remarks),
        )


def _deviation(errors: list[float]) -> Deviation:
    return Deviation(float(np.abs(errors).mean()), float(np.abs(errors).max()))


def _spans(lines: Iterable[Isotherm], holds: Callable[[Isotherm], object]) -> str:
    runs = [list(run) for held, run in itertools.groupby(lines, lambda i: bool(holds(i))) if held]
    return ", ".join(f"{run[0].T:.5g}-{run[-1].T:.5g} K" for run in runs) or "none"


def _mismatches(counts: Sequence[tuple[int, int]], reach: int) -> int:
    """How often the export's count, the second, is not the source's within ``reach`` steps."""
    source = [ours for ours, _ in counts]
    return sum(
        theirs not in source[max(k - reach, 0) : k + reach + 1]
        for k, (_, theirs) in enumerate(counts)
    )


class Comparison:
    """The isotherms of a binary in the source model and in an export."""

    def __init__(self, source: Sequence[Isotherm], exported: Liquid) -> None:
        self.source, self.exported = source, [isotherm(exported, line.T) for line in source]
        self._model = exported
        self._both = both = list(zip(self.source, self.exported, strict=True))
        splits = [(ours.gap_count, theirs.gap_count) for ours, theirs in both]
        azeotropes = [
            (len(ours.azeotropes()), len(theirs.azeotropes()))
            for ours, theirs in both
            if ours.boils and theirs.boils
        ]
        self.mismatches, self.strict_mismatches = (
            _mismatches(splits, reach) + _mismatches(azeotropes, reach) for reach in (1, 0)
        )

    def loss(self, source: Liquid) -> Loss:
        """The errors and the phase behavior of the pair."""
        errors = Errors(source, self._model)
        for ours, theirs in self._both:
            errors.add(ours.T, binary(np.unique(ours.settled_x1s)), ours.Ps, theirs.Ps)
        gap_shifts = [
            abs(one - other)
            for ours, theirs in self._both
            if ours.gap and theirs.gap
            for one, other in zip(ours.gap, theirs.gap, strict=True)
        ]
        azeotrope_shifts = [
            min(abs(one.x1 - other.x1) for one in ours.azeotropes())
            for ours, theirs in self._both
            if ours.azeotropes()
            for other in theirs.azeotropes()
        ]
        remarks = [
            self._remark("liquid split", lambda line: line.gap, gap_shifts),
            self._remark("azeotrope", Isotherm.azeotropes, azeotrope_shifts),
        ]
        rarities: dict[str, Callable[[Isotherm], bool]] = {
            "second liquid split": lambda line: line.gap_count > 1,
            "second azeotrope": lambda line: len(line.azeotropes()) > 1,
        }
        remarks += [
            self._remark(what, holds, [])
            for what, holds in rarities.items()
            if any(map(holds, [*self.source, *self.exported]))
        ]
        if self.mismatches:
            remarks.append("NOT KEPT: the split or the azeotropes differ, as listed above")
        return errors.loss(not self.mismatches, remarks + without_dimers(source, self.source))

    def _remark(self, what: str, holds: Callable[[Isotherm], object], shifts: list[float]) -> str:
        ours, theirs = _spans(self.source, holds), _spans(self.exported, holds)
        where = f"{ours} in both" if ours == theirs else f"{theirs} (source: {ours})"
        return f"{what}: {where}" + (f", x off by at most {max(shifts):.3f}" if shifts else "")


def mixture_loss(source: Liquid, exported: Liquid, Ts: Floats, kept: bool) -> Loss:
    """The errors in a mixture of all components, which no pair's fit has seen."""
    errors, differing = Errors(source, exported), 0
    rng = np.random.default_rng(0)
    for T in np.linspace(Ts[0], Ts[-1], _FEED_TEMPERATURES):
        feeds = rng.dirichlet(np.ones(source.mixture.N), _FEEDS)
        ours, theirs = ([model.liquids(T, zs) for zs in feeds] for model in (source, exported))
        differing += sum(len(one) != len(other) for one, other in zip(ours, theirs, strict=True))
        source_Ps, exported_Ps = (
            model.boil(T, np.array([liquids[0] for liquids in splits]))[0]
            for model, splits in ((source, ours), (exported, theirs))
        )
        errors.add(T, np.concatenate(ours), source_Ps, exported_Ps)
    count = _FEEDS * _FEED_TEMPERATURES
    return errors.loss(kept, [f"number of liquids: differs in {differing} of {count} random feeds"])
