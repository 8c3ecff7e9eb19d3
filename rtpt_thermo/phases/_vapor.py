"""The Hayden-O'Connell vapor and the ideal one as ``thermo`` phases."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from fluids.constants import R
from thermo import IdealGas

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError, OutOfRangeError
from rtpt_thermo._scans import root
from rtpt_thermo.activity._model import solvents_of
from rtpt_thermo.phases._dimerization import Dimerization
from rtpt_thermo.phases._dimers import saturated_ln_phi
from rtpt_thermo.phases._fugacity import (
    VIRIAL_LIMIT,
    residual,
    set_ln_phi_slopes,
    set_ln_phis,
)
from rtpt_thermo.phases._levelling import LongJet
from rtpt_thermo.phases._phase import FugacityPhase, MixturePhase
from rtpt_thermo.phases._refusals import with_refusals
from rtpt_thermo.phases._system import System, stored_as
from rtpt_thermo.phases._transport import transport_property
from rtpt_thermo.phases._virial import third_slopes

_SHARED = ("vapor_model", "N", "HeatCapacityGases", "Hfs", "Gfs", "Sfs")
_COMPRESSION = 0.05  # a step in ln P or ln T, in the search for a volume


class _Series(NamedTuple):
    ys: Floats
    b: list[float]  # B/RT of the mixture, with two derivatives in T
    g: LongJet  # the residual G/RT, with three derivatives in u = bP


class _Gas(MixturePhase):
    __slots__ = ()

    def mu(self) -> float:
        """Viscosity, Pa s."""
        return transport_property(self, "ViscosityGasMixture")

    def k(self) -> float:
        """Thermal conductivity, W/(m K)."""
        return transport_property(self, "ThermalConductivityGasMixture")

    def sigma(self) -> float:
        """Refused: only a liquid has a surface tension."""
        raise InputError("a gas has no surface tension; ask a liquid for sigma")


@stored_as("IdealVapor")
@with_refusals
class IdealVapor(_Gas, IdealGas):
    """``thermo``'s ideal gas, with the derivatives that it lacks or takes as zero."""

    def d2V_dTdP(self) -> float:
        """d²V/dT dP."""
        return float(-R / self.P**2)

    def dlnphis_dns(self) -> Any:
        """d ln φ_i/dn_j, which is zero."""
        return np.zeros((self.N, self.N)).tolist()


