"""The sizes of hydrogen-bonded clusters.

Clusters are trees, so a walk outward from any molecule is a branching process: what lies beyond a
bond depends only on the component at its far end, and on whether that end accepts, or donates
weakly or strongly.
"""

import math
from collections.abc import Sequence

import numpy as np

from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo.activity.association._bond_fields import STRONG, WEAK
from rtpt_thermo.activity.association._bond_states import COUNTS, Molecule, shares


class Clusters:
    """``givers`` and ``takers`` are those of ``BondFields``."""

    def __init__(
        self, molecules: Sequence[Molecule], x: Floats, givers: Floats, takers: Floats
    ) -> None:
        self.x = x
        self.acceptors = np.array([molecule.acceptors for molecule in molecules])
        self.donors = np.array([molecule.donors for molecule in molecules])
        self.givers, self.takers = shares(givers, (0, 2)), shares(takers)
        self.states = np.array([molecule.states() for molecule in molecules])
        self.beyond_weak = np.array([m.donated_beside_weak_bond() for m in molecules])
        self.beyond_strong = np.array([m.states_beside_strong_bond() for m in molecules])
        self.beyond_taker = np.array([m.states_beside_accepted_bond() for m in molecules])

    def _single(self, sites: Integers) -> bool:
        return bool(sites[self.x > 0.0].max() <= 1)

    def are_infinite(self) -> bool:
        """Flory's criterion: whether a bond leads on to one further bond or more, on average."""
        if self._single(self.donors) or self._single(self.acceptors):
            return False  # every tree has one root then; rounding must not say otherwise
        none = np.zeros_like(self.takers[WEAK])
        blocks = [[none, none, (self.beyond_weak @ COUNTS)[:, None] * self.takers[WEAK]]]
        for beyond in (self.beyond_strong, self.beyond_taker):
            accepted, donated = ((beyond.sum(axis=k) @ COUNTS)[:, None] for k in (2, 1))
            blocks.append([*(accepted * self.givers), donated * self.takers[STRONG]])
        offspring = np.block(blocks)
        return bool(np.abs(np.linalg.eigvals(offspring)).max() >= 1.0)

    def mean_size(self) -> float:
        """The number-average size of the clusters that hold a donor site (Eq. 5-19)."""
        donates = self.donors > 0
        if not donates.any():
            return 1.0
        if not self.x[donates].any():  # the limit of equal traces of each
            return 1.0 + float((self.states[donates] @ COUNTS).sum() / donates.sum())
        if self.are_infinite():
            return math.inf
        members = self.x[:, None, None] * self.states
        members[~donates, 0, 0] = 0.0
        # A tree has one bond fewer than molecules. Count bonds at the end where nothing cancels.
        by_bonds = members.sum(axis=(0, 1) if self._single(self.donors) else (0, 2))
        clusters = float(by_bonds @ (1 - COUNTS))
        return float(members.sum()) / clusters if clusters > 0.0 else math.inf

    def size_distribution(self, largest: int) -> Floats:
        """Element [i, n - 1]: the fraction of i's molecules that are in a cluster of n."""
        N = len(self.x)
        # The chance that n molecules hang on one accepted bond, on one donated bond, and on all
        # the bonds of each state: with weak donors, and with strong.
        on_accepted, on_donated = np.zeros((N, largest + 1)), np.zeros((2, N, largest + 1))
        on_weak = np.zeros((N, len(COUNTS), largest + 1))
        on_state = np.zeros((N, len(COUNTS), len(COUNTS), largest + 1))
        on_weak[:, 0, 0] = on_state[:, 0, 0, 0] = 1.0
        for n in range(1, largest):
            behind = on_state[..., n - 1]
            weak = self.givers[WEAK] @ (self.beyond_weak * on_weak[..., n - 1]).sum(axis=1)
            strong = self.givers[STRONG] @ (self.beyond_strong * behind).sum(axis=(1, 2))
            on_accepted[:, n] = weak + strong
            on_donated[..., n] = self.takers @ (self.beyond_taker * behind).sum(axis=(1, 2))
            for on_bonds, on_one in zip((on_weak, on_state[:, 0]), on_donated, strict=True):
                on_bonds[:, 1:, n] = np.einsum(
                    "idk,ik->id", on_bonds[:, :-1, :n], on_one[:, n:0:-1]
                )
            on_state[:, 1:, :, n] = np.einsum(
                "iadk,ik->iad", on_state[:, :-1, :, :n], on_accepted[:, n:0:-1]
            )
        on_state[:, 0] = on_weak
        sizes: Floats = np.einsum("iad,iadn->in", self.states, on_state[..., :largest])
        return sizes
