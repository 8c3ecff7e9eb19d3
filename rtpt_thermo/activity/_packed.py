"""The activity model as plain arrays, for callers that change its parameters often."""

from typing import NamedTuple

import numpy as np
from fluids.constants import R

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo.activity._excess import gradients_at


class Liquid(NamedTuple):
    """A mixture's activity parameters, as kernels take them."""

    components: Records
    pairs: Records

    def part(self, members: tuple[int, ...]) -> "Liquid":
        """The mixture of some of the components."""
        if members == tuple(range(len(self.components))):
            return self
        return Liquid(self.components[list(members)], self.pairs[np.ix_(members, members)])

    def gradients(self, Ts: Floats | float, xs: Floats) -> Floats:
        """ln γ and d(G^E/RT)/dT, (n, N + 1), at one temperature or one for each row."""
        out = np.empty((len(xs), xs.shape[1] + 1))
        gradients_at(*self, np.array(Ts, float, ndmin=1), np.array(xs, float, order="C"), out)
        return out

    def ln_gammas(self, Ts: Floats | float, xs: Floats) -> Floats:
        """ln γ, (n, N)."""
        return self.gradients(Ts, xs)[:, :-1]

    def HE(self, Ts: Floats | float, xs: Floats) -> Floats:
        """H^E in J/mol, (n,)."""
        return np.asarray(-R * Ts**2 * self.gradients(Ts, xs)[:, -1])
