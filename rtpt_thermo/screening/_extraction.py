"""Liquid-liquid extraction: the solvent draws the first component out of the second."""

from rtpt_thermo._arrays import Floats
from rtpt_thermo.phases._system import System
from rtpt_thermo.screening._method import Method, Unsuitable, charge
from rtpt_thermo.screening._solvents import FIRST, SECOND, SOLVENT


class Extraction(Method):
    """One stage, with equal masses of the ``feed`` and the solvent."""

    figure_names = ("separation", "distribution", "selectivity", "solvent_loss")

    def __init__(self, pair: System, T: float, P: float, pair_Tbs: Floats, feed: float) -> None:
        super().__init__(pair, T, P, pair_Tbs)
        self._feed = feed

    def admit(self, Tb: float) -> None:
        if Tb <= self.T:
            raise Unsuitable("it boils in the extractor")

    def figures(self, model: System, masses: Floats) -> tuple[float, ...]:
        layers = self.liquids(model, charge(self._feed, 1.0, masses)) * masses
        if len(layers) != 2:
            raise Unsuitable("it mixes with the feed" if len(layers) < 2 else "three liquids form")
        layers = layers[(layers[:, SOLVENT] / layers[:, SECOND]).argsort()]
        recoveries = layers[1] / layers.sum(axis=0)
        raffinate, extract = layers / layers.sum(axis=1, keepdims=True)
        ratios = extract / raffinate
        return (
            recoveries[FIRST] - recoveries[SECOND],
            ratios[FIRST],
            ratios[FIRST] / ratios[SECOND],
            raffinate[SOLVENT],
        )
