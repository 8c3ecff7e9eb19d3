"""Walls against a third liquid in water + an alcohol + a hydrocarbon.

The layer that holds a C3 or C4 alcohol nearly splits again. The model can tip over, and tie lines
hardly notice, since the false gap lies along the measured binodal.
"""

import itertools
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.regression._residuals import Block


class Layer(NamedTuple):
    """A solvent and an alcohol, saturated with a solute."""

    names: tuple[str, str, str]  # in that order
    alcohol_shares: tuple[float, float]
    most_solute: float


# A wall costs accuracy elsewhere, so they stand only where the set would have a third liquid.
# Each stands under the pair that moves for it.
LAYERS = {
    ("water", "hexane"): Layer(("hexane", "1-butanol", "water"), (0.5, 0.92), 0.5),
    **{
        (partner, oil): Layer(("water", "2-propanol", oil), (0.15, 0.55), 0.08)
        for partner, oil in (("2-propanol", "cyclohexane"), ("water", "isooctane"))
    },
    ("1-butanol", "isooctane"): Layer(("isooctane", "1-butanol", "water"), (0.5, 0.92), 0.5),
}
_TS, _SHARES, _MOST_DISSOLVED, _ROUNDS = (283.0, 320.0, 358.0), 9, 0.3, 10
_LEAST_STABILITY, _STABILITY_ERROR, _STEP = 0.01, 0.003, 1e-5


class OneLayer(Block):
    """Keeps a layer stable. ``places`` are those of its three compounds in the ternary."""

    def __init__(self, layer: Layer, places: list[int]) -> None:
        grid = itertools.product(_TS, np.linspace(*layer.alcohol_shares, _SHARES))
        self._Ts, shares = np.array(list(grid)).T
        self._solvents, self._solute = np.zeros((len(shares), 3)), np.eye(3)[places[2]]
        self._solvents[:, places[:2]] = np.column_stack([1.0 - shares, shares])
        self._most = layer.most_solute
        self.members, self.owners = (0, 1, 2), np.zeros(len(shares), np.int64)

    def _saturated(self, model: Liquid) -> Floats:
        """A fixed number of substitutions between the layers, so that the result is smooth."""
        pure = self._solute
        xs, others = self._solvents, np.tile(pure, (len(self._Ts), 1))
        for _ in range(_ROUNDS):
            Ks = np.exp(model.ln_gammas(self._Ts, xs) - model.ln_gammas(self._Ts, others))
            solute = np.minimum((others / Ks) @ pure, self._most)[:, None]
            dissolved = np.minimum(Ks * xs, _MOST_DISSOLVED) * (1.0 - pure)
            xs = (1.0 - solute) * self._solvents + solute * pure
            others = dissolved + (1.0 - dissolved.sum(axis=1, keepdims=True)) * pure
        return xs

    def stabilities(self, model: Liquid) -> Floats:
        """The least curvature of G at each state; an ideal liquid's is 1."""
        xs = self._saturated(model)
        stepped = (xs[:, None] + _STEP * np.eye(4, 3, -1)).reshape(-1, 3)
        stepped /= stepped.sum(axis=1, keepdims=True)
        ln_gammas = model.ln_gammas(np.repeat(self._Ts, 4), stepped).reshape(-1, 4, 3)
        slopes = np.sqrt(xs[:, :, None] * xs[:, None]) * (ln_gammas[:, 1:] - ln_gammas[:, :1])
        return 1.0 + np.linalg.eigvalsh((slopes + slopes.swapaxes(1, 2)) / (2.0 * _STEP))[:, 0]

    def residuals(self, model: Liquid, anchored: bool) -> Floats:
        return np.logaddexp(0.0, (_LEAST_STABILITY - self.stabilities(model)) / _STABILITY_ERROR)
