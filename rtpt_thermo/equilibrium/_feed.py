"""Stable states of one feed at given T and P: phases are added until none lowers G."""

import math
from typing import Any, NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.equilibrium._split import minimize_gibbs
from rtpt_thermo.equilibrium._stability import lowest_trial
from rtpt_thermo.phases._fugacity import pure_ln_phis
from rtpt_thermo.phases._system import System, references_at

STABLE = -1e-10  # the lowest tangent-plane distance, over RT, that counts as stable
_CLEARLY_UNSTABLE = -1e-3
_NO_VAPOR = 1e-100  # a vapor fraction that is treated as a bubble point
_MAX_ROUNDS = 30


class Split(NamedTuple):
    """Phases in equilibrium, over the components that the feed holds."""

    T: float
    P: float
    betas: Floats
    ln_xs: Floats
    vapor: int  # the vapor's row, or -1
    plane: Floats  # ln(f/P) of each component
    G: float  # over RT, less the pure ideal gases at T and P
    offset: float  # ln(f in the vapor/f in the liquids): zero unless the vapor fraction is held

    @property
    def VF(self) -> float:
        return float(self.betas[self.vapor]) if self.vapor >= 0 else 0.0

    @property
    def ln_liquids(self) -> Floats:
        if self.vapor < 0:
            return self.ln_xs
        return self.ln_xs.take([k for k in range(len(self.betas)) if k != self.vapor], axis=0)

    def amounts(self) -> Floats:
        """ln amounts by phase and component."""
        ln_n: Floats = self.ln_xs + np.log(self.betas)[:, None]
        return ln_n


class Feed:
    """An overall composition. Its absent components take no part in any calculation."""

    def __init__(self, model: System, zs: Floats) -> None:
        self.model, self.zs = model, zs
        self.present = present = zs.nonzero()[0]
        self._arrays = model.mixture.components, model.mixture.pairs, model.virials
        if len(present) < len(zs):
            components, pairs, virials = self._arrays
            block = np.ix_(present, present)
            self._arrays = (
                components[present],
                pairs[block],
                virials[block] if len(virials) else virials,
            )
        self.ln_z = np.log(zs[present])

    @property
    def is_rigid(self) -> bool:
        """Whether none of its components has a compressibility."""
        return bool(self.model.rigid[self.present].all())

    def fractions(self, split: Split) -> Floats:
        """Each phase's mole fractions, over all of the model's components."""
        if len(self.present) == len(self.zs):
            return np.exp(split.ln_xs)
        xs = np.zeros((len(split.betas), len(self.zs)))
        xs[:, self.present] = np.exp(split.ln_xs)
        return xs

    def equilibrate(self, T: float, P: float, start: Split | None = None) -> Split:
        """The stable state at T and P. A ``start`` nearby saves time."""
        at = self._conditions(T, P)
        if start is None:
            liquid = _minimize(at, self.ln_z[None].copy(), -1)
            gas = _minimize(at, self.ln_z[None].copy(), 0)
            split = gas if gas.G < liquid.G else liquid
        else:
            split = _minimize(at, start.amounts(), start.vapor)
        return _stabilize(at, split, allow_vapor=True)

    def split_liquid(self, T: float, P: float, start: Split | None = None) -> Split:
        """The stable liquids at T and P if no vapor may form."""
        return _liquids(self._conditions(T, P), None if start is None else start.amounts())

    def hold_vapor(self, T: float, P: float, VF: float, start: Split | None = None) -> Split:
        """The least G with this much vapor; it is the stable state where the offset is zero.

        The offset rises smoothly with P and falls with T, even through a pure boiling point,
        an azeotrope or a three-phase point. ``start`` is an earlier result for the same VF.
        """
        if VF < _NO_VAPOR:
            return self._bubble(T, P, VF, start)
        at = self._conditions(T, P)
        if VF == 1.0:
            gas = _minimize(at, self.ln_z[None].copy(), 0)
            D, _, ln_x = lowest_trial(*at, gas.plane, gas.ln_liquids, False, True, -math.inf)
            ln_xs = np.array([self.ln_z, ln_x])
            return gas._replace(betas=np.array([1.0, 0.0]), ln_xs=ln_xs, offset=-D)
        if start is None:
            return _stabilize(at, _minimize(at, np.array([self.ln_z, self.ln_z]), 0, VF), VF=VF)
        return _stabilize(at, _minimize(at, start.amounts(), start.vapor, VF), VF=VF)

    def _bubble(self, T: float, P: float, VF: float, start: Split | None) -> Split:
        at = self._conditions(T, P)
        ln_n = None if start is None else start.ln_xs[1:] + np.log(start.betas[1:, None])
        liquids = _liquids(at, ln_n)
        D, _, ln_y = lowest_trial(*at, liquids.plane, liquids.ln_xs, True, False, -math.inf)
        betas = np.concatenate(((VF,), liquids.betas))
        ln_xs = np.concatenate((ln_y[None], liquids.ln_xs))
        return Split(T, P, betas, ln_xs, 0, liquids.plane, liquids.G, D)

    def _conditions(self, T: float, P: float) -> "_Conditions":
        components, pairs, virials = self._arrays
        whole = components is self.model.mixture.components
        terms, ln_f0, volume = (
            self.model.references(T) if whole else references_at(components, virials, T)
        )
        if self.model.has_pressure_term:
            pairs = Liquid(components, pairs).at(P).pairs
        ln_phi0 = pure_ln_phis(ln_f0, volume, float(P))
        return _Conditions(components, pairs, T, P, terms[0], ln_phi0, self.ln_z)


class _Conditions(NamedTuple):
    """The arguments with which both kernels begin."""

    components: Any
    pairs: Any
    T: float
    P: float
    terms: Floats
    ln_phi0: Floats
    ln_z: Floats


def _minimize(
    at: _Conditions, ln_n: Floats, vapor: int, VF: float = 0.0, ceiling: float = math.inf
) -> Split:
    """Equal fugacities among these phases, less those that vanish on the way."""
    while True:
        gone, G, offset, plane, betas, ln_xs = minimize_gibbs(*at, ln_n, vapor, VF, ceiling)
        if gone < 0:
            return Split(at.T, at.P, betas, ln_xs, vapor, plane, G, offset)
        ln_n, ceiling = np.delete(ln_n, gone, axis=0), math.inf
        vapor = -1 if gone == vapor else vapor - (gone < vapor)


def _liquids(at: _Conditions, ln_n: Floats | None) -> Split:
    """The stable liquids, from these amounts or from the feed as one liquid."""
    return _stabilize(at, _minimize(at, at.ln_z[None].copy() if ln_n is None else ln_n, -1))


def _stabilize(
    at: _Conditions, split: Split, *, VF: float = 0.0, allow_vapor: bool = False
) -> Split:
    """Add phases that lie below the tangent plane until there is none."""
    for _ in range(_MAX_ROUNDS):
        try_vapor = allow_vapor and split.vapor < 0
        D, is_vapor, ln_x = lowest_trial(
            *at, split.plane, split.ln_liquids, try_vapor, True, _CLEARLY_UNSTABLE
        )
        if D >= STABLE:
            return split
        ln_most = min(*(at.ln_z - ln_x).tolist(), math.log1p(-VF))
        ln_n = np.concatenate((split.amounts(), (ln_x + ln_most)[None]))
        split = _minimize(at, ln_n, len(ln_n) - 1 if is_vapor else split.vapor, VF, split.G)
    raise ConvergenceError("no set of phases passed the tangent-plane test")
