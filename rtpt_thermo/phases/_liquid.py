"""The liquid that matches the vapor: f_i = x_i γ_i Psat φsat exp[V (P - Psat)/RT]."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from fluids.constants import R
from thermo import GibbsExcessLiquid

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError, OutOfRangeError
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.phases._phase import FugacityPhase, bounded_exp
from rtpt_thermo.phases._refusals import with_refusals
from rtpt_thermo.phases._system import System, stored_as
from rtpt_thermo.phases._transport import transport_property

_CP_STEP = 0.01  # K
_DILUTE = 0.02  # a mole fraction


@stored_as("RTPTLiquid")
@with_refusals
class RTPTLiquid(FugacityPhase, GibbsExcessLiquid):
    """A ``GibbsExcessLiquid`` whose pure fugacities are those of the flash kernels.

    With the ideal vapor, φsat and the Poynting factor are 1.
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

    def _pure(self, order: int) -> Floats:
        """ln f of each pure liquid, or a derivative of it in T."""
        _, ln_f0, volume = self._references
        ln_fs: Floats = ln_f0[order] + self.P * volume[order]
        return ln_fs

    @cached_property
    def _ln_phis(self) -> Floats:
        ln_phis: Floats = self._pure(0) - math.log(self.P) + self.GibbsExcessModel.lngammas()
        return ln_phis

    @cached_property
    def _ln_phis_T(self) -> Floats:
        slopes: Floats = self._pure(1) + self.GibbsExcessModel.dlngammas_dT()
        return slopes

    def _residual_TT(self) -> float:
        excess, T = self.GibbsExcessModel, self.T
        return float(self._pure(2) @ self.zs + (2.0 * excess.HE() / T - excess.CpE()) / (R * T * T))

    def dlnphis_dP(self) -> Any:
        """d ln φ_i/dP, 1/Pa."""
        return (self._references.volume[0] - 1.0 / self.P).tolist()

    def dlnphis_dns(self) -> Any:
        """d ln φ_i/dn_j as element [i][j], 1/mol."""
        return (np.array(self.GibbsExcessModel.d2GE_dxixjs()) / (R * self.T)).tolist()

    def Vms(self) -> Any:
        """The pure liquids' volumes, m³/mol."""
        if self.vapor_model.is_ideal:
            return self.Vms_sat()
        return [R * self.T * volume for volume in self._references.volume[0].tolist()]

    def dV_dzs(self) -> Any:
        """dV/dz_i, which is the pure liquid's volume, m³/mol."""
        return list(self.Vms())

    def _compression(self) -> tuple[Floats, Floats, Floats]:
        """dV/dP, d²V/dP² and d²V/dT dP of each pure liquid.

        Every property that depends on the compressibility comes through here.
        """
        raise OutOfRangeError(
            "this property needs the liquid's compressibility, and liquids are taken as "
            "incompressible"
        )

    def dVms_dP(self) -> Any:
        """dV/dP of each pure liquid."""
        return self._compression()[0].tolist()

    def d2Vms_dP2(self) -> Any:
        """d²V/dP² of each pure liquid."""
        return self._compression()[1].tolist()

    def d2Vms_dPdT(self) -> Any:
        """d²V/dT dP of each pure liquid."""
        return self._compression()[2].tolist()

    def dV_dP(self) -> float:
        """dV/dP at constant T."""
        return float(np.dot(self.zs, self.dVms_dP()))

    def d2V_dP2(self) -> float:
        """d²V/dP² at constant T."""
        return float(np.dot(self.zs, self.d2Vms_dP2()))

    def d2V_dTdP(self) -> float:
        """d²V/dT dP."""
        return float(np.dot(self.zs, self.d2Vms_dPdT()))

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
        return self.GibbsExcessModel.gammas_infinite_dilution()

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
