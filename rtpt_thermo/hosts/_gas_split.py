"""A vapor and one liquid, beside a gas that never dissolves and a solute that never evaporates."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError

_MOST_SUBSTITUTIONS, _MOST_SECANT_STEPS = 5000, 40
_LN_K_TOLERANCE = 1e-11


class Split(NamedTuple):
    """What becomes of the volatile chemicals."""

    vapor: Floats  # in moles for each mole of feed
    xs: Floats  # of the liquid, or of the first dew
    Ks: Floats
    gibbs_energy: float  # over RT
    # The share that evaporates. It runs on past 0 and 1 with the distance from saturation, so
    # that bubble and dew points are roots like any other.
    evaporated: float


class Feed(NamedTuple):
    """Mole fractions that add up to 1, and the host's coefficients for the volatile ones."""

    zs: Floats
    gas: float
    solute: float
    gamma: Any
    phi: Callable[[Floats, float, float, float], Floats | float]  # of y, T, P and y's share
    pure_fugacities: Callable[[float, float], Floats]

    def split(self, T: float, P: float) -> Split:
        """The equilibrium at T and P."""
        ideal_Ks = np.maximum(self.pure_fugacities(T, P) / P, 1e-100)
        found = self._substitute(T, P, ideal_Ks, ideal_Ks)
        # Chemicals that hardly mix can each form the liquid, so their own liquids are tried too.
        xs = found.xs
        rivals = (xs < 0.5) & ((found.evaporated >= 1.0) | (xs * self.gamma(xs, T, P) > 0.5))
        starts = (ideal_Ks * self.gamma(pure, T, P) for pure in np.eye(len(xs))[rivals])
        splits = [found, *(self._substitute(T, P, ideal_Ks, Ks) for Ks in starts)]
        wet = [split for split in splits if split.evaporated < 1.0]
        if wet:
            return min(wet, key=lambda split: split.gibbs_energy)
        return min(splits, key=lambda split: split.evaporated)

    def _substitute(self, T: float, P: float, ideal_Ks: Floats, Ks: Floats) -> Split:
        step, change_before = 1.0, None
        for count in range(_MOST_SUBSTITUTIONS):
            V = self._vapor_fraction(Ks)
            xs = self.zs / (1.0 - V + V * Ks)
            ys = Ks * xs
            phis = self.phi(ys, T, P, min(ys.sum(), 1.0) if self.gas else 1.0)
            change = np.log(ideal_Ks * self.gamma(xs, T, P) / phis / Ks)
            if abs(change).max() < _LN_K_TOLERANCE:
                beyond = ys.sum() + self.gas - xs.sum() - self.solute if V in (0.0, 1.0) else 0.0
                energy = float(self.zs @ np.log(np.maximum(ys * phis, 1e-300)))
                for amount, phase in ((self.gas, V), (self.solute, 1.0 - V)):
                    energy += amount and amount * math.log(amount / max(phase, amount))
                evaporated = V * ys.sum() / self.zs.sum() + beyond
                return Split(V * ys, xs / xs.sum(), Ks, energy, evaporated)
            if count >= _MOST_SECANT_STEPS:  # they can circle in a liquid that would split
                step = 0.5
            elif change_before is not None:
                step = _secant_step(step * change_before, change - change_before)
            Ks, change_before = Ks * np.exp(step * change), change
        raise ConvergenceError(f"no equilibrium with the gas was found at {T:g} K and {P:g} Pa")

    def _vapor_fraction(self, Ks: Floats) -> float:
        def rachford_rice(V: float) -> float:
            volatile = float(self.zs @ ((Ks - 1.0) / (1.0 - V + V * Ks)))
            gas = self.gas and self.gas / V
            return volatile + gas - (self.solute and self.solute / max(1.0 - V, self.solute))

        least, most = self.gas, 1.0 - self.solute
        if rachford_rice(least) <= 0.0:
            return least
        if rachford_rice(most) >= 0.0:
            return most
        return float(brentq(rachford_rice, least, most, xtol=1e-300, rtol=1e-15, maxiter=500))


def _secant_step(moved: Floats, response: Floats) -> float:
    """How much of a substitution to take: more where it creeps, and less where it swings."""
    slope = float(moved @ response)
    if slope >= 0.0:
        return 1.0
    return min(max(-slope / float(response @ response), 0.1), 3.0)
