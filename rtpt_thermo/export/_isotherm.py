"""How a binary behaves over a grid of temperature and composition."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rtpt_thermo._arrays import Floats
from rtpt_thermo.export._liquid import Liquid

_DILUTE = np.array([0.002, 0.006, 0.012])
X1S = np.sort(np.concatenate([np.linspace(0.0, 1.0, 41), _DILUTE, 1.0 - _DILUTE]))
_LOGITS = np.log(X1S[1:-1] / (1.0 - X1S[1:-1]))
STABILITY_X1S = 0.5 * (X1S[1:-2] + X1S[2:-1])
_CLEARLY_STABLE = 0.05  # more than the grid can hide


def binary(x1s: Floats) -> Floats:
    """Both mole fractions, along a new last axis."""
    return np.stack([x1s, 1.0 - x1s], axis=-1)


def stabilities(ln_gammas: Floats) -> Floats:
    """d ln(a1/a2)/d ln(x1/x2) at STABILITY_X1S, from ln γ at X1S: negative where unstable."""
    ratios = ln_gammas[..., 1:-1, 0] - ln_gammas[..., 1:-1, 1]
    slopes: Floats = 1.0 + np.diff(ratios) / np.diff(_LOGITS)
    return slopes


class Azeotrope(NamedTuple):
    """An azeotrope at one temperature."""

    x1: float  # of the vapor, if there are two liquids
    heterogeneous: bool


class Isotherm(NamedTuple):
    """A binary at one temperature, with a row for each feed of X1S."""

    T: float
    ln_gammas: Floats  # of one liquid, even inside a gap
    HEs: Floats
    gap: tuple[float, float] | None
    settled_x1s: Floats  # the feed, or inside a gap the nearer of its two liquids
    Ps: Floats  # these two are of the settled liquid, and NaN past the virial range
    ln_Ks: Floats

    @property
    def is_stable(self) -> NDArray[np.bool_]:
        stable: NDArray[np.bool_] = self.settled_x1s == X1S
        return stable

    @property
    def gap_count(self) -> int:
        """0, 1, or 2 for more than one: NRTL easily breaks a gap in two."""
        if self.gap is None:
            return 0
        outside = (self.gap[0] > X1S[2:-1]) | (self.gap[1] < X1S[1:-2])
        return 1 + bool((stabilities(self.ln_gammas)[outside] < 0.0).any())

    @property
    def boils(self) -> bool:
        return bool(np.isfinite(self.Ps).all())

    def azeotropes(self) -> list[Azeotrope]:
        """Where the relative volatility passes through 1."""
        found, x1s = [], self.settled_x1s
        ln_alphas = self.ln_Ks[:, 0] - self.ln_Ks[:, 1]
        for k in np.flatnonzero(np.diff(ln_alphas > 0.0)):
            if (x1s[k], x1s[k + 1]) == self.gap:
                found.append(Azeotrope(float(x1s[k] * np.exp(self.ln_Ks[k, 0])), True))
            else:
                share = ln_alphas[k] / (ln_alphas[k] - ln_alphas[k + 1])
                found.append(Azeotrope(float(x1s[k] + share * (x1s[k + 1] - x1s[k])), False))
        return found


def isotherm(liquid: Liquid, T: float) -> Isotherm:
    """Survey a binary at T."""
    xs = binary(X1S)
    ln_gammas, gap, settled = liquid.ln_gammas(T, xs), None, X1S
    slopes = stabilities(ln_gammas)
    if slopes.min() < _CLEARLY_STABLE and len(gaps := liquid.gaps(T)):
        distances = np.abs(gaps.mean(axis=1) - STABILITY_X1S[slopes.argmin()]) - np.ptp(gaps, 1) / 2
        low, high = gaps[distances.argmin()].tolist()
        gap, nearer = (low, high), np.where(X1S - low < high - X1S, low, high)
        settled = np.where((low < X1S) & (high > X1S), nearer, X1S)
    HEs = liquid.HEs(T, xs)
    return Isotherm(float(T), ln_gammas, HEs, gap, settled, *liquid.boil(T, binary(settled)))
