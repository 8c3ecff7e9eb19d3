"""The derivatives at constant V, H, S and so on, from those in T and P.

``thermo`` derives them from P(T, V), which an incompressible liquid does not have. Here a
derivative asks for ``dV_dP`` only if it depends on it.
"""

from collections.abc import Callable
from typing import Any

from thermo.phases import Phase

from rtpt_thermo._errors import InputError


def _synonym(name: str) -> Callable[[Any], Any]:
    """Another name of a method. Unlike an assignment, it follows a subclass's version."""

    def synonym(self: Any) -> Any:
        return getattr(self, name)()

    synonym.__doc__ = f"The same as ``{name}``."
    return synonym


class Derivatives(Phase):
    """A subclass gives V with its first and second derivatives, Cp, d2H_dT2, dH_dP and dS_dP."""

    __slots__ = ()

    dV_dT_P, dV_dP_T = _synonym("dV_dT"), _synonym("dV_dP")
    d2V_dT2_P, d2V_dP2_T = _synonym("d2V_dT2"), _synonym("d2V_dP2")
    d2V_dPdT, d2G_dP2 = _synonym("d2V_dTdP"), _synonym("dV_dP")
    dP_dV_T, dP_dT_V = _synonym("dP_dV"), _synonym("dP_dT")
    d2P_dV2_T, d2P_dT2_V = _synonym("d2P_dV2"), _synonym("d2P_dT2")
    dS_dT_P, d2G_dTdP = _synonym("dS_dT"), _synonym("d2G_dPdT")
    isothermal_compressibility = _synonym("kappa")

    def dP_dV(self) -> float:
        """dP/dV at constant T."""
        return float(1.0 / self.dV_dP())

    def dP_dT(self) -> float:
        """dP/dT at constant V."""
        return float(-self.dV_dT() / self.dV_dP())

    def d2P_dVdP(self) -> float:
        """The slope of dP/dV in P, at constant T."""
        return float(-self.d2V_dP2() * self.dP_dV() ** 2)

    def d2P_dVdT_TP(self) -> float:
        """The slope of dP/dV in T, at constant P."""
        return float(-self.d2V_dTdP() * self.dP_dV() ** 2)

    def d2P_dTdP(self) -> float:
        """The slope of dP/dT in P, at constant T."""
        return float(-(self.d2V_dTdP() + self.dP_dT() * self.d2V_dP2()) * self.dP_dV())

    def d2P_dT2_PV(self) -> float:
        """The slope of dP/dT in T, at constant P."""
        return float(-(self.d2V_dT2() + self.dP_dT() * self.d2V_dTdP()) * self.dP_dV())

    def d2P_dV2(self) -> float:
        """d²P/dV² at constant T."""
        return self.d2P_dVdP() * self.dP_dV()

    def d2P_dTdV(self) -> float:
        """d²P/dT dV."""
        return self.d2P_dTdP() * self.dP_dV()

    def d2P_dT2(self) -> float:
        """d²P/dT² at constant V."""
        return self.d2P_dT2_PV() + self.d2P_dTdP() * self.dP_dT()

    def d2T_dV2(self) -> float:
        """d²T/dV² at constant P."""
        return float(-self.d2V_dT2() / self.dV_dT() ** 3)

    d2T_dV2_P = d2T_dV2

    def dH_dT_V(self) -> float:
        """dH/dT at constant V."""
        return float(self.Cp() + self.dH_dP() * self.dP_dT())

    def dH_dP_V(self) -> float:
        """dH/dP at constant V."""
        return self.dH_dT_V() / self.dP_dT()

    def dH_dV_T(self) -> float:
        """dH/dV at constant T."""
        return float(self.dH_dP() * self.dP_dV())

    def dH_dV_P(self) -> float:
        """dH/dV at constant P."""
        return float(self.Cp() / self.dV_dT())

    def dS_dT_V(self) -> float:
        """dS/dT at constant V."""
        return float(self.dS_dT() + self.dS_dP() * self.dP_dT())

    def dS_dP_V(self) -> float:
        """dS/dP at constant V."""
        return self.dS_dT_V() / self.dP_dT()

    def d2H_dTdP(self) -> float:
        """dCp/dP at constant T."""
        return float(-self.T * self.d2V_dT2())

    def d2H_dP2(self) -> float:
        """d²H/dP² at constant T."""
        return float(self.dV_dP() - self.T * self.d2V_dTdP())

    def d2S_dP2(self) -> float:
        """d²S/dP² at constant T."""
        return float(-self.d2V_dTdP())

    def d2G_dT2(self) -> float:
        """d²G/dT² at constant P."""
        return float(-self.dS_dT())

    def d2G_dPdT(self) -> float:
        """d²G/dP dT."""
        return float(-self.dS_dP())

    def dG_dep_dT(self) -> float:
        """The slope in T of G less that of the ideal gas, at constant P."""
        return float(-self.S_dep())

    def _derivs_jacobian(self, a: str, b: str, c: str) -> float:
        """da/db at constant c; ``thermo`` makes ``dT_dP_H`` and its like from this."""

        def slopes(name: str) -> tuple[float, float]:
            if name == "rho":
                return self.drho_dT(), self.drho_dP()
            return getattr(self, f"d{name}_dT_P")(), getattr(self, f"d{name}_dP_T")()

        (a_T, a_P), (b_T, b_P), (c_T, c_P) = slopes(a), slopes(b), slopes(c)
        run = b_T * c_P - b_P * c_T
        # The ideal gas's dU/dP is the difference of two terms as large as V.
        noise = 1e-13 * self.V() * abs(b_T) if c == "U" else 0.0
        if abs(run) <= noise:
            raise InputError(f"d{a}_d{b}_{c} is infinite: {b} cannot change here at constant {c}")
        return (a_T * c_P - a_P * c_T) / run
