"""A stretch of a binary's boiling curve over which there is one liquid."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._scans import root, with_hidden_crossings
from rtpt_thermo.equilibrium._miscibility import fractions

# Logits of the way along a stretch. They come within 1e-13 of its ends, because a trace of
# hexane in water already fills the vapor.
FULL_SCAN = 1.5 * np.sinh(np.linspace(-3.7, 3.7, 81))


class Boiling(NamedTuple):
    """Liquids and their vapors, one element or row for each."""

    Ts: Floats
    Ps: Floats
    xs: Floats
    ys: Floats

    def take(self, *rows: int) -> "Boiling":
        return Boiling(*(values.take(rows, axis=0) for values in self))


Solve = Callable[[Floats], Boiling]  # from the rows of one phase's mole fractions


def joined(parts: Iterable[Boiling]) -> Boiling:
    """All rows of these parts, in order."""
    return Boiling(*map(np.concatenate, zip(*parts, strict=True)))


class Segment:
    """The states between two ``ends``, where the phase that ``solve`` takes runs over ``span``."""

    def __init__(self, ends: Boiling, span: Floats, solve: Solve, scan: Floats = FULL_SCAN) -> None:
        self.ends, self._span, self._solve, self._scan = ends, span, solve, scan
        self.scanned = self._at(scan)
        vs, values = with_hidden_crossings(self._ln_alpha, scan, _ln_alphas(self.scanned), 0.01)
        crossed = np.flatnonzero((values[:-1] > 0.0) != (values[1:] > 0.0))
        self._azeotropic = np.array([root(self._ln_alpha, vs[k], vs[k + 1]) for k in crossed])
        self.azeotropes = [
            ("minimum-boiling" if values[k] > 0.0 else "maximum-boiling", self._at(np.array([v])))
            for k, v in zip(crossed, self._azeotropic, strict=True)
        ]

    def _at(self, vs: Floats) -> Boiling:
        return self._solve(fractions(-vs) @ self._span)

    def _ln_alpha(self, v: float) -> float:
        return float(_ln_alphas(self._at(np.array([v])))[0])

    def states(self, lengths: Floats, places: Floats) -> Boiling:
        """The ends, the azeotropes, and the states at ``places`` among the scan's ``lengths``."""
        done, left = (np.interp(places, lengths, share) for share in fractions(self._scan).T)
        vs = np.sort(np.concatenate([np.log(done / left), self._azeotropic]))
        inside = [self._at(vs)] if len(vs) else []
        return joined([self.ends.take(0), *inside, self.ends.take(1)])


def _ln_alphas(states: Boiling) -> Floats:
    """ln of the relative volatility."""
    Ks = states.ys / states.xs
    ln_alphas: Floats = np.log(Ks[:, 0] / Ks[:, 1])
    return ln_alphas
