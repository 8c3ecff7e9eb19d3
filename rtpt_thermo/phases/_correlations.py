"""The stored Psat and liquid-volume curves as ``thermo`` property objects."""

import math
import operator
from typing import Any, ClassVar, NoReturn

from thermo import VaporPressure, VolumeLiquid
from thermo.phases import Phase
from thermo.utils import TDependentProperty

from rtpt_thermo._errors import InputError
from rtpt_thermo.parameters._curves import Jet, liquid_volume, ln_vapor_pressure
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._system import stored_as

_METHOD = "RTPT_PARAMETERS"

# The flash derives these from the parameter set: each with the record that sets it.
_DERIVED = {
    "VaporPressures": "vapor_pressure",
    "EnthalpyVaporizations": "vapor_pressure",
    "HeatCapacityLiquids": "vapor_pressure",
    "HeatCapacityLiquidMixture": "vapor_pressure",
    "VolumeLiquids": "volume",
    "VolumeLiquidMixture": "volume",
    "VolumeGases": "virial",
    "VolumeGasMixture": "virial",
}
_derived_in = operator.attrgetter(*_DERIVED)


def _ignored(change: str, record: str) -> InputError:
    return InputError(
        f"the flash would ignore {change}: set the component's {record!r} record in a parameter "
        "file, and pass that as parameters"
    )


class _StoredCurve(TDependentProperty):
    """A property whose only method is a curve of the parameter set."""

    property_max = math.inf
    curve: Any  # a list, so that thermo can store it
    _record: ClassVar[str]

    def _refuse_change(self, *_: Any, **__: Any) -> NoReturn:
        raise _ignored(f"another correlation of the {self.name.lower()}", self._record)

    add_correlation = add_method = add_tabular_data = _refuse_change
    add_piecewise_method = fit_add_model = _refuse_change

    @property
    def method(self) -> Any:
        """The name of the parameter set's curve; no other may be chosen."""
        return self._method

    @method.setter
    def method(self, method: str) -> None:
        if method != _METHOD:
            self._refuse_change()
        self.T_cached, self._method = None, method

    def _jet(self, T: float) -> Jet:
        raise NotImplementedError

    def calculate(self, T: float, method: str) -> Any:
        return self._jet(T)[0] if method == _METHOD else super().calculate(T, method)

    def calculate_derivative(self, T: float, method: str, order: int = 1) -> Any:
        if method == _METHOD and order <= 2:
            return self._jet(T)[order]
        return super().calculate_derivative(T, method, order)


@stored_as("StoredVaporPressure")
class StoredVaporPressure(_StoredCurve, VaporPressure):
    """The parameter set's vapor pressure, in Pa."""

    _record = "vapor_pressure"

    def _jet(self, T: float) -> Jet:
        ln_P, slope, curvature = ln_vapor_pressure(self.curve, T)
        P = math.exp(ln_P)
        return P, P * slope, P * (curvature + slope * slope)


@stored_as("StoredVolumeLiquid")
class StoredVolumeLiquid(_StoredCurve, VolumeLiquid):
    """The parameter set's liquid volume, in m³/mol."""

    _record = "volume"

    def _jet(self, T: float) -> Jet:
        V, slope, curvature = liquid_volume(self.curve, T)
        return 1e-6 * V, 1e-6 * slope, 1e-6 * curvature


def use_stored_curves(correlations: Any, mixture: Mixture) -> None:
    """Make a new ``PropertyCorrelationsPackage`` agree with the kernels.

    The objects are changed in place, because the package's other correlations refer to them.
    """
    for objects, cls, field in (
        (correlations.VaporPressures, StoredVaporPressure, "vapor_pressure"),
        (correlations.VolumeLiquids, StoredVolumeLiquid, "volume"),
    ):
        for correlation, curve in zip(objects, mixture.components[field], strict=True):
            correlation.__class__, correlation.curve = cls, curve.tolist()
            correlation.T_limits[_METHOD] = (Phase.T_MIN_FIXED, Phase.T_MAX_FIXED)
            correlation.all_methods = {_METHOD}
            correlation.method = _METHOD


def _copied(original: Any) -> Any:
    """A shallow copy; ``copy.copy`` gives ``thermo``'s correlation itself."""
    new = object.__new__(type(original))
    vars(new).update(vars(original))
    return new


def with_pressures_of(correlations: Any, mixture: Mixture) -> Any:
    """A package that shares all with this one but its vapor pressures."""
    new = _copied(correlations)
    new.VaporPressures = list(map(_copied, correlations.VaporPressures))
    for own, curve in zip(new.VaporPressures, mixture.components["vapor_pressure"], strict=True):
        own.curve, own.T_cached = curve.tolist(), None
    return new


def chosen_methods(correlations: Any) -> list[Any]:
    """The methods chosen for the properties that the flash does not take from ``correlations``."""
    Psats, Hvaps, Cps, mixed_Cp, volumes, mixed_V, gases, mixed_gas = _derived_in(correlations)
    held = (*Psats, *Hvaps, *Cps, mixed_Cp, *volumes, mixed_V, *gases, mixed_gas)
    return [each._method for each in held] + [each._method_P for each in volumes + gases]


def refuse_other_methods(correlations: Any, first: list[Any]) -> None:
    """Refuse a choice, made since ``chosen_methods`` gave ``first``, that would have no effect."""
    now = chosen_methods(correlations)
    if now != first:
        names = [
            name
            for name in (*_DERIVED, "VolumeLiquids", "VolumeGases")
            for _ in range(1 if name.endswith("Mixture") else correlations.constants.N)
        ]
        name, old, new = next(
            row for row in zip(names, first, now, strict=False) if row[1] != row[2]
        )
        raise _ignored(f"the change in correlations.{name}, from {old} to {new}", _DERIVED[name])
