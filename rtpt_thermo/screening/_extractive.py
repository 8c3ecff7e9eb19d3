"""Extractive distillation: a heavy solvent holds the first component back."""

import math
from collections.abc import Iterator

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.equilibrium._bubble_point import bubble_pressures, bubble_temperatures
from rtpt_thermo.parameters._volumes import molar_masses
from rtpt_thermo.phases._system import System
from rtpt_thermo.screening._method import Method, Unsuitable, charge
from rtpt_thermo.screening._solvents import FIRST, SECOND, SOLVENT

_SOLVENT_RATIO = 3.0  # kg for each kg of the pair
_LEAST_MARGIN = 20.0  # K, of the solvent's boiling point over the pair's higher one


class Extractive(Method):
    """The liquid on a tray, held at the bubble temperature of the ``feed`` alone."""

    figure_names = ("volatility", "selectivity", "dilute_selectivity")
    useless_below = 1.0

    def __init__(self, pair: System, P: float, pair_Tbs: Floats, feed: float) -> None:
        amounts = np.array([[feed, 1.0 - feed]]) / molar_masses(pair.mixture.compounds)
        T = bubble_temperatures(pair, P, amounts / amounts.sum()).Ts[0]
        super().__init__(pair, float(T), P, pair_Tbs)
        self._feed = feed

    def admit(self, Tb: float) -> None:
        if Tb < (least := self.pair_Tbs.max() + _LEAST_MARGIN):
            raise Unsuitable(f"it boils below {least:.0f} K, too near the pair to be recovered")

    def figures(self, model: System, masses: Floats) -> tuple[float, ...]:
        """Each is over all the liquid together, so a solvent that splits loses by it."""
        amounts = charge(self._feed, _SOLVENT_RATIO, masses)
        largest = max(self.liquids(model, amounts), key=sum)
        xs = largest / largest.sum()
        ln_gammas, dilute = model.liquid.ln_gammas(self.T, np.array([xs, np.eye(3)[SOLVENT]]))
        Ks = bubble_pressures(model, self.T, xs[None]).ys[0] / amounts
        gammas = xs * np.exp(ln_gammas) / amounts
        return (
            Ks[SECOND] / Ks[FIRST],
            gammas[SECOND] / gammas[FIRST],
            math.exp(dilute[SECOND] - dilute[FIRST]),
        )

    def drawbacks(self, Tb: float, azeotropes: tuple[str, ...]) -> Iterator[str]:
        if azeotropes:
            yield f"azeotrope with {' and '.join(azeotropes)}"
