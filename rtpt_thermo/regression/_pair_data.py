"""What the sets can tell of one pair, and what is assumed where they tell nothing."""

import copy
from collections.abc import Sequence

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.equilibrium._binodal import binary_gaps, lowest_stabilities
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.regression._deviations import record_range
from rtpt_thermo.regression._predictions import (
    BUBBLE,
    DILUTE,
    ENTHALPY,
    STABILITY,
    new_points,
    predict,
)
from rtpt_thermo.regression._residuals import Block, Predicted
from rtpt_thermo.regression._unknowns import Members

_SLOPE_SPAN, _CURVATURE_SPAN, _HEAT_CAPACITY_SPAN = 8.0, 100.0, 15.0  # K
_SAME_PRESSURE = 0.15  # in ln P
# How well a base's pair is taken to be known, in ln γ and in H^E (J/mol).
_TRUST = {"fitted": (0.05, 150.0), "estimated": (0.3, 400.0)}
_CHECKED_TEMPERATURES = 5
_NEAR = 5.0  # K
_LEAST_STABILITY, _STABILITY_ERROR = 0.01, 0.002


def _span(sets: Sequence[MeasuredSet]) -> float:
    return float(np.ptp(np.concatenate([measured.T for measured in sets]))) if sets else 0.0


class PairData:
    """The sets that hold both of a pair. ``binary`` are those that hold nothing else."""

    def __init__(self, pair: Members, sets: Sequence[MeasuredSet]) -> None:
        self.pair, self.sets = pair, list(sets)
        self.binary = [measured for measured in sets if len(measured.CASs) == 2]
        self.T_reference = float(np.concatenate([s.T for s in self.binary or self.sets]).mean())
        self.Ts: Floats = np.linspace(*record_range(sets), _CHECKED_TEMPERATURES)
        self._heats = [measured for measured in sets if measured.kind == "HE"]
        # Whether the base speaks for what the sets do not reach, and for other temperatures too.
        self.anchored = self.anchored_in_T = False

    def first_terms(self) -> tuple[str, ...]:
        """The fewest terms that can follow these kinds of data."""
        return ("a", "b") if self._heats else ("a",)

    def possible_terms(self) -> list[str]:
        """The terms that the data could tell something of."""
        slopes = bool(self._heats) or _span(self.sets) >= _SLOPE_SPAN
        curved = _span(self._heats) >= _HEAT_CAPACITY_SPAN or _span(self.sets) >= _CURVATURE_SPAN
        slopes = slopes or self.anchored_in_T
        terms = ["a", "alpha", "scale_a"] + ["b", "scale_b"] * slopes + ["e"] * curved
        # Dimers matter only at high dilution, which a ternary seldom reaches.
        return terms + (["dimer_a"] + ["dimer_b"] * slopes) * bool(self.binary)

    def _gives_enthalpy(self, origin: str) -> bool:
        if any(measured.kind == "HE" for measured in self.binary):
            return True
        if self.binary and all(measured.kind == "VLE" for measured in self.binary):
            # Small errors in vapor pressures pass for a large H^E. And along one isobar T follows
            # x, so that their effects cannot be told apart.
            pressures = np.concatenate([measured.P for measured in self.binary])
            if origin == "fitted" or np.ptp(np.log(pressures)) < _SAME_PRESSURE:
                return False
        return _span(self.binary) >= _SLOPE_SPAN

    def beliefs(self, base: Liquid, origin: str) -> list[Block]:
        """The base's G^E or H^E, as stand-ins for data of a kind that is missing."""
        of_logs, of_heats = _TRUST[origin]
        if not self.binary:
            of_logs *= 2.0  # a ternary says something of its binaries
        elif len(self._heats) == len(self.sets):
            of_logs = _TRUST["fitted"][0]  # H^E says nothing of G^E, however poor the base
        rows: list[tuple[int, float, float]] = []
        if all(measured.kind == "HE" for measured in self.binary):
            rows += [(DILUTE, 0.0, 2.0 * of_logs), (DILUTE, 1.0, 2.0 * of_logs)]
            rows += [(BUBBLE, x, 0.5 * of_logs) for x in (0.25, 0.5, 0.75)]
        if not self._gives_enthalpy(origin):
            rows += [(ENTHALPY, x, of_heats) for x in (0.2, 0.5, 0.8)]
        return [Beliefs(self.pair, base, self.T_reference, np.array(rows))] if rows else []

    def _liquids(self) -> tuple[Floats, Floats]:
        """T and x1 of the points that were measured as one liquid."""
        rows = [(s.T, s.xs[:, 0]) for s in self.binary if s.kind != "LLE"]
        Ts, x1s = np.concatenate(rows, axis=1) if rows else np.zeros((2, 0))
        return Ts, x1s

    def _unmeasured(self, Ts: Floats) -> np.ndarray:
        """Which temperatures are clear of those of the binary's LLE."""
        splits = [measured.T for measured in self.binary if measured.kind == "LLE"]
        if not splits:
            return np.ones(len(Ts), bool)
        every = np.concatenate(splits)
        return np.asarray((Ts < every.min() - _NEAR) | (Ts > every.max() + _NEAR))

    def splits(self, model: Liquid) -> Floats:
        """The temperatures, of those checked, at which the binary forms two liquids."""
        return self.Ts[lowest_stabilities(model, self.Ts) < 0.0]

    def has_LLE(self) -> bool:
        """Whether the binary's own split was measured."""
        return any(measured.kind == "LLE" for measured in self.binary)

    def invented_splits(self, model: Liquid, base: Liquid) -> Floats:
        """Temperatures at which the binary splits, though no LLE was measured there, and either
        a single liquid was measured well inside the gap or the base has no gap."""
        split_Ts = self.splits(model)
        if not len(split_Ts):
            return split_Ts
        new = split_Ts[:0] if self.has_LLE() else np.setdiff1d(split_Ts, self.splits(base))
        Ts, x1s = self._liquids()
        gaps = binary_gaps(model, Ts)
        inside = np.abs(x1s - gaps.mean(axis=1)) < 0.35 * (gaps[:, 1] - gaps[:, 0])
        denied = Ts[inside & self._unmeasured(Ts)]
        return np.union1d(new, [denied.min(), denied.max()] if len(denied) else [])

    def guard(self, invented: Floats, base: Liquid, points: int) -> Block:
        """Keeps the binary in one liquid at these temperatures, and wherever the base does."""
        mixing = self.Ts[:0] if self.has_LLE() else np.setdiff1d(self.Ts, self.splits(base))
        return Guard(self.pair, np.union1d(invented, mixing), points)


