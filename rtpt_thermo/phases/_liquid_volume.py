"""A liquid's volume and all that pressure does to it: V = Σ x_i V_i(T, P) + V^E(T, x)."""

from functools import cached_property
from typing import Any

import numpy as np
from fluids.constants import R, atm
from thermo import GibbsExcessLiquid

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import OutOfRangeError
from rtpt_thermo.phases._compression import (
    EXCESS,
    GIBBS,
    V_P,
    V_PP,
    V_TP,
    VOLUME,
    pressure_effects,
)
from rtpt_thermo.phases._phase import FugacityPhase, bounded_exp

_MOST_RIGID = 0.05  # the mole fraction without a compressibility, such as a dissolved gas's


class LiquidVolume(FugacityPhase, GibbsExcessLiquid):
    """``thermo``'s liquid, with compressible components and an excess volume."""

    @cached_property
    def _effects(self) -> Floats:
        """The ``pressure_effects`` at this state."""
        model, x = self.vapor_model, np.array(self.zs, float)
        if not model.has_volumes:
            return model.no_effects
        return pressure_effects(*model.liquid, float(self.T), float(self.P), x / x.sum())

    def _summed(self, row: int) -> float:
        return float(self._effects[row] @ self.zs) if self.vapor_model.has_volumes else 0.0

    def _compression_term(self, order: int) -> Floats:
        """What compression adds to each pure liquid's ln f, or a derivative of that in T."""
        model = self.vapor_model
        return np.asarray((model.no_effects if model.is_ideal else self._effects)[GIBBS + order])

    def _pressure_term(self, order: int) -> Floats:
        """What V^E adds to each ln γ, (P - 1 atm) V̄^E/RT, or a derivative of that in T."""
        if not self.vapor_model.has_pressure_term:
            return np.zeros(self.N)
        T, (partials, slopes) = self.T, self._effects[EXCESS : EXCESS + 2]
        if order:
            partials = (slopes - partials / T) * (1.0 if order == 1 else -2.0 / T)
        return np.asarray((self.P - atm) / (R * T) * partials)

    def Vms(self) -> Any:
        """The pure liquids' volumes at T and P, m³/mol."""
        ideal, T = self.vapor_model.is_ideal, self.T
        saturated = self.Vms_sat() if ideal else R * T * self._references.volume[0]
        return (self._effects[VOLUME] + saturated).tolist()

    def dVms_dT(self) -> Any:
        """dV/dT of each pure liquid."""
        return (self._effects[VOLUME + 1] + self.dVms_sat_dT()).tolist()

    def d2Vms_dT2(self) -> Any:
        """d²V/dT² of each pure liquid."""
        return (self._effects[VOLUME + 2] + self.d2Vms_sat_dT2()).tolist()

    def VE(self) -> float:
        """The excess volume, m³/mol."""
        return self._summed(EXCESS)

    def V(self) -> float:
        """The molar volume, m³/mol."""
        return float(super().V() + self.VE())

    def dV_dT(self) -> float:
        """dV/dT at constant P."""
        return float(super().dV_dT() + self._summed(VOLUME + 1) + self._summed(EXCESS + 1))

    def d2V_dT2(self) -> float:
        """d²V/dT² at constant P."""
        return float(super().d2V_dT2() + self._summed(VOLUME + 2))

    def dV_dzs(self) -> Any:
        """dV/dz_i, which is the partial molar volume, m³/mol."""
        return (self._effects[EXCESS] + self.Vms()).tolist()

    def _slopes(self, row: int) -> Any:
        """Every property that depends on the compressibility comes through here."""
        model = self.vapor_model
        if model.rigid @ self.zs > _MOST_RIGID * sum(self.zs):
            names = (model.mixture.names[i] for i in np.flatnonzero(model.rigid * self.zs))
            raise OutOfRangeError(
                "this property needs the liquid's compressibility, and with these parameters it is "
                f"incompressible: there is none for {', '.join(names)}"
            )
        return self._effects[row].tolist()

    def dVms_dP(self) -> Any:
        """dV/dP of each pure liquid."""
        return self._slopes(V_P)

    def d2Vms_dP2(self) -> Any:
        """d²V/dP² of each pure liquid."""
        return self._slopes(V_PP)

    def d2Vms_dPdT(self) -> Any:
        """d²V/dT dP of each pure liquid."""
        return self._slopes(V_TP)

    def dV_dP(self) -> float:
        """dV/dP at constant T."""
        return float(np.dot(self.zs, self.dVms_dP()))

    def d2V_dP2(self) -> float:
        """d²V/dP² at constant T."""
        return float(np.dot(self.zs, self.d2Vms_dP2()))

    def d2V_dTdP(self) -> float:
        """d²V/dT dP."""
        return float(np.dot(self.zs, self.d2Vms_dPdT()))

    def _poynting_jet(self) -> Floats:
        """The Poynting factors and two derivatives in T; ``thermo``'s lack the compression."""
        plain = np.array([super().Poyntings(), super().dPoyntings_dT(), super().d2Poyntings_dT2()])
        term, slope, bend = map(self._compression_term, range(3))
        first = plain[1] + plain[0] * slope
        second = plain[2] + 2.0 * plain[1] * slope + plain[0] * (bend + slope**2)
        return np.asarray(bounded_exp(term) * [plain[0], first, second])

    def Poyntings(self) -> Any:
        """exp of each pure liquid's integral of V dP/RT from its Psat."""
        return (bounded_exp(self._compression_term(0)) * super().Poyntings()).tolist()

    def dPoyntings_dT(self) -> Any:
        """Their slopes in T."""
        return self._poynting_jet()[1].tolist()

    def d2Poyntings_dT2(self) -> Any:
        """Their second derivatives in T."""
        return self._poynting_jet()[2].tolist()

    def dPoyntings_dP(self) -> Any:
        """Their slopes in P."""
        weight = self.use_Poynting / (R * self.T)
        return (weight * np.multiply(self.Poyntings(), self.Vms())).tolist()

    def d2Poyntings_dPdT(self) -> Any:
        """Their derivatives in T and P."""
        (factors, slopes, _), Vs = self._poynting_jet(), np.array(self.Vms())
        change = slopes * Vs + factors * (self.dVms_dT() - Vs / self.T)
        return (self.use_Poynting / (R * self.T) * change).tolist()

    d2Poyntings_dTdP = d2Poyntings_dPdT

    def Poyntings_at(self, T: float, P: float, *_: Any, **__: Any) -> Any:
        """The Poynting factors at another state."""
        return self.to_TP_zs(T, P, self.zs).Poyntings()

    def dPoyntings_dT_at(self, T: float, P: float, *_: Any, **__: Any) -> Any:
        """Their slopes in T at another state."""
        return self.to_TP_zs(T, P, self.zs).dPoyntings_dT()
