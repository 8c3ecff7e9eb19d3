"""The probability of each bonding state of a molecule: the terms of Z_i, divided by Z_i.

A table of states is indexed by the number of bonds accepted, then by the number donated.
"""

import math
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity.association._bond_fields import STRONG, WEAK
from rtpt_thermo.parameters._records import MAX_SITES

COUNTS = np.arange(MAX_SITES + 1)


def binomial(sites: int, odds: float, against: float = 1.0) -> Floats:
    """The chance of each of ``COUNTS`` among independent sites, each at ``odds`` to ``against``."""
    total = odds + against
    yes, no = (odds / total, against / total) if total > 0.0 else (0.0, 1.0)
    chances = np.zeros(len(COUNTS))
    for k in range(sites + 1):
        chances[k] = math.comb(sites, k) * yes**k * no ** (sites - k)
    return chances


class Molecule(NamedTuple):
    """A molecule's sites, and the fields on them."""

    acceptors: int
    donors: int
    cA: float
    c2: float
    cN: float

    def states(self) -> Floats:
        """The table of states."""
        accepted = binomial(self.acceptors, self.cA)
        accepted[0] *= ((1.0 + self.c2) / (1.0 + self.cN)) ** self.donors
        table: Floats = np.outer(accepted, binomial(self.donors, self.cN))
        table[0] = accepted[0] * binomial(self.donors, self.c2)
        normalized: Floats = table / table.sum()
        return normalized

    def states_beside_accepted_bond(self) -> Floats:
        """The states of the other sites, given that one acceptor site is bonded."""
        return self._replace(acceptors=max(self.acceptors - 1, 0), c2=self.cN).states()

    def states_beside_strong_bond(self) -> Floats:
        """The states of the other sites, given that the molecule accepts, and donates one bond."""
        accepted = binomial(self.acceptors, self.cA)
        accepted[0] = 0.0
        return np.outer(shares(accepted), binomial(max(self.donors - 1, 0), self.cN))

    def donated_beside_weak_bond(self) -> Floats:
        """The chance of each number of further bonds, if it accepts none and donates one."""
        return binomial(max(self.donors - 1, 0), self.c2)


def shares(weights: Floats, axis: int | tuple[int, ...] = -1) -> Floats:
    """Weights divided by their sum, or zeros if there are none."""
    totals = weights.sum(axis=axis, keepdims=True)
    divided: Floats = weights / np.where(totals > 0.0, totals, 1.0)
    return divided


def free_fraction(chances: Floats, sites: int) -> float:
    """The fraction of sites that are free, from the chance of each number of bonds on them."""
    return float(chances @ (sites - COUNTS)) / sites if sites else 1.0


def by_total_bonds(states: Floats) -> Floats:
    """The chance of 0, 1, 2 ... bonds of either kind."""
    totals = np.add.outer(COUNTS, COUNTS)
    return np.asarray(np.bincount(totals.ravel(), states.ravel()), float)


def counting_only(partner: int, states: Floats, givers: Floats, takers: Floats) -> Floats:
    """The table of states if only the bonds with one component count.

    Each accepted bond draws its partner from the weights ``givers``, each donated from ``takers``;
    both are indexed by WEAK or STRONG, then by partner.
    """

    def kept(weights: Floats) -> Floats:
        others = np.delete(weights, partner).sum()
        return np.array([binomial(int(bonds), weights[partner], others) for bonds in COUNTS])

    donated = states @ kept(takers[STRONG])
    donated[0] = states[0] @ kept(takers[WEAK])
    return kept(givers.sum(axis=0)).T @ donated
