"""Bubble points at one T or P, and how boiling moves the liquid near a point where it rests.

A liquid that boils away follows dx/dξ = x − y. Here x is all the liquid together, however it
splits, and K is y over that x.
"""

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError
from rtpt_thermo.diagrams._arguments import liquid_temperature, part_of, pressure
from rtpt_thermo.diagrams._boiling import Azeotrope
from rtpt_thermo.equilibrium._feed import Feed, Split
from rtpt_thermo.equilibrium._specifications import flash_P_VF, flash_T_VF
from rtpt_thermo.phases._system import System

LN_ABSENT = -60.0  # of a mole fraction that is infinitely dilute, even if its K is 1e15
_NUDGE = 1e-5  # in ln z


class Boiler:
    """The bubble flash of a mixture at ``T`` or at ``P``; the other is None."""

    def __init__(self, model: System, T: float | None, P: float | None) -> None:
        self.model, self.T, self.P = model, T, P

    @classmethod
    def checked(cls, model: System, what: str, T: object, P: object) -> "Boiler":
        """From a user's arguments."""
        if (T is None) == (P is None):
            raise InputError(f"{what} are found at a temperature T or at a pressure P: give one")
        if T is None:
            return cls(model, None, pressure(P))
        return cls(model, liquid_temperature(model, "T", T), None)

    def part(self, members: tuple[int, ...]) -> "Boiler":
        """The same for some of the components."""
        return Boiler(part_of(self.model, members), self.T, self.P)

    def __call__(self, zs: Floats, T_guess: float | None = None) -> Split:
        feed = Feed(self.model, zs / zs.sum())
        if self.T is not None:
            return flash_T_VF(feed, self.T, 0.0)
        assert self.P is not None
        return flash_P_VF(feed, self.P, 0.0, T_guess)

    def phases(self, zs: Floats, T_guess: float | None = None) -> tuple[Split, Floats, Floats]:
        """The bubble point, with its vapor and its liquids over all the components."""
        split = self(zs, T_guess)
        xs = Feed(self.model, zs).fractions(split)
        return split, xs[split.vapor], np.delete(xs, split.vapor, axis=0)

    def ln_Ks(self, zs: Floats, T_guess: float | None) -> Floats:
        """ln K of each component, also of one that is absent."""
        traced = np.maximum(zs, np.exp(LN_ABSENT))
        split = self(traced, T_guess)
        ln_Ks: Floats = split.ln_xs[split.vapor] - np.log(traced / traced.sum())
        return ln_Ks

    def jacobian(self, zs: Floats, T_guess: float) -> Floats:
        """How an azeotrope's neighbours move, in ln(z/z of the first) of the others present."""
        first, *others = np.flatnonzero(zs)

        def rates(nudge: Floats) -> Floats:
            ln_Ks = self.ln_Ks(zs * np.exp(nudge), T_guess)
            moves: Floats = ln_Ks[first] - ln_Ks[others]
            return moves

        nudges = _NUDGE * np.eye(len(zs))[others]
        return np.transpose([rates(d) - rates(-d) for d in nudges]) / (2.0 * _NUDGE)

    def kind(self, zs: Floats, T: float) -> str:
        """The kind of an azeotrope. Residue curves leave a minimum in every direction."""
        leaving = np.linalg.eigvals(self.jacobian(zs, T)).real > 0.0
        if leaving.all():
            return "minimum-boiling"
        return "saddle" if leaving.any() else "maximum-boiling"

    def inflows(self, azeotrope: Azeotrope) -> int:
        """In how many directions residue curves arrive, among the azeotrope's own components."""
        if azeotrope.kind == "saddle":
            return int((np.linalg.eigvals(self.jacobian(azeotrope.ys, azeotrope.T)).real < 0).sum())
        return int(np.count_nonzero(azeotrope.ys) - 1) * (azeotrope.kind == "maximum-boiling")