@stored_as("HaydenOConnellGas")
@with_refusals
class HaydenOConnellGas(_Gas, FugacityPhase):
    """The virial gas in its pressure form: Z = 1 + BP/RT and ln φ_i = (2 Σ y_j B_ij - B) P/RT.

    Below BP/RT = -0.5 its Gibbs energy is continued so that it stays above the liquid's. Acids
    add the term of their dimers; amounts count monomers.
    """

    phase = force_phase = "g"
    is_gas, is_liquid = True, False
    pure_references = IdealGas.pure_references
    pure_reference_types = IdealGas.pure_reference_types
    model_attributes = (*IdealGas.model_attributes, "vapor_model")
    obj_references = (*IdealGas.obj_references, "vapor_model")
    eos_class = None  # FlashPureVLS asks every gas for this

    def __init__(
        self,
        vapor_model: System,
        *,
        HeatCapacityGases: list[Any],
        Hfs: list[float],
        Gfs: list[float],
        Sfs: list[float],
        zs: Sequence[float],
    ) -> None:
        self.vapor_model, self.HeatCapacityGases, self.N = vapor_model, HeatCapacityGases, len(zs)
        self.Hfs, self.Gfs, self.Sfs = Hfs, Gfs, Sfs
        self.T, self.P, self.zs = self.T_DEFAULT, self.P_DEFAULT, zs

    def __repr__(self) -> str:
        names = " + ".join(self.vapor_model.mixture.names)
        return f"<HaydenOConnellGas of {names}, T={self.T!r}, P={self.P!r}, zs={self.zs}>"

    def to_TP_zs(self, T: float, P: float, zs: Sequence[float]) -> Self:
        """The same gas at another state."""
        new = type(self).__new__(type(self))
        new.__dict__.update({name: self.__dict__[name] for name in _SHARED}, T=T, P=P, zs=zs)
        return new

    def to(
        self,
        zs: Sequence[float],
        T: float | None = None,
        P: float | None = None,
        V: float | None = None,
    ) -> Self:
        """The same gas at two of T, P and V."""
        if T is not None and P is not None:
            return self.to_TP_zs(T, P, zs)
        if V is not None and V > 0.0 and (T or P) and self.vapor_model.has_dimers:
            if gas := self._compressed_to(zs, T, P, V):
                return gas
        elif V is not None and T is not None:
            free = V - self.to_TP_zs(T, self.P, zs).B()
            if V > 0.0 and free >= V / (1.0 + VIRIAL_LIMIT) and free <= V / (1.0 - VIRIAL_LIMIT):
                return self.to_TP_zs(T, R * T / free, zs)
        elif V is not None and P is not None:
            # V is concave in T, so Newton's method climbs to the root from a state just below it.
            gas = self.to_TP_zs(P * V / (R * (1.0 - VIRIAL_LIMIT)), P, zs)
            for _ in range(50):
                if not gas.T > 0.0 or not gas._in_virial_range():
                    break
                if abs(gas.V() - V) <= 1e-13 * V:
                    return gas
                gas = self.to_TP_zs(gas.T - (gas.V() - V) / gas.dV_dT(), P, zs)
        else:
            raise InputError("two of T, P and V are needed")
        raise OutOfRangeError(f"V = {V!r} m³/mol is past the virial range of the vapor")

    def _compressed_to(
        self, zs: Sequence[float], T: float | None, P: float | None, V: float
    ) -> Self | None:
        """The gas with dimers at V and one of T and P, if it is within the virial range."""

        def at(step: float) -> Any:  # Z lies above a quarter, so V is too large at the start
            if T:
                return self.to_TP_zs(T, 0.25 * R * T / V * math.exp(step), zs)
            assert P is not None
            return self.to_TP_zs(4.0 * P * V / R * math.exp(-step), P, zs)

        for step in np.arange(0.0, 3.0, _COMPRESSION).tolist():
            if not at(step)._in_virial_range():
                break
            if at(step).V() >= V > at(step + _COMPRESSION).V():
                gas = at(root(lambda s: at(s).V() / V - 1.0, step, step + _COMPRESSION))
                return gas if gas._in_virial_range() else None
        return None

    @cached_property
    def _series(self) -> _Series:
        ys = np.array(self.zs, float) / sum(self.zs)
        b = self._references.B.dot(ys).dot(ys).tolist()
        return _Series(ys, b, residual(b[0] * self.P))

    def _in_virial_range(self) -> bool:
        return bool(abs(self._series.b[0] * self.P) <= VIRIAL_LIMIT)

    @cached_property
    def _dimers(self) -> Dimerization | None:
        if not self.vapor_model.has_dimers:
            return None
        return Dimerization(self._references.root_Ks, self.T, self.P, self._series.ys)

    def _b_n(self) -> Floats:
        """n db/dn_i, and the same of b's derivatives in T."""
        ys, b, _ = self._series
        slopes: Floats = 2.0 * (self._references.B @ ys - np.array(b)[:, None])
        return slopes

    @cached_property
    def _ln_phis(self) -> Floats:
        ln_phis = np.empty(self.N)
        set_ln_phis(self._references.terms[0], float(self.P), self._series.ys, ln_phis)
        return ln_phis

    @cached_property
    def _ln_phis_T(self) -> Floats:
        (_, b, g), b_n, P = self._series, self._b_n(), self.P
        slopes: Floats = P * (g[1] * (b[1] + b_n[1]) + g[2] * P * b[1] * b_n[0])
        return slopes + self._dimers.ln_phis_t() / self.T if self._dimers else slopes

    def _residual_TT(self) -> float:
        (_, b, g), P = self._series, self.P
        paired = (d.g_tt() - d.g_t()) / self.T**2 if (d := self._dimers) else 0.0
        return float(P * (g[1] * b[2] + g[2] * P * b[1] * b[1]) + paired)

    def dlnphis_dP(self) -> Any:
        """d ln φ_i/dP, 1/Pa."""
        (_, b, g), b_n = self._series, self._b_n()
        paired = self._dimers.ln_phis_p() / self.P if self._dimers else 0.0
        return (g[1] * (b[0] + b_n[0]) + g[2] * self.P * b[0] * b_n[0] + paired).tolist()

    def dlnphis_dns(self) -> Any:
        """d ln φ_i/dn_j as element [i][j], 1/mol."""
        slopes, terms = np.empty((self.N, self.N)), self._references.terms[0]
        set_ln_phi_slopes(terms, float(self.P), self._series.ys, np.empty(self.N), slopes)
        return (slopes / sum(self.zs)).tolist()

    def B(self) -> float:
        """The mixture's second virial coefficient, m³/mol. With acids, Z is not 1 + BP/RT."""
        ys, b, _ = self._series
        return float(R * self.T * (b[0] - (ys @ self._references.root_Ks[0]) ** 2))

    def V(self) -> float:
        """Molar volume, m³/mol."""
        _, b, g = self._series
        molecules = 1.0 - self._dimers.dimers if self._dimers else 1.0
        return float(R * self.T * (molecules / self.P + g[1] * b[0]))

    def _stiffness(self) -> tuple[float, float]:
        """The first two derivatives in u of Z = 1 + u g'(u)."""
        _, b, g = self._series
        return g[1] + g[2] * b[0] * self.P, 2.0 * g[2] + g[3] * b[0] * self.P

    def dV_dT(self) -> float:
        """dV/dT at constant P."""
        paired = R / self.P * self._dimers.g_tp() if self._dimers else 0.0
        series = R * self.T * self._stiffness()[0] * self._series.b[1]
        return float(self.V() / self.T + series + paired)

    def dV_dP(self) -> float:
        """dV/dP at constant T."""
        _, b, g = self._series
        paired = d.dimers + d.g_pp() if (d := self._dimers) else 0.0
        return float(R * self.T * (g[2] * b[0] * b[0] - (1.0 - paired) / self.P**2))

    def d2V_dT2(self) -> float:
        """d²V/dT² at constant P."""
        (first, second), b, T = self._stiffness(), self._series.b, self.T
        paired = (d.g_tp() + d.g_ttp()) / (T * self.P) if (d := self._dimers) else 0.0
        series = first * (2.0 * b[1] + T * b[2]) + second * T * self.P * b[1] * b[1]
        return float(R * (series + paired))

    def d2V_dP2(self) -> float:
        """d²V/dP² at constant T."""
        _, b, g = self._series
        paired = d.g_ppp() - 3.0 * d.g_pp() - 2.0 * d.dimers if (d := self._dimers) else 0.0
        return float(R * self.T * (g[3] * b[0] * b[0] * b[0] + (2.0 + paired) / self.P**3))

    def d2V_dTdP(self) -> float:
        """d²V/dT dP."""
        b = self._series.b
        paired = R * (d.g_tpp() - d.g_tp()) / self.P**2 if (d := self._dimers) else 0.0
        series = R * self.T * self._stiffness()[1] * b[0] * b[1]
        return float(self.dV_dP() / self.T + series + paired)

    def dV_dzs(self) -> Any:
        """dV/dz_i, m³/mol."""
        paired = (d.ln_phis_p() + d.dimers) / self.P if (d := self._dimers) else 0.0
        return (R * self.T * (self._stiffness()[0] * self._b_n()[0] + paired)).tolist()

    def d2H_dT2(self) -> float:
        """dCp/dT at constant P, J/(mol K²)."""
        (ys, b, g), T, P = self._series, self.T, self.P
        B_T, B_TT = R * (b[0] + T * b[1]), R * (2.0 * b[1] + T * b[2])
        in_inverse_T = 1e-6 * (ys @ third_slopes(self.vapor_model.virials, T) @ ys)
        B_TTT = -in_inverse_T / T**6 - 6.0 * (B_TT + B_T / T) / T
        u1, u2, u3 = P * b[1], P * b[2], P * (B_TTT / R - 3.0 * b[2]) / T
        residual_TTT = g[1] * u3 + 3.0 * g[2] * u1 * u2 + g[3] * u1**3
        departure = 2.0 * g[1] * u1 + 4.0 * T * self._residual_TT() + T * T * residual_TTT
        if d := self._dimers:
            departure += (d.g_ttt() - 3.0 * d.g_tt() + 4.0 * d.g_t()) / T
        return float(np.dot(self.zs, self.dCpigs_dT_pure()) - R * departure)

    def gammas(self) -> Any:
        """φ_i over that of the pure gas at T and P."""
        ln_pure = self.P * self._references.B[0].diagonal()
        if np.abs(ln_pure).max() > VIRIAL_LIMIT:
            name = self.vapor_model.mixture.names[np.abs(ln_pure).argmax()]
            raise OutOfRangeError(
                f"the gas's activity coefficients refer to pure {name} vapor, which is past the "
                "virial range here; use phis"
            )
        ln_P = math.log(self.P), 0.0, 0.0
        ln_pure += [saturated_ln_phi((k, 0.0, 0.0), ln_P)[0] for k in self._references.root_Ks[0]]
        return np.exp(self._ln_phis - ln_pure).tolist()

    gammas_from_phis = gammas

    def gammas_infinite_dilution(self) -> Any:
        """Each γ_i with i taken out of the mixture; if i is pure, in equal parts of the rest."""
        solvents = solvents_of(self._series.ys).tolist()
        return [self.to_TP_zs(self.T, self.P, ys).gammas()[i] for i, ys in enumerate(solvents)]
