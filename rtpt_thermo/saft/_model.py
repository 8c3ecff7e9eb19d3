"""The public class: names, SI units, and the checks around the kernels."""

import functools
import math
import warnings
from collections.abc import Iterable, Sequence
from typing import Any, Self

from scipy.constants import R

from rtpt_thermo._checks import mole_fractions, positive
from rtpt_thermo._errors import (
    ConvergenceError,
    EstimatedParameterWarning,
    InputError,
    OutOfRangeError,
    OutOfRangeWarning,
    ParameterError,
    RTPTWarning,
)
from rtpt_thermo._identity import identify
from rtpt_thermo.saft import _equilibria, _helmholtz, _isotherm
from rtpt_thermo.saft._layout import MOL_M3
from rtpt_thermo.saft._records import FourPatchSet, Gas, Patches
from rtpt_thermo.saft._results import Bonding, Saturation, bonding_of
from rtpt_thermo.saft._sets import Parameters, load_set, pack

_NEAR_CRITICAL = 1e-6  # of Tc; nearer than this, rounding hides the two phases
_COLDEST = 0.4  # of ε/k; PC-SAFT grows a second liquid not far below
_ROUNDING = 1e-10  # of a vapor pressure
_THINNEST = 1e-100  # Pa or mol/m³; the imaginary step must not underflow