class Beliefs(Predicted):
    """Rows of (kind, x1, uncertainty), whose targets are the base's predictions."""

    def __init__(self, pair: Members, base: Liquid, T: float, rows: Floats) -> None:
        kinds, x1s, self._errors = rows.T
        self.members, self.owners = pair, np.zeros(len(rows), np.int64)
        self._points = new_points(kinds, T, np.column_stack([x1s, 1.0 - x1s]))
        self._targets = predict(*base, self._points, False)[:, 0]

    def residuals(self, model: Liquid, anchored: bool) -> Floats:
        predicted = predict(*model, self._points, anchored)[:, 0]
        return np.asarray((predicted - self._targets) / self._errors)


class Guard(Predicted):
    """A wall against too low a stability, as stiff as the number of points needs."""

    def __init__(self, pair: Members, Ts: Floats, points: int) -> None:
        self.members, self.owners = pair, np.zeros(len(Ts), np.int64)
        self._points = new_points(STABILITY, Ts, np.full((len(Ts), 2), 0.5))
        self._stiffness = np.sqrt(1.0 + points / 10.0)

    def stiffer(self) -> "Guard":
        """The same wall, for data that have broken through this one."""
        guard = copy.copy(self)
        guard._stiffness = 4.0 * self._stiffness
        return guard

    def residuals(self, model: Liquid, anchored: bool) -> Floats:
        lacking = _LEAST_STABILITY - predict(*model, self._points, anchored)[:, 0]
        return np.asarray(self._stiffness * np.logaddexp(0.0, lacking / _STABILITY_ERROR))
