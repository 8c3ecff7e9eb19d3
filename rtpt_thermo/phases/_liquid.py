"""The liquid that matches the vapor: f_i = x_i γ_i Psat φsat exp(∫ V_i dP/RT)."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from fluids.constants import R
from thermo import GibbsExcessLiquid

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError
from rtpt_thermo.activity._model import solvents_of
from rtpt_thermo.activity._pressure import add_pressure_hessian
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.phases._compression import EXCESS, VOLUME
from rtpt_thermo.phases._liquid_volume import LiquidVolume
from rtpt_thermo.phases._phase import FugacityPhase, bounded_exp
from rtpt_thermo.phases._refusals import with_refusals
from rtpt_thermo.phases._system import System, stored_as
from rtpt_thermo.phases._transport import transport_property

_CP_STEP = 0.01  # K
_DILUTE = 0.02  # a mole fraction


@stored_as("RTPTLiquid")
@with_refusals
class RTPTLiquid(LiquidVolume):
    """A ``GibbsExcessLiquid`` whose pure fugacities are those of the flash kernels.

    With the ideal vapor, φsat and the Poynting factor are 1, and γ does not depend on P.
    """

    model_attributes = (*GibbsExcessLiquid.model_attributes, "vapor_model")
    obj_references = (*GibbsExcessLiquid.obj_references, "vapor_model")

    def __init__(self, vapor_model: System, **arguments: Any) -> None:
        basis = "Psat" if vapor_model.is_ideal else "Poynting&PhiSat"
        super().__init__(equilibrium_basis=basis, **arguments)
        self.vapor_model = vapor_model

    def __repr__(self) -> str:
        names = " + ".join(self.vapor_model.mixture.names)
        return f"<RTPTLiquid of {names}, T={self.T!r}, P={self.P!r}, zs={self.zs}>"

    def transfer_data(self, new: Any, zs: Sequence[float], T: float, T_equal: bool) -> None:
        """Complete a new state. Nothing is reused, since the caller may have changed ``zs``."""
        super().transfer_data(new, zs, T, False)
        new.vapor_model = self.vapor_model

    def to(
        self,
        zs: Sequence[float],
        T: float | None = None,
        P: float | None = None,
        V: float | None = None,
    ) -> Any:
        """The same liquid at another T and P."""
        if T is None or P is None:
            raise InputError("a liquid is set by T and P; for a given V, use the flasher")
        return self.to_TP_zs(T, P, zs)

    def _beside_gammas(self, order: int) -> Floats:
        """Each ln(f/x), less the ln γ of 1 atm; or a derivative of it in T."""
        _, ln_f0, volume = self._references
        ln_fs: Floats = ln_f0[order] + self.P * volume[order]
        if self.vapor_model.has_volumes:
            ln_fs += self._compression_term(order) + self._pressure_term(order)
        return ln_fs

    @cached_property
    def _ln_phis(self) -> Floats:
        ln_phis: Floats = (
            self._beside_gammas(0) - math.log(self.P) + self.GibbsExcessModel.lngammas()
        )
        return ln_phis

    @cached_property
    def _ln_phis_T(self) -> Floats:
        slopes: Floats = self._beside_gammas(1) + self.GibbsExcessModel.dlngammas_dT()
        return slopes

    def _residual_TT(self) -> float:
        excess, T = self.GibbsExcessModel, self.T
        return float(
            self._beside_gammas(2) @ self.zs + (2.0 * excess.HE() / T - excess.CpE()) / (R * T * T)
        )

    def dlnphis_dP(self) -> Any:
        """d ln φ_i/dP, 1/Pa."""
        reduced = self._references.volume[0]
        if not self.vapor_model.is_ideal:
            reduced = reduced + (self._effects[VOLUME] + self._effects[EXCESS]) / (R * self.T)
        return (reduced - 1.0 / self.P).tolist()

    def dlnphis_dns(self) -> Any:
        """d ln φ_i/dn_j as element [i][j], 1/mol."""
        slopes = np.array(self.GibbsExcessModel.d2GE_dxixjs()) / (R * self.T)
        if self.vapor_model.has_pressure_term:
            total, term = sum(self.zs), np.zeros((self.N + 1, self.N + 1))
            pairs = self.vapor_model.liquid_at(self.P).pairs
            add_pressure_hessian(pairs, float(self.T), np.divide(self.zs, total), term)
            slopes += term[:-1, :-1] / total
        return slopes.tolist()

    def gammas(self) -> Any:
        """Activity coefficients, with what V^E adds away from 1 atm."""
        if not self.vapor_model.has_pressure_term:
            return super().gammas()
        return (bounded_exp(self._pressure_term(0)) * super().gammas()).tolist()

    def dgammas_dT(self) -> Any:
        """dγ_i/dT at constant P, 1/K."""
        if not self.vapor_model.has_pressure_term:
            return super().dgammas_dT()
        slopes = self._pressure_term(1) + self.GibbsExcessModel.dlngammas_dT()
        return (slopes * self.gammas()).tolist()

    def gammas_at(self, T: float, zs: Sequence[float]) -> Any:
        """Activity coefficients at another T and composition."""
        return self.to_TP_zs(T, self.P, zs).gammas()

    def dgammas_dT_at(self, T: float, zs: Sequence[float]) -> Any:
        """dγ_i/dT at another T and composition."""
        return self.to_TP_zs(T, self.P, zs).dgammas_dT()

    def PIP(self) -> float:
        """``thermo``'s mark of a liquid whose PIP is unknown; its flashers cannot do without."""
        return float(self.PIP_INCALCULABLE_VALUE)

    H_old, S_old = FugacityPhase.H, FugacityPhase.S
    Cp_old, dS_dT_old = FugacityPhase.Cp, FugacityPhase.dS_dT

    def d2H_dT2(self) -> float:
        """dCp/dT at constant P, by a central difference: G^E has two exact derivatives."""
        low, high = (self.to_TP_zs(self.T + dT, self.P, self.zs) for dT in (-_CP_STEP, _CP_STEP))
        return float(high.Cp() - low.Cp()) / (2.0 * _CP_STEP)

    def d2H_dTdP(self) -> float:
        """dCp/dP at constant T."""
        return 0.0 if self.vapor_model.is_ideal else super().d2H_dTdP()

    def gammas_infinite_dilution(self) -> Any:
        """Each γ_i with i taken out of the mixture; if i is pure, in equal parts of the rest."""
        solvents = solvents_of(np.array(self.zs, float))
        solvents = solvents / solvents.sum(axis=1, keepdims=True)
        terms = self.vapor_model.pressure_terms(self.T, self.P, solvents).diagonal()
        return (bounded_exp(terms) * self.GibbsExcessModel.gammas_infinite_dilution()).tolist()

    def _dissolved(self) -> list[int]:
        """The gases that are dilute or supercritical, whose own liquid says nothing here."""
        model, zs = self.vapor_model, np.array(self.zs)
        dissolved = model.gases & ((zs < _DILUTE) | (model.Tcs < self.T))
        return dissolved.nonzero()[0].tolist() if zs[~dissolved].any() else []

    def mu(self) -> float:
        """Viscosity, Pa s."""
        return transport_property(self, "ViscosityLiquidMixture", self._dissolved())

    def k(self) -> float:
        """Thermal conductivity, W/(m K)."""
        return transport_property(self, "ThermalConductivityLiquidMixture", self._dissolved())

    def sigma(self) -> float:
        """Surface tension, N/m."""
        return transport_property(self, "SurfaceTensionMixture", self._dissolved())

    def _phis_sat_jet(self, T: float) -> Floats:
        """φsat and two derivatives in T: what is left of f after Psat and the Poynting factor."""
        _, ln_f0, v = self.vapor_model.references(T)
        curves = self.vapor_model.mixture.components["vapor_pressure"]
        ln_Psat = np.array([ln_vapor_pressure(curve, T) for curve in curves]).T
        Psat, rate, bend = np.exp(ln_Psat[0]), ln_Psat[1], ln_Psat[2] + ln_Psat[1] ** 2
        work = Psat * np.array([v[0], v[1] + v[0] * rate, v[2] + 2.0 * v[1] * rate + v[0] * bend])
        ln_phi, slope, curvature = ln_f0 - ln_Psat + work
        phi = bounded_exp(ln_phi)
        return np.array([phi, phi * slope, phi * (curvature + slope**2)])

    def phis_sat_at(self, T: float) -> Any:
        """φ of each pure saturated vapor at T, exp(B Psat/RT)."""
        return self._phis_sat_jet(T)[0].tolist()

    def dphis_sat_dT_at(self, T: float) -> Any:
        """dφsat/dT at T, 1/K."""
        return self._phis_sat_jet(T)[1].tolist()

    def phis_sat(self) -> Any:
        """φ of each pure saturated vapor."""
        return self.phis_sat_at(self.T)

    def dphis_sat_dT(self) -> Any:
        """dφsat/dT, 1/K."""
        return self.dphis_sat_dT_at(self.T)

    def d2phis_sat_dT2(self) -> Any:
        """d²φsat/dT², 1/K²."""
        return self._phis_sat_jet(self.T)[2].tolist()

    def phis_at(self, T: float, P: float, zs: Sequence[float], *_: Any, **__: Any) -> Any:
        """Fugacity coefficients at another state."""
        return self.to_TP_zs(T, P, zs).phis()

    def dphis_dT_at(self, T: float, P: float, zs: Sequence[float], phis_also: bool = False) -> Any:
        """dφ_i/dT at another state, and φ after it if ``phis_also``."""
        other = self.to_TP_zs(T, P, zs)
        return (other.dphis_dT(), other.phis()) if phis_also else other.dphis_dT()
