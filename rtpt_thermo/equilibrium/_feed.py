"""One feed, and its stable states at given T and P."""

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.equilibrium._settle import ANY_VAPOR, HASTY, NO_VAPOR, TEST, THOROUGH, settle
from rtpt_thermo.equilibrium._split import Split
from rtpt_thermo.phases._system import System

__all__ = ["Feed", "Split"]

_FROM_THE_FEED = Split(0.0, 0.0, np.empty(0), np.empty((0, 0)), -1, np.empty(0), 0.0, 0.0)


class Feed:
    """An overall composition. Its absent components take no part in any calculation."""

    def __init__(self, model: System, zs: Floats) -> None:
        self.model, self.zs = model, zs
        self.present = present = zs.nonzero()[0]
        components, pairs, virials = model.mixture.components, model.mixture.pairs, model.virials
        self.criticals = model.criticals
        if len(present) < len(zs):
            block = np.ix_(present, present)
            components, pairs = components[present], pairs[block]
            virials = virials[block] if len(virials) else virials
            self.criticals = self.criticals.take(present, axis=1)
        self.arrays = components, pairs, virials, model.has_pressure_term  # for the kernels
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
        return self._settle(T, P, ANY_VAPOR, start)[0]

    def estimate(self, T: float, P: float, start: Split | None = None) -> Split:
        """As ``equilibrate``, without the search for further liquids; ``test`` makes up for it."""
        return self._settle(T, P, ANY_VAPOR, start, HASTY)[0]

    def test(self, split: Split) -> tuple[Split, bool]:
        """The same state and True if it is stable; or else a better estimate and False."""
        return self._settle(split.T, split.P, ANY_VAPOR, split, TEST)

    def split_liquid(self, T: float, P: float, start: Split | None = None) -> Split:
        """The stable liquids at T and P if no vapor may form."""
        return self._settle(T, P, NO_VAPOR, start)[0]

    def hold_vapor(self, T: float, P: float, VF: float, start: Split | None = None) -> Split:
        """The least G with this much vapor; it is the stable state where the offset is zero.

        The offset rises smoothly with P and falls with T, even through a pure boiling point,
        an azeotrope or a three-phase point. ``start`` is an earlier result for the same VF.
        """
        return self._settle(T, P, float(VF), start)[0]

    def _settle(
        self, T: float, P: float, VF: float, start: Split | None, effort: int = THOROUGH
    ) -> tuple[Split, bool]:
        start = _FROM_THE_FEED if start is None else start
        return settle(*self.arrays, self.ln_z, float(T), float(P), VF, start, effort)
