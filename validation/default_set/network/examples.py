"""The measured binaries as arrays of equal length, on which the network is trained."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from chemicals.identifiers import search_chemical

from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.phases._system import System
from rtpt_thermo.prediction._descriptors import Descriptors, describe
from rtpt_thermo.prediction._excess_curves import Curves
from rtpt_thermo.prediction._teachers import lessons
from validation.default_set.data import Data, Pair, from_archive, thinned, worths
from validation.default_set.network.pure_mixtures import PureLiquids

POINTS = {"VLE": 8, "HE": 8, "gamma_inf": 3, "LLE": 6}  # taken from one set
_ABSENT = 0.004  # a third component's mole fraction, below which a tie line is a binary's
_WIDEST_STEP = 0.25  # in x1, between the points of a set that shows a pair to mix
_LARGEST_SHIFT = 0.3  # in ln P; an end point that is further off is more likely a misprint
_ARCHIVE_WEIGHT = 1.5  # recent papers are better traced, and more like what users will ask


@dataclass(frozen=True)
class Examples:
    """Every pair of the data whose pure liquids are known, and its sets.

    Attributes:
        compounds: By CAS number.
        pairs: Those that only ternaries have are among them, without sets.
        taught: The teachers' coefficients for each pair.
        answers: Whether each teacher answers for it.
        sets: The binary sets of each kind.
        arrays: For each kind, arrays with a row for each of its sets.
    """

    compounds: dict[str, Descriptors]
    pairs: list[Pair]
    taught: Floats
    answers: Floats
    sets: dict[str, list[MeasuredSet]]
    arrays: dict[str, dict[str, Floats]]

    def pair_numbers(self, kind: str) -> Integers:
        """The place in ``pairs`` of each set of this kind."""
        return self.arrays[kind]["pair"].astype(np.int64)


def examples_of(data: Data, pure: PureLiquids) -> Examples:
    """Describe every compound, ask the teachers of every pair, and lay out every binary set."""
    compounds = {
        CAS: describe(CAS, search_chemical(CAS).smiles, pure.components[CAS])
        for CAS in data.compounds
        if pure.cover([CAS])
    }
    pairs = [pair for pair in data.pairs if pure.cover(pair)]
    taught, answers = map(
        np.array, zip(*(lessons(*(compounds[c].groups for c in p)) for p in pairs), strict=True)
    )
    by_pair = defaultdict(list)
    for points in [*data.sets, *_edges_of_ternaries(data.sets)]:
        by_pair[points.CASs].append(points)

    sets, rows = defaultdict(list), defaultdict(list)
    for number, pair in enumerate(pairs):
        own = by_pair[pair]
        kinds = {points.kind for points in own}
        system = System(pure.mixture(pair)) if "VLE" in kinds else None
        guess = Curves(taught[number, answers[number].argmax()], np.nan, np.nan, "")
        for points, weight in zip(own, _weights(own), strict=True):
            row = _row(points) | {"pair": number, "weight": weight}
            row["mixes"] = float("LLE" not in kinds and spans_compositions(points))
            if system and points.kind == "VLE":
                row |= _vapor_row(points, system, guess, data.end_points.get(points.label))
            sets[points.kind].append(points)
            rows[points.kind].append(row)
    arrays = {
        kind: {key: np.array([row[key] for row in alike], float) for key in alike[0]}
        for kind, alike in rows.items()
    }
    return Examples(compounds, pairs, taught, answers, dict(sets), arrays)


def spans_compositions(points: MeasuredSet) -> bool:
    """Whether a binary's VLE or H^E was measured all the way across, as if of one liquid."""
    x1s = np.sort([0.0, *points.xs[:, 0], 1.0])
    return points.kind in ("VLE", "HE") and bool(np.diff(x1s).max() < _WIDEST_STEP)


