"""A wall against a third liquid in water + an alcohol + a hydrocarbon.

Water and a C3 or C4 alcohol nearly split. A little oil can tip the model over, and tie lines hardly
notice, since the false gap lies along the measured binodal.
"""

import itertools

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.regression._residuals import Block

# The wall costs accuracy elsewhere, so it stands only where three papers show two liquids.
TWO_LIQUIDS_ONLY = (("water", "2-propanol", "isooctane"),)
_TS, _ALCOHOL_SHARES = (283.0, 320.0, 358.0), np.linspace(0.15, 0.55, 9)
_MOST_OIL, _MOST_IN_OIL, _ROUNDS = 0.08, 0.3, 10
_LEAST_STABILITY, _STABILITY_ERROR, _STEP = 0.01, 0.003, 1e-5


class OneAqueousLayer(Block):
    """Keeps the aqueous alcohol stable when it is saturated with the oil."""

    def __init__(self, water: int, alcohol: int, oil: int) -> None:
        self._Ts, shares = np.array(list(itertools.product(_TS, _ALCOHOL_SHARES))).T
        self._solvents, self._oil = np.zeros((len(shares), 3)), oil
        self._solvents[:, [water, alcohol]] = np.column_stack([1.0 - shares, shares])
        self.members, self.owners = (0, 1, 2), np.zeros(len(shares), np.int64)

    def _saturated(self, model: Liquid) -> Floats:
        """A fixed number of substitutions between the layers, so that the result is smooth."""
        pure = np.eye(3)[self._oil]
        xs, oily = self._solvents, np.tile(pure, (len(self._Ts), 1))
        for _ in range(_ROUNDS):
            Ks = np.exp(model.ln_gammas(self._Ts, xs) - model.ln_gammas(self._Ts, oily))
            oil = np.minimum((oily / Ks) @ pure, _MOST_OIL)[:, None]
            dissolved = np.minimum(Ks * xs, _MOST_IN_OIL) * (1.0 - pure)
            xs = (1.0 - oil) * self._solvents + oil * pure
            oily = dissolved + (1.0 - dissolved.sum(axis=1, keepdims=True)) * pure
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
