"""Every miscibility gap of a binary liquid at one temperature.

Compositions are logits, u = ln(x1/x2), so that both dilute ends keep their digits. A fine scan
finds the unstable ranges. One such range has one gap, which Newton's method finds; among several,
the flash decides which gaps are stable.
"""

import math

import numpy as np
from fluids.constants import atm
from numpy.typing import ArrayLike
from scipy.special import expit

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import OutOfRangeError
from rtpt_thermo._scans import minima, root
from rtpt_thermo.activity._excess import hessian_at
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.equilibrium._binodal import gap_from
from rtpt_thermo.equilibrium._feed import Feed
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._system import System

Interval = tuple[float, float]

_SCAN = 1.5 * np.sinh(np.linspace(-3.3, 3.3, 111))
_MIDDLES = 0.5 * (_SCAN[1:] + _SCAN[:-1])
_PUREST = 300.0
_SOFT = 0.1  # a scanned stability below this may hide a negative one
_NARROW = 0.01  # between spinodals this close, the activities differ only by rounding


def fractions(us: ArrayLike) -> Floats:
    """x1 and x2 of each logit, along a new last axis."""
    xs: Floats = expit(np.multiply.outer(us, (1.0, -1.0)))
    return xs


class BinaryLiquid:
    """A binary liquid at one temperature and pressure; the pressure acts through V^E alone."""

    def __init__(self, mixture: Mixture, T: float, P: float = atm) -> None:
        liquid = Liquid(mixture.components, mixture.pairs).at(P)
        self._mixture, self._P, self._state = mixture, P, (*liquid, float(T))
        ln_gammas = liquid.ln_gammas(T, fractions(_SCAN))
        self._scanned = 1.0 + np.diff(ln_gammas[:, 0] - ln_gammas[:, 1]) / np.diff(_SCAN)
        self._softest = minima(self._stability, _MIDDLES, self._scanned, _SOFT)

    def least_stability(self) -> float:
        """The least d ln(a1/a2)/du, which is 1 in an ideal solution and negative if it splits."""
        return min((value for _, value in self._softest), default=float(self._scanned.min()))

    def gaps(self) -> list[Interval]:
        """The logits of each pair of coexisting liquids, in rising order."""
        ends = self._spinodals()
        ranges = list(zip(ends[::2], ends[1::2], strict=True))
        gaps: list[Interval] = []
        for low, high in ranges:
            if not (gaps and low < gaps[-1][1]):
                gaps.append(self._gap_around(low, high, alone=len(ranges) == 1))
        return gaps

    def _gap_around(self, low: float, high: float, *, alone: bool) -> Interval:
        # Near a critical point the gap is √3 times as wide as the spinodal.
        centre, half = 0.5 * (low + high), 0.5 * math.sqrt(3.0) * (high - low)
        gap = np.array([centre - half, centre + half])
        if high - low >= _NARROW:
            gap = gap_from(*self._state, *gap)
        if not (alone and gap[0] < low and high < gap[1]):
            feed = Feed(System(self._mixture), fractions(centre))
            liquids = feed.split_liquid(self._state[2], self._P).ln_xs
            gap = np.sort(liquids[:, 0] - liquids[:, 1]) if len(liquids) > 1 else gap
        if not np.abs(gap).max() < _PUREST:
            raise OutOfRangeError(f"a solubility at {self._state[2]:g} K is too small to hold")
        return float(gap[0]), float(gap[-1])

    def _stability(self, u: float) -> float:
        x = fractions(u)
        hessian = hessian_at(*self._state, x)
        return float(1.0 + x[0] * x[1] * (hessian[0, 0] - 2.0 * hessian[0, 1] + hessian[1, 1]))

    def _spinodals(self) -> list[float]:
        found: list[float] = []
        for u, stability in self._softest:
            if stability < 0.0 and not (found and u < found[-1]):
                stable = _MIDDLES[self._scanned > 0.0]
                for outward in (
                    [*stable[stable < u][::-1], -_PUREST],
                    [*stable[stable > u], _PUREST],
                ):
                    beyond = next(v for v in outward if self._stability(v) > 0.0)
                    found.append(root(self._stability, u, beyond))
        return found
