"""What the gas and the liquid share: every caloric property follows from ln φ."""

from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from fluids.constants import R
from thermo.phases import Phase
from thermo.serialize import object_data

from rtpt_thermo._arrays import Floats
from rtpt_thermo.phases._derivatives import Derivatives
from rtpt_thermo.phases._ideal_entropy import entropy_change, is_noisy
from rtpt_thermo.phases._system import References, System

_LARGEST_LN = 700.0


def bounded_exp(values: Floats) -> Floats:
    """exp, kept above zero and below infinity."""
    return np.exp(np.minimum(np.maximum(values, -_LARGEST_LN), _LARGEST_LN))


class MixturePhase(Derivatives):
    """The properties of one phase that ``thermo`` declares and leaves unfinished."""

    __slots__ = ()

    def Cpig_integrals_over_T_pure(self) -> Any:
        """Each ideal gas's entropy at T less that at 298.15 K, J/(mol K)."""
        pairs = zip(self.HeatCapacityGases, super().Cpig_integrals_over_T_pure(), strict=True)
        return [entropy_change(Cp, self.T_REF_IG, self.T) if is_noisy(Cp) else S for Cp, S in pairs]

    def activities(self) -> Any:
        """z_i γ_i; the standard state is the pure component in this phase at T and P."""
        return [z * gamma for z, gamma in zip(self.zs, self.gammas(), strict=True)]

    def dlnphis_dzs(self) -> Any:
        """d ln φ_i/dz_j as element [i][j]."""
        return self.dlnphis_dns()

    def dlnfugacities_dzs(self) -> Any:
        """d ln f_i/dz_j as element [i][j]."""
        return (np.diag(1.0 / np.array(self.zs)) + self.dlnphis_dzs()).tolist()


class FugacityPhase(MixturePhase):
    """A ``thermo`` phase defined by ln φ and its derivatives. Vectors are returned as lists.

    ln φ depends on the ratios of ``zs`` alone, so its derivatives by zs and by amounts are equal.
    """

    vapor_model: System
    ideal_gas_basis = True
    non_json_attributes: ClassVar[list[str]] = [
        *Phase.non_json_attributes,
        *("_references", "_effects", "_series", "_dimers", "_ln_phis", "_ln_phis_T"),
    ]

    @cached_property
    def _references(self) -> References:
        return self.vapor_model.references(self.T)

    @cached_property
    def _ln_phis(self) -> Floats:
        raise NotImplementedError

    @cached_property
    def _ln_phis_T(self) -> Floats:
        raise NotImplementedError

    def _residual_TT(self) -> float:
        """The second derivative in T of Σ z ln φ."""
        raise NotImplementedError

    def __getstate__(self) -> dict[str, Any]:
        return {k: v for k, v in object_data(self).items() if k not in self.non_json_attributes}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            setattr(self, name, value)

    def lnphis(self) -> Any:
        """ln of each fugacity coefficient."""
        return self._ln_phis.tolist()

    lnphis_G_min = lnphis_lowest_Gibbs = lnphis

    def phis(self) -> Any:
        """Fugacity coefficients."""
        return bounded_exp(self._ln_phis).tolist()

    def dlnphis_dT(self) -> Any:
        """d ln φ_i/dT, 1/K."""
        return self._ln_phis_T.tolist()

    dphis_dT = Phase.dphis_dT

    def H_dep(self) -> float:
        """H less that of the ideal gas, J/mol."""
        return float(-R * self.T**2 * (self._ln_phis_T @ self.zs))

    def S_dep(self) -> float:
        """S less that of the ideal gas at T and P, J/(mol K)."""
        return float(self.H_dep() / self.T - R * (self._ln_phis @ self.zs))

    def Cp_dep(self) -> float:
        """Cp less that of the ideal gas, J/(mol K)."""
        return float(2.0 * self.H_dep() / self.T - R * self.T**2 * self._residual_TT())

    def H(self) -> float:
        """Enthalpy, J/mol."""
        return float(self.H_ideal_gas() + self.H_dep())

    def S(self) -> float:
        """Entropy, J/(mol K)."""
        return float(self.S_ideal_gas() + self.S_dep())

    def Cp(self) -> float:
        """Heat capacity at constant pressure, J/(mol K)."""
        return float(self.Cp_ideal_gas() + self.Cp_dep())

    dH_dT = dH_dT_P = Cp

    def dS_dT(self) -> float:
        """dS/dT at constant P, J/(mol K²)."""
        return float(self.Cp() / self.T)

    def dH_dP(self) -> float:
        """dH/dP at constant T, m³/mol."""
        return 0.0 if self.vapor_model.is_ideal else float(self.V() - self.T * self.dV_dT())

    dH_dP_T = dH_dP

    def dS_dP(self) -> float:
        """dS/dP at constant T, m³/(mol K)."""
        return 0.0 if self.vapor_model.is_ideal else float(-self.dV_dT())

    dS_dP_T = dS_dP

    def dH_dzs(self) -> Any:
        """dH/dz_i, which is the partial molar enthalpy, J/mol."""
        return (self.Cpig_integrals_pure() - R * self.T**2 * self._ln_phis_T).tolist()

    def dS_dzs(self) -> Any:
        """dS/dz_i, J/(mol K)."""
        own = self._ln_phis + self.T * self._ln_phis_T + self.log_zs() + 1.0
        return (self.Cpig_integrals_over_T_pure() - R * own).tolist()