class FourPatch:
    """PC-SAFT with four-patch association, for ethylene glycol alone or with one gas.

    Build it with ``from_IDs``. Units are K, Pa, mol/m³ and J/mol. ``zs`` follows the order of
    ``names``, and the pure glycol needs none.

    >>> eos = FourPatch.from_IDs(["ethylene glycol"])
    >>> eos.saturation(470.0).P > 1e5 > eos.saturation(465.0).P
    True
    """

    def __init__(self, CASs: Sequence[str], parameters: Parameters = "default") -> None:
        self._set = load_set(parameters)
        self._glycol, self.CASs = self._set.glycol, list(CASs)
        self._gas = _gas_of(self._set, self.CASs)
        self._records = [self._set.gases.get(CAS, self._glycol) for CAS in self.CASs]
        self.names = [record.name for record in self._records]
        self._fluid = pack(self._glycol, self._gas)

    @classmethod
    def from_IDs(
        cls,
        IDs: Iterable[str],
        *,
        parameters: Parameters = "default",
        steric_hindrance: bool = True,
        double_bonds: bool = True,
        rings: bool = True,
    ) -> Self:
        """The model for these names or CAS numbers, with a warning of each doubt or estimate.

        ``parameters`` is a set's name, a JSON file, or a dict like ``self.parameters``. A term
        that is switched off leaves the other parameters as they are; without all three it is TPT-1.
        """
        if isinstance(IDs, str) or not isinstance(IDs, Iterable):
            raise InputError(f"give a list of components, as in ['ethylene glycol'], not {IDs!r}")
        records = load_set(parameters)
        document = records.model_dump(mode="json")
        patches = document["glycol"]["patches"]
        for name, kept, key in (
            ("steric_hindrance", steric_hindrance, "Psi"),
            ("double_bonds", double_bonds, "Phi_sr"),
            ("rings", rings, "Theta"),
        ):
            if kept not in (True, False):
                raise InputError(f"{name} must be True or False, not {kept!r}")
            if not kept:
                patches[key] = getattr(Patches(), key)
        if not Patches.model_construct(**patches).has_terms:
            patches["alpha_degrees"] = None
        known = [record.name for record in (records.glycol, *records.gases.values())]
        model = cls([identify(ID, known).CAS for ID in IDs], document)
        for record in model._records:
            if isinstance(record, Gas) and record.origin == "estimated":
                message = f"{record.name}: kij is estimated. {record.doubt}"
                warnings.warn(message.strip(), EstimatedParameterWarning, stacklevel=2)
            elif record.doubt:
                warnings.warn(f"{record.name}: {record.doubt}", RTPTWarning, stacklevel=2)
        return model

    def __reduce__(self) -> tuple[type[Self], tuple[list[str], dict[str, Any]]]:
        return type(self), (self.CASs, self.parameters)

    def __repr__(self) -> str:
        return f"<FourPatch of {' + '.join(self.names)}>"

    @property
    def parameters(self) -> dict[str, Any]:
        """A copy of the set in use with its sources, as a parameter file holds it."""
        return self._set.model_dump(mode="json", exclude_defaults=True)

    def helmholtz_energies(
        self, T: float, rho: float, zs: Sequence[float] | None = None
    ) -> dict[str, float]:
        """Each term of the residual Helmholtz energy (Eq. 60)."""
        T, rho, z = self._state(T, rho, zs)
        terms, _ = _helmholtz.energies(self._fluid, T, (complex(rho - rho * z), complex(rho * z)))
        return {
            k: float(R * T * A.real / rho) for k, A in zip(_helmholtz.TERMS, terms, strict=True)
        }

    def pressure(self, T: float, rho: float, zs: Sequence[float] | None = None) -> float:
        """The pressure of one phase at this density, be it stable or not."""
        T, rho, z = self._state(T, rho, zs)
        return float(_helmholtz.pressure(self._fluid, T, rho, z)[0] * R * T / MOL_M3)

    def chemical_potentials(
        self, T: float, rho: float, zs: Sequence[float] | None = None
    ) -> list[float]:
        """Each μ less the ideal gas's at the same density; the fugacity is z ρRT exp(μ/RT)."""
        T, rho, z = self._state(T, rho, zs)
        mus = _equilibria.potentials(self._fluid, T, rho, z)
        return [float(R * T * mus[record is self._gas]) for record in self._records]

    def density(self, T: float, P: float, zs: Sequence[float] | None = None) -> float:
        """The density of one phase, liquid or vapor, whichever has the lower Gibbs energy."""
        T, P, z = self._temperature(T), _not_too_thin("P", P), self._gas_fraction(zs)
        rho = _isotherm.density(self._fluid, T, P * MOL_M3 / (R * T), z, False)
        if math.isnan(rho):
            raise OutOfRangeError(f"no density below close packing gives {P:g} Pa at {T:g} K")
        return float(rho / MOL_M3)

    def bonding(
        self, T: float, rho: float | None = None, zs: Sequence[float] | None = None
    ) -> Bonding:
        """The glycol's bonds at this density, or without one in the saturated liquid."""
        if rho is None:
            if self._gas is not None:
                raise InputError("give the density of a mixture; density(T, P, zs) finds it")
            T = self._temperature(T, subcritical=True)
            n, z = self._saturation(T)[1], self._gas_fraction(zs)
            rho = n / MOL_M3
        else:
            T, n, z = self._state(T, rho, zs)
        _, parts = _helmholtz.energies(self._fluid, T, (complex(n - n * z), complex(n * z)))
        return bonding_of(T, float(rho), self._glycol.patches.Psi, parts)

    def critical_point(self) -> Saturation:
        """The pure glycol's critical point in this model, which lies above the measured one."""
        self._require_pure("the critical point")
        T, P, rho = self._critical
        return Saturation(T, float(P * R * T / MOL_M3), rho / MOL_M3, rho / MOL_M3)

    def saturation(self, T: float) -> Saturation:
        """The vapor pressure of the pure glycol, and the densities of both phases."""
        self._require_pure("saturation")
        T = self._temperature(T, subcritical=True)
        P, liquid, vapor = (float(value / MOL_M3) for value in self._saturation(T))
        return Saturation(T, P * R * T, liquid, vapor)

    def solubility(self, T: float, P: float) -> float:
        """The gas's mole fraction in the glycol at the total pressure P; the gas may be liquid."""
        if self._gas is None:
            raise InputError(f"solubility needs a gas beside {self._glycol.name}")
        T, P = self._temperature(T, subcritical=True), positive("P", P)
        Psat, pascal = self._saturation(T)[0], MOL_M3 / (R * T)
        if P * pascal < Psat * (1.0 - _ROUNDING):
            raise OutOfRangeError(
                f"there is no liquid at {P:g} Pa, below the vapor pressure of {self._glycol.name} "
                f"at {T:g} K, {Psat / pascal:.6g} Pa"
            )
        if P * pascal < Psat * (1.0 + _ROUNDING):
            return 0.0
        return float(_equilibria.dissolved_fraction(self._fluid, T, P * pascal, Psat))

    @functools.cached_property
    def _critical(self) -> tuple[float, float, float]:
        return _equilibria.critical_point(self._fluid)

    @property
    def _lowest_T(self) -> float:
        return max(_COLDEST * self._glycol.epsilon_K, self._glycol.bond_energy_K / 30.0)

    def _saturation(self, T: float) -> tuple[float, float, float]:
        found = _isotherm.saturation(self._fluid, T, *self._critical)
        if math.isnan(found[0]):
            raise ConvergenceError(f"found no liquid and vapor in equilibrium at {T:g} K")
        return found

    def _require_pure(self, what: str) -> None:
        if self._gas is not None:
            raise InputError(f"{what} is for {self._glycol.name} alone, without {self._gas.name}")

    def _temperature(self, T: float, *, subcritical: bool = False, stacklevel: int = 3) -> float:
        T = positive("T", T)
        if self._lowest_T > T:
            raise OutOfRangeError(f"{T:g} K is below the model's limit, {self._lowest_T:.4g} K")
        if subcritical and (1.0 - _NEAR_CRITICAL) * self._critical[0] < T:
            raise OutOfRangeError(
                f"{self._glycol.name} has no liquid at {T:g} K, which is at or above its critical "
                f"temperature in this model, {self._critical[0]:.6g} K"
            )
        for record in self._records:
            low, high = record.T_range_K
            if not low <= T <= high:
                message = (
                    f"the temperature is outside {low:g}-{high:g} K, the range of {record.name}"
                )
                warnings.warn(message, OutOfRangeWarning, stacklevel=stacklevel)
        return T

    def _gas_fraction(self, zs: Sequence[float] | None) -> float:
        if zs is None:
            if self._gas is not None:
                raise InputError(f"give the mole fractions of {' and '.join(self.names)}")
            return 0.0
        fractions = mole_fractions("zs", zs, len(self.CASs))
        return 0.0 if self._gas is None else float(fractions[self._records.index(self._gas)])

    def _state(
        self, T: float, rho: float, zs: Sequence[float] | None
    ) -> tuple[float, float, float]:
        """T, the density in the kernels' unit, and the gas's mole fraction."""
        T, rho = self._temperature(T, stacklevel=4), _not_too_thin("rho", rho)
        z = self._gas_fraction(zs)
        limit = _isotherm.CLOSE_PACKING / _helmholtz.molecular_volume(self._fluid, T, z) / MOL_M3
        if rho >= limit:
            raise OutOfRangeError(f"{rho:g} mol/m³ is beyond close packing, {limit:.6g} mol/m³")
        return T, rho * MOL_M3, z


def _not_too_thin(name: str, value: float) -> float:
    number = positive(name, value)
    if number < _THINNEST:
        raise OutOfRangeError(f"{name} must be at least {_THINNEST:g}, not {number:g}")
    return number


def _gas_of(records: FourPatchSet, CASs: list[str]) -> Gas | None:
    """The gas among the components, if they are a mixture that the set covers."""
    glycol = records.glycol
    others = [CAS for CAS in CASs if CAS != glycol.CAS]
    for CAS in others:
        if CAS not in records.gases:
            known = ", ".join(record.name for record in (glycol, *records.gases.values()))
            raise ParameterError(f"this four-patch set has no {identify(CAS).name}, only {known}")
    if len(CASs) - len(others) != 1 or len(others) > 1:
        raise InputError(f"the components must be {glycol.name}, alone or with one gas")
    return records.gases[others[0]] if others else None
