"""Heteroazeotropic distillation: the solvent carries the first component over, to a decanter."""

from collections.abc import Iterator

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.diagrams._boiler import Boiler
from rtpt_thermo.diagrams._boiling import isobar
from rtpt_thermo.diagrams._split_azeotropes import split_candidate
from rtpt_thermo.equilibrium._binodal import binary_gaps
from rtpt_thermo.equilibrium._feed import Split
from rtpt_thermo.phases._system import System
from rtpt_thermo.screening._method import Method, Unsuitable
from rtpt_thermo.screening._solvents import FIRST, SECOND, SOLVENT

_TRACE, _FIRST_SHARE = 1e-12, 0.05  # of the second component
_MOST_STAGES = 12
_TOLERANCE = 1e-5  # in ln y, and in K
_HIGHEST_MARGIN = 40.0  # K, of the solvent's boiling point over the pair's higher one


class Entrainer(Method):
    """The column's top is the lowest boiling heteroazeotrope, which is decanted at ``T``."""

    figure_names = ("removal", "purity", "solvent_loss", "top_T")

    def __init__(self, pair: System, T: float, P: float, pair_Tbs: Floats) -> None:
        super().__init__(pair, T, P, pair_Tbs)
        # Distilling the decanted layer sends its second component back as the pair's azeotrope.
        own = (a.ys for a in isobar(pair, P).azeotropes if a.kind == "minimum-boiling")
        self._returned = min((ys[FIRST] / ys[SECOND] for ys in own), default=0.0)

    def figures(self, model: System, masses: Floats) -> tuple[float, ...]:
        top = self._top(model)
        layers = self.liquids(model, _vapor(top))
        if len(layers) < 2:
            raise Unsuitable("the distillate does not split in the decanter")
        drawn = max(layers, key=lambda layer: layer[FIRST] / layer.sum())
        removal = drawn[FIRST] - self._returned * drawn[SECOND]
        if removal <= 0.0:
            raise Unsuitable("the decanted layer is no richer than the pair's own azeotrope")
        shares = drawn * masses / (drawn @ masses)
        return removal, shares[FIRST], shares[SOLVENT], top.T

    def _top(self, model: System) -> Split:
        """Climb a column at total reflux from the binary heteroazeotrope, while its trays split."""
        first, second, _ = model.mixture.names
        boil = Boiler(model, None, self.P)
        low, high = binary_gaps(model.liquid.part((FIRST, SOLVENT)), np.array([self.T]))[0]
        if low == high:
            raise Unsuitable(f"it mixes with {first}")
        middle = 0.5 * (low + high)
        bubble = boil(np.array([middle, _TRACE, 1.0 - middle]))
        if len(bubble.ln_liquids) < 2:  # the gap has moved on the way up to the boiling point
            bubble = boil(_vapor(bubble), bubble.T)
        ys, richness = _vapor(bubble), np.exp(bubble.ln_liquids[:, FIRST])
        if not richness.min() < ys[FIRST] < richness.max():
            raise Unsuitable(f"it forms no heteroazeotrope with {first}")
        bubble = boil(ys, bubble.T)
        if _vapor(bubble)[SECOND] < ys[SECOND]:
            return bubble
        ys[SECOND] = _FIRST_SHARE
        for _ in range(_MOST_STAGES):
            bubble = boil(ys, bubble.T)
            if len(bubble.ln_liquids) < 2:
                break
            if candidate := split_candidate(boil, bubble):
                top = boil(*candidate)
                is_azeotrope = np.allclose(_vapor(top), candidate.zs, rtol=_TOLERANCE, atol=0.0)
                if is_azeotrope and top.T <= bubble.T + _TOLERANCE:  # a hotter one is a saddle
                    return top
            ys = _vapor(bubble)
        raise Unsuitable(f"{second} goes overhead, and no ternary heteroazeotrope holds it")

    def drawbacks(self, Tb: float, azeotropes: tuple[str, ...]) -> Iterator[str]:
        if Tb > self.pair_Tbs.max() + _HIGHEST_MARGIN:
            yield "so heavy that it leaves with the bottoms"


def _vapor(bubble: Split) -> Floats:
    return np.asarray(np.exp(bubble.ln_xs[bubble.vapor]))
