"""The activity model as plain arrays, for callers that change its parameters often."""

from typing import NamedTuple

import numpy as np
from fluids.constants import R, atm

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo.activity._excess import gradients_at
from rtpt_thermo.activity._pressure import partial_volumes_at


class Liquid(NamedTuple):
    """A mixture's activity parameters, as kernels take them."""

    components: Records
    pairs: Records

    def part(self, members: tuple[int, ...]) -> "Liquid":
        """The mixture of some of the components."""
        if members == tuple(range(len(self.components))):
            return self
        return Liquid(self.components[list(members)], self.pairs[np.ix_(members, members)])

    def at(self, P: float) -> "Liquid":
        """The same liquid with the pressure term of G^E at P; a new one is at 1 atm."""
        if P - atm == self.pairs[0, 0]["overpressure"]:
            return self
        pairs = self.pairs.copy()
        pairs["overpressure"] = P - atm
        return Liquid(self.components, pairs)

    def partial_excess_volumes(self, Ts: Floats | float, xs: Floats) -> Floats:
        """Each component's partial molar V^E in m³/mol, (n, N)."""
        rows = np.array(xs, float, order="C")
        return partial_volumes_at(self.pairs, np.full(len(rows), Ts, float), rows)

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
