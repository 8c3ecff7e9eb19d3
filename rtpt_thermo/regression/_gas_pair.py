"""What is assumed of a pair that holds a gas.

Its data lie near the pure solvent, so they set one level at each temperature, and α stays as it
is. Above the gas's critical temperature a gap has no meaning, since the gas has no liquid.
"""

from collections.abc import Sequence

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._virial import gases_in
from rtpt_thermo.regression._pair_data import Beliefs, PairData
from rtpt_thermo.regression._predictions import DILUTE, ENTHALPY
from rtpt_thermo.regression._residuals import Block
from rtpt_thermo.regression._unknowns import Members

# How well the base is taken to be known: in ln γ∞, and in H^E at x = 1/2, which is a quarter of
# the heat of solution (J/mol).
_TRUST = {"fitted": (0.05, 150.0), "estimated": (0.3, 600.0)}
_AROUND = (-30.0, 0.0, 30.0)  # K from the data's mean temperature
_CURVATURE_SPAN = 40.0  # K; in water a Henry constant bends strongly


class GasPairData(PairData):
    """The sets of a pair of which one is a gas, with this index in the pair and this Tc."""

    def __init__(self, pair: Members, sets: Sequence[MeasuredSet], gas: int, Tc: float) -> None:
        super().__init__(pair, sets)
        self._gas, self._Tc, self.Ts = gas, Tc, self.Ts[self.Ts < Tc]

    def possible_terms(self) -> list[str]:
        terms = [term for term in super().possible_terms() if term in ("a", "b")]
        span = np.ptp(np.concatenate([measured.T for measured in self.sets]))
        return terms + ["e"] * bool(span >= _CURVATURE_SPAN)

    def beliefs(self, base: Liquid, origin: str) -> list[Block]:
        """The base's heat of solution and, without data of the binary, its Henry constant."""
        of_logs, of_heats = _TRUST[origin]
        heat, level = np.array([[ENTHALPY, 0.5, of_heats]]), [[DILUTE, self._gas, of_logs]]
        found: list[Block] = [
            Beliefs(self.pair, base, self.T_reference + dT, heat) for dT in _AROUND
        ]
        if all(measured.kind == "HE" for measured in self.binary):
            found.append(Beliefs(self.pair, base, self.T_reference, np.array(level)))
        return found

    def _liquids(self) -> tuple[Floats, Floats]:
        Ts, x1s = super()._liquids()
        return Ts[Ts < self._Tc], x1s[Ts < self._Tc]


def pair_data(mixture: Mixture, pair: Members, sets: Sequence[MeasuredSet]) -> PairData:
    """The sets of a pair, with the assumptions that suit it."""
    is_gas = gases_in(mixture)
    gases = [(mixture.compounds[i].virial.Tc_K, k) for k, i in enumerate(pair) if is_gas[i]]
    if not gases:
        return PairData(pair, sets)
    Tc, gas = min(gases)
    return GasPairData(pair, sets, gas, Tc)
