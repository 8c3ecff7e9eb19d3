"""The 90 % intervals of diagrams: each point is calculated again with each draw."""

from collections.abc import Callable, Sequence

import numpy as np
from fluids.constants import R, atm

from rtpt_thermo._arrays import Floats
from rtpt_thermo.diagrams._bubble_segment import Boiling
from rtpt_thermo.equilibrium._feed import Feed
from rtpt_thermo.equilibrium._intervals import partners
from rtpt_thermo.equilibrium._specifications import flash_P_VF, flash_T_VF
from rtpt_thermo.parameters._intervals import T_SCALE, Intervals, Values, intervals_of
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._system import System

Draws = tuple[int, int]  # their number and their seed


def of_models(
    model: System, measure: Callable[[System], Values], scales: Values, draws: Draws
) -> Intervals | None:
    """The intervals of what ``measure`` gives of each sample of a model."""

    def of_mixture(mixture: Mixture) -> Values:
        return measure(System(mixture, model.name))

    return intervals_of(model.mixture, of_mixture, scales, *draws)


def boiling_intervals(model: System, states: Boiling, free: str, draws: Draws) -> Intervals | None:
    """Of ``free`` ("T" or "P") and ``ys`` at each liquid, and of its dew value at each vapor."""

    def measure(sample: System) -> Values:
        levels, ys = np.empty((2, len(states.Ts))), np.empty_like(states.ys)
        for k, (T, P, x, y) in enumerate(zip(*states, strict=True)):
            for VF, zs in enumerate((x, y)):
                feed = Feed(sample, zs)
                if free == "T":
                    split = flash_P_VF(feed, float(P), float(VF), float(T))
                else:
                    split = flash_T_VF(feed, float(T), float(VF))
                levels[VF, k] = getattr(split, free)
                if not VF:
                    ys[k] = feed.fractions(split)[split.vapor]
        return {f"{free}s": levels[0], f"dew_{free}s": levels[1], "ys": ys}

    scales = {f"{free}s": T_SCALE if free == "T" else states.Ps, "ys": 1.0}
    return of_models(model, measure, scales, draws)


def excess_intervals(model: System, T: float, xs: Floats, draws: Draws) -> Intervals | None:
    """Of the total ``ln_gammas`` and ``HE``."""

    def measure(sample: System) -> Values:
        return {"ln_gammas": sample.liquid.ln_gammas(T, xs), "HE": sample.liquid.HE(T, xs)}

    return of_models(model, measure, {"ln_gammas": 1.0, "HE": R * T}, draws)


def tie_line_ends(model: System, Ts: Sequence[float] | Floats, lines: Floats) -> dict[str, Floats]:
    """``xs`` and ``xs_other``: how this model splits the middle of each of ``lines`` (n, 2, N)."""
    ends = np.full(lines.shape, np.nan)
    for T, line, found in zip(Ts, lines, ends, strict=True):
        feed = Feed(model, line.mean(axis=0))
        liquids = feed.fractions(feed.split_liquid(float(T), atm))
        if len(liquids) > 1:
            found[:] = liquids[partners(line, liquids)[1]]
    return {"xs": ends[:, 0], "xs_other": ends[:, 1]}


TIE_LINE_SCALES: Values = {"xs": 1.0, "xs_other": 1.0}