def _edges_of_ternaries(sets: Sequence[MeasuredSet]) -> Iterator[MeasuredSet]:
    """Tie lines without their third component, which are all that many pairs have."""
    for points in sets:
        if points.kind != "LLE" or len(points.CASs) != 3:
            continue
        for edge in map(list, itertools.combinations(range(3), 2)):
            ends = np.stack([points.xs[:, edge], points.xs_other[:, edge]])
            binary = (ends.sum(axis=2) > 1.0 - _ABSENT).all(axis=0) & (ends > 0.0).all(axis=(0, 2))
            if binary.any():
                first, second = ends[:, binary] / ends[:, binary].sum(axis=2, keepdims=True)
                yield MeasuredSet(
                    kind="LLE",
                    CASs=[points.CASs[i] for i in edge],
                    names=[points.names[i] for i in edge],
                    T=points.T[binary],
                    xs=first,
                    xs_other=second,
                    label=f"an edge of {points.label}",
                    source=points.source,
                )


def _weights(sets: Sequence[MeasuredSet]) -> Floats:
    """How often each set of one pair is drawn. Much data make a pair count only a little more."""
    shares = worths(sets) * [_ARCHIVE_WEIGHT if from_archive(s) else 1.0 for s in sets]
    totals: Counter[str] = Counter()
    for points, share in zip(sets, shares, strict=True):
        totals[points.kind] += share
    return np.asarray(shares / np.array([totals[points.kind] for points in sets]) ** 0.6)


def _padded(points: MeasuredSet) -> tuple[MeasuredSet, Floats]:
    """Exactly ``POINTS`` points, with the share of each in a mean; repeats have none."""
    count = POINTS[points.kind]
    few = thinned(points, count)
    shares = (np.arange(count) < len(few)) / len(few)
    return (few if len(few) == count else few.subset(np.arange(count) % len(few))), shares


def _row(points: MeasuredSet) -> dict[str, Floats | float]:
    few, shares = _padded(points)
    row: dict[str, Floats | float] = {"T": few.T, "x1": few.xs[:, 0], "share": shares}
    if points.kind == "LLE":  # each liquid is a point of its own
        x1s = np.concatenate([few.xs[:, 0], few.xs_other[:, 0]])
        known = (x1s > 0.0) & (x1s < 1.0)
        shares = np.tile(shares, 2) * known
        shares /= max(shares.sum(), 1e-9)
        return {"T": np.tile(few.T, 2), "x1": np.where(known, x1s, 0.5), "share": shares}
    if points.kind != "VLE":
        row["value"] = np.log(few.values) if points.kind == "gamma_inf" else few.values
    return row


def _vapor_row(
    points: MeasuredSet, system: System, guess: Curves, ends: MeasuredSet | None
) -> dict[str, Floats | float]:
    """The vapor frozen at the measured pressure, and the shift that fits the set's pure ends.

    Without the shift, an error in a vapor pressure or a thermometer would be learned as G^E.
    """
    few, _ = _padded(points)
    ln_gammas = np.clip(guess.at(few.T, few.xs[:, 0])[0], -5.0, 10.0)
    partial = few.xs * np.exp(ln_gammas + system.ln_volatilities(few.T, few.P, few.xs))
    ys = np.where(np.isnan(few.ys), partial / partial.sum(axis=1, keepdims=True), few.ys)
    shift = np.zeros(2)
    if ends:
        offsets = np.log(ends.P)[:, None] - system.ln_volatilities(ends.T, ends.P, ends.xs)
        for i in (0, 1):
            sound = (ends.xs[:, i] == 1.0) & (np.abs(offsets[:, i]) < _LARGEST_SHIFT)
            shift[i] = np.median(offsets[sound, i]) if sound.any() else 0.0
    measured = ~np.isnan(few.ys[:, 0]) & ["calculated" not in flags for flags in few.flags]
    vapor = system.frozen_vapors(few.T, few.P, ys)
    return {"vapor": vapor, "shift": shift, "y1": ys[:, 0], "has_y": measured.astype(float)}
