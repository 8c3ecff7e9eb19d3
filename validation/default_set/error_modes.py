"""What the data leave open of each fitted pair's G^E, beyond its prediction."""

import functools
from collections.abc import Mapping
from concurrent.futures import Executor
from pathlib import Path

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.prediction._pair_model import PAIR_01, predicted_modes
from rtpt_thermo.regression._posterior import covariances
from rtpt_thermo.regression._residuals import Block
from validation.default_set import inputs
from validation.default_set.binaries import Binary, Fit, binary_of
from validation.default_set.data import Pair
from validation.default_set.ternaries import final_fits
from validation.default_set.weights import set_worths, weighted_blocks


def covariance_of_fit(binary: Binary, fit: Fit) -> Floats:
    """From the binary's own sets. A ternary adds nothing, since its other pairs are not certain."""
    work, liquid = binary.work, binary.model.liquid(fit.unknowns)
    measured = inputs.measurements(work).binaries.get(binary.pair, [])
    blocks, weights = list[Block](), np.zeros(0)
    if sets := [points for points in measured if points.label in fit.sets]:
        worths = set_worths(work, sets, binary.system)
        blocks, weights = weighted_blocks(sets, worths, binary.system)
    prior = predicted_modes(inputs.unseen_curves(work, binary.pair))
    return covariances(liquid, blocks, weights, {PAIR_01: prior})[PAIR_01]


_final_fits = functools.cache(final_fits)


def _shipped(work: Path, pair: Pair) -> Floats:
    return covariance_of_fit(binary_of(work, pair), _final_fits(work)[pair])


def shipped_covariances(work: Path, executor: Executor | None = None) -> Mapping[Pair, Floats]:
    """Of each pair that was fitted to any set."""
    pairs = sorted(pair for pair, fit in _final_fits(work).items() if fit.sets)
    return inputs.each_saved(
        work / "covariances", functools.partial(_shipped, work), pairs, executor
    )
