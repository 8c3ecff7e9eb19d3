"""TPT-1 bond strengths that mimic the cooperative ones (section 6.4.3 of the dissertation).

Every mapped strength is Δ = K [exp(ε/kT) - 1] in cm³/mol, with the contact value g = 1.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo.activity._excess import gradients_at
from rtpt_thermo.activity.association._bond_fields import STRONG, WEAK, bond_fields_at
from rtpt_thermo.export._isotherm import binary
from rtpt_thermo.export._least_squares import minimize, rounded
from rtpt_thermo.parameters._layout import PAIR
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._packing import pack_component

_EPSILON_RANGE = (1.0, 6000.0)  # K; a parameter file takes no more
_KELVINS = 1000.0  # of ε, in one unit of the fit
_CROSS_X1S = np.array([0.0, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98, 1.0])
_CROSS_PULL = 0.03  # toward the start: ln γ alone cannot tell a pair's two directions apart


class Strength(NamedTuple):
    """Δ = K [exp(ε/kT) - 1]."""

    K: float
    epsilon: float

    def at(self, Ts: Floats) -> Floats:
        strengths: Floats = self.K * np.expm1(self.epsilon / Ts)
        return strengths


def _fit_strengths(
    errors: Callable[[list[Strength]], Floats], starts: list[Strength], Ts: Floats, pull: float = 0
) -> list[Strength]:
    """The strengths with the least errors. K and ε are correlated; ln Δ mid-range and ε are not."""
    T = np.array(Ts.mean())
    start = np.array([(np.log(s.at(T)), s.epsilon / _KELVINS) for s in starts]).ravel()
    bounds = np.tile([(-np.inf, np.inf), np.array(_EPSILON_RANGE) / _KELVINS], (len(starts), 1)).T

    def strengths(unknowns: Floats) -> list[Strength]:
        return [
            Strength(np.exp(ln_delta) / Strength(1.0, _KELVINS * energy).at(T), _KELVINS * energy)
            for ln_delta, energy in unknowns.reshape(-1, 2)
        ]

    found = minimize(
        lambda unknowns: np.append(errors(strengths(unknowns)), pull * (unknowns - start)),
        start.clip(*bounds),
        bounds,
    )
    if not found.success:
        raise ConvergenceError("the fit of a TPT-1 bond strength did not converge")
    return [Strength(*map(rounded, strength)) for strength in strengths(found.x)]


def match_strength(Ts: Floats, deltas: Floats) -> Strength:
    """The K and ε that come closest to these Δ."""
    start = Strength(1.0, _KELVINS)
    return _fit_strengths(lambda found: np.log(found[0].at(Ts) / deltas), [start], Ts)[0]


def strengths_in(components: Records, pairs: Records, Ts: Floats, x: Floats) -> Floats:
    """[T, i, j]: Δ in cm³/mol from a donor on i to an acceptor on j, with the contact value.

    It is ΔN, except for a donor that can accept no bond and so always has Δ2.
    """
    both = np.array([bond_fields_at(components, pairs, T, x).strengths for T in Ts])
    return np.where(components["acceptors"][:, None] > 0, both[:, STRONG], both[:, WEAK])


def _association_only(components: Records, pairs: Records) -> tuple[Records, Records]:
    components, pairs = components.copy(), pairs.copy()
    components["size_exponent"] = pairs["a"] = pairs["b"] = pairs["e"] = pairs["shifted"] = 0.0
    return components, pairs


def _ln_gammas(components: Records, pairs: Records, Ts: Floats, x1s: Floats) -> Floats:
    xs = np.tile(binary(x1s), (len(Ts), 1))
    out = np.empty_like(xs)
    gradients_at(components, pairs, np.repeat(Ts, len(x1s)), xs, out)
    return out.ravel()


def _set_own(component: Records, strength: Strength) -> None:
    component["kappa"] = strength.K
    component["epsilon_dimer"] = component["epsilon_chain"] = strength.epsilon


def map_component(mixture: Mixture, i: int, Ts: Floats) -> Strength:
    """The own strength of a component that has sites, by Eq. 6-17.

    It is fitted to the association term of both ln γ∞ with cyclohexane. A component that cannot
    bond to itself has no such term, and keeps its Δ.
    """
    solvent = Mixture(["cyclohexane"], "killian2022").compounds[0]
    components = mixture.components[[i, i]]
    components[1] = pack_component(solvent, mixture.contact_value, 0.0)
    components, pairs = _association_only(components, np.zeros((2, 2), PAIR))
    bonding = components.copy()
    bonding[0]["acceptors"] = bonding[0]["donors"] = 1
    start = match_strength(Ts, strengths_in(bonding, pairs, Ts, np.array([1.0, 0.0]))[:, 0, 0])
    if not (components[0]["acceptors"] and components[0]["donors"]):
        return start
    ends = np.array([0.0, 1.0])
    wanted = _ln_gammas(components, pairs, Ts, ends)
    components["segments"] = components["covolume"] = 0.0

    def errors(found: list[Strength]) -> Floats:
        _set_own(components[0], found[0])
        return _ln_gammas(components, pairs, Ts, ends) - wanted

    return _fit_strengths(errors, [start], Ts)[0]


def map_cross_bonds(
    source: Mixture, own: list[Strength | None], Ts: Floats
) -> dict[tuple[int, int], Strength]:
    """The strengths from a donor on i to an acceptor on j of a binary, given the ``own`` ones.

    They are fitted to the association term of ln γ from one pure liquid to the other.
    """
    components, pairs = _association_only(source.components, source.pairs)
    deltas = strengths_in(components, pairs, Ts, np.full(2, 0.5))
    directions = [(i, j) for i, j in ((0, 1), (1, 0)) if deltas[0, i, j] > 0.0]
    if not directions:
        return {}
    wanted = _ln_gammas(components, pairs, Ts, _CROSS_X1S)
    components["segments"] = components["covolume"] = 0.0
    pairs, change = np.zeros_like(pairs), np.ones(len(Ts))
    for i, strength in enumerate(own):
        assert strength is not None
        _set_own(components[i], strength)
        if deltas[0, i, i] > 0.0:
            change *= np.sqrt(strength.at(Ts) / deltas[:, i, i])

    def errors(found: list[Strength]) -> Floats:
        for direction, strength in zip(directions, found, strict=True):
            pairs[direction]["kappa"], pairs[direction]["epsilon"] = strength
        misses: Floats = _ln_gammas(components, pairs, Ts, _CROSS_X1S) - wanted
        return misses / math.sqrt(len(misses))

    starts = [match_strength(Ts, deltas[:, i, j] * change) for i, j in directions]
    return dict(zip(directions, _fit_strengths(errors, starts, Ts, _CROSS_PULL), strict=True))
