"""What the three ways of using a solvent share."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.equilibrium._feed import Feed
from rtpt_thermo.phases._system import System


class Unsuitable(Exception):
    """A solvent cannot do the job; the message says why."""


class Method(ABC):
    """A separation of one ``pair`` at ``T`` and ``P``. Each ``model`` is the pair and a solvent."""

    figure_names: ClassVar[tuple[str, ...]]  # the first ranks, and is zero where a solvent fails
    useless_below: ClassVar[float] = 0.0  # in the first figure

    def __init__(self, pair: System, T: float, P: float, pair_Tbs: Floats) -> None:
        self.pair, self.T, self.P, self.pair_Tbs = pair, T, P, pair_Tbs

    def admit(self, Tb: float) -> None:  # noqa: B027 (most methods admit any)
        """Raise ``Unsuitable`` if the boiling point is enough to tell, and so spare predictions."""

    @abstractmethod
    def figures(self, model: System, masses: Floats) -> tuple[float, ...]:
        """The values of ``figure_names``, given the molar masses; or ``Unsuitable``."""

    def drawbacks(self, Tb: float, azeotropes: tuple[str, ...]) -> Iterator[str]:
        """What speaks against a solvent with this boiling point and these azeotropes."""
        yield from ()

    def liquids(self, model: System, amounts: Floats) -> Floats:
        """The moles of each component in each liquid that these ``amounts`` form."""
        feed = Feed(model, amounts / amounts.sum())
        split = feed.split_liquid(self.T, self.P)
        return np.asarray(amounts.sum() * split.betas[:, None] * feed.fractions(split))


def charge(feed: float, solvent: float, masses: Floats) -> Floats:
    """The moles in 1 kg of the pair, of which ``feed`` is the first, and ``solvent`` kg more."""
    return np.asarray(np.array([feed, 1.0 - feed, solvent]) / masses)
