"""The 90 % intervals of one flash."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo.equilibrium._feed import Feed
from rtpt_thermo.equilibrium._flasher import Flasher
from rtpt_thermo.parameters._intervals import T_SCALE, Intervals, Values, intervals_of
from rtpt_thermo.parameters._mixture import Mixture

SAME_PHASES = "same_phases"  # a quantity that only the draws with the state's own phases have


def partners(own: Floats, others: Floats) -> tuple[Integers, Integers]:
    """The rows of two arrays of compositions that belong together, each used once."""
    from scipy.optimize import linear_sum_assignment

    rows, columns = linear_sum_assignment(np.abs(own[:, None] - others).sum(axis=2))
    return rows, columns


def flash_intervals(
    flasher: Flasher, state: Any, solution: object, samples: int, seed: int
) -> Intervals | None:
    """Of T, P, VF, and the ``betas`` and ``zs`` of the phases of a state that ``flasher`` gave."""
    specs: Mapping[str, float] = {k: v for k, v in state.flash_specs.items() if k != "zs"}
    own = np.array([phase.zs for phase in state.phases])
    vapors = int(state.gas is not None)

    def measure(mixture: Mixture) -> Values:
        sample = flasher._with_mixture(mixture)
        feed = Feed(sample.liquid.vapor_model, np.array(state.zs))
        split = sample._solve(feed, dict(specs), solution)
        xs, betas, zs = feed.fractions(split), np.zeros(len(own)), np.full(own.shape, np.nan)
        liquids = np.flatnonzero(np.arange(len(xs)) != split.vapor)
        rows, columns = partners(own[vapors:], xs[liquids])
        places, phases = (vapors + rows).tolist(), liquids[columns].tolist()
        if vapors and split.vapor >= 0:
            places, phases = [0, *places], [split.vapor, *phases]
        betas[places], zs[places] = split.betas[phases], xs[phases]
        same = len(places) == len(own) == len(xs)
        whole = {"T": split.T, "P": split.P, "VF": split.VF, SAME_PHASES: 1.0 if same else np.nan}
        return {**whole, "betas": betas, "zs": zs}

    scales = {"T": T_SCALE, "P": state.P, "betas": 1.0, "zs": 1.0}
    return intervals_of(flasher.liquid.vapor_model.mixture, measure, scales, samples, seed)
