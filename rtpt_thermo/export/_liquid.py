"""The source model and an exported one, behind the same few calls."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Protocol

import numpy as np
from fluids.constants import R, atm

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import OutOfRangeError
from rtpt_thermo.equilibrium._bubble_point import bubble_pressures
from rtpt_thermo.equilibrium._feed import Feed
from rtpt_thermo.equilibrium._miscibility import BinaryLiquid, fractions
from rtpt_thermo.export._residual import Residual
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import ParameterSet
from rtpt_thermo.phases._system import System

T_STEP = 0.01  # K, to either side, in the difference that gives H^E


def enthalpies(Ts: Floats | float, xs: Floats, colder: Floats, warmer: Floats) -> Floats:
    """H^E in J/mol, from ln γ at T - T_STEP and at T + T_STEP."""
    HEs: Floats = R * Ts**2 / (2.0 * T_STEP) * np.einsum("...i,...i", xs, colder - warmer)
    return HEs


class HasGammas(Protocol):
    """Any model of a liquid."""

    def ln_gammas(self, T: float, xs: Floats) -> Floats:
        """ln γ of each row of ``xs``."""


def excess_enthalpies(model: HasGammas, T: float, xs: Floats) -> Floats:
    """H^E of each row of ``xs``, J/mol."""
    return enthalpies(T, xs, model.ln_gammas(T - T_STEP, xs), model.ln_gammas(T + T_STEP, xs))


class Liquid:
    """Some components of a set, with ``residuals`` in place of the set's own if given.

    The kernels know fewer forms of τ and α than the targets do, so both are handed to them as
    constants at each temperature.
    """

    def __init__(
        self,
        records: ParameterSet,
        CASs: Sequence[str],
        residuals: Mapping[tuple[int, int], Residual] | None = None,
    ) -> None:
        self.mixture = Mixture(CASs, records)
        self.mixture.pairs["excess_volume"] = 0.0  # no target has a pressure term
        self._vapor = System(self.mixture, "hayden-oconnell")
        self._residuals = residuals or {}

    def _move_to(self, T: float) -> None:
        pairs = self.mixture.pairs
        for (i, j), residual in self._residuals.items():
            for pair, tau in ((pairs[i, j], residual.tau_ij), (pairs[j, i], residual.tau_ji)):
                pair["a"], pair["b"], pair["e"] = tau.at(T), 0.0, 0.0
                pair["alpha"] = residual.alpha(T)

    def ln_gammas(self, T: float, xs: Floats) -> Floats:
        """ln γ of each row of ``xs``."""
        self._move_to(T)
        return self._vapor.liquid.ln_gammas(T, xs)

    def HEs(self, T: float, xs: Floats) -> Floats:
        """H^E of each row of ``xs``, J/mol."""
        return excess_enthalpies(self, T, xs)

    def vapor_pressures(self, T: float) -> Floats:
        """Each component's Psat in Pa."""
        curves = self.mixture.components["vapor_pressure"]
        return np.exp([ln_vapor_pressure(curve, float(T))[0] for curve in curves])

    def ln_pure_fugacities(self, T: float) -> Floats:
        """[i, j]: ln(f/Pa) of the pure liquid i at the vapor pressure of j."""
        own = self._vapor.references(T)
        return np.asarray(own.ln_f0[0, :, None] + np.outer(own.volume[0], self.vapor_pressures(T)))

    def gaps(self, T: float) -> Floats:
        """x1 of each two coexisting liquids of a binary, (k, 2)."""
        self._move_to(T)
        return fractions(BinaryLiquid(self.mixture, T).gaps()).reshape(-1, 2, 2)[..., 0]

    def liquids(self, T: float, zs: Floats) -> Floats:
        """The liquids that this feed settles into, one a row."""
        self._move_to(T)
        feed = Feed(self._vapor, zs)
        return feed.fractions(feed.split_liquid(float(T), atm))

    def boil(self, T: float, xs: Floats) -> tuple[Floats, Floats]:
        """Each liquid's bubble pressure in Pa and its ln K; NaN past the vapor's virial range."""
        ln_gammas = self.ln_gammas(T, xs)
        try:
            _, Ps, ys = bubble_pressures(self._vapor, T, xs)
        except OutOfRangeError:
            return np.full(len(xs), np.nan), np.full_like(xs, np.nan)
        return Ps, ln_gammas + self._vapor.ln_volatilities(T, Ps, ys) - np.log(Ps)[:, None]


class Models:
    """The source and the export of any of a mixture's components, in any order."""

    def __init__(self, mixture: Mixture, base: ParameterSet) -> None:
        self._CASs, self._records, self._base = mixture.CASs, mixture.records(), base
        self.residuals: dict[tuple[int, int], Residual] = {}  # of i < j

    def residual(self, i: int, j: int) -> Residual:
        return self.residuals[i, j] if i < j else self.residuals[j, i].reversed()

    def set_residual(self, i: int, j: int, residual: Residual) -> None:
        self.residuals[min(i, j), max(i, j)] = residual if i < j else residual.reversed()

    def source(self, *members: int) -> Liquid:
        return Liquid(self._records, [self._CASs[i] for i in members])

    def exported(self, *members: int) -> Liquid:
        pairs = itertools.combinations(enumerate(members), 2)
        residuals = {(k, m): self.residual(i, j) for (k, i), (m, j) in pairs}
        return Liquid(self._base, [self._CASs[i] for i in members], residuals)
