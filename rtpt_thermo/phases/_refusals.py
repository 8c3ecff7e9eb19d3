"""Errors that name the cause, where ``thermo``'s methods would give None or fail by accident.

``with_refusals`` puts a check before or after each such method of a phase, a bulk or a result.
"""

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from rtpt_thermo._errors import InputError, OutOfRangeError, ParameterError, RTPTError

_Class = TypeVar("_Class", bound=type)
_Method = Callable[..., Any]
_Guard = Callable[[str, _Method], _Method]  # from a method's name and itself to its replacement


def _unless(
    holds: Callable[[Any], bool], cause: str, error: type[RTPTError] = InputError
) -> _Guard:
    def guard(name: str, method: _Method) -> _Method:
        def checked(self: Any, *args: Any, **kwargs: Any) -> Any:
            if not holds(self):
                raise error(f"{name} {cause}")
            return method(self, *args, **kwargs)

        return checked

    return guard


def _never(cause: str) -> _Guard:
    return _unless(lambda _: False, f"is not defined: {cause}", OutOfRangeError)


def _check_data(matter: Any, name: str, values: list[Any], what: str) -> None:
    if None in values:
        labels = matter.constants.names if hasattr(matter, "constants") else range(len(values))
        lacking = [str(label) for label, value in zip(labels, values, strict=True) if value is None]
        raise ParameterError(f"{name} needs {what}, which thermo lacks for {', '.join(lacking)}")


def _needs(what: str, *tables: str) -> _Guard:
    """For a method that reads these lists of ``constants``."""

    def guard(name: str, method: _Method) -> _Method:
        def checked(self: Any) -> Any:
            try:
                value = method(self)
            except TypeError:  # arithmetic on None
                check(self)
                raise
            if type(value) is not float:
                check(self)
            return value

        def check(self: Any) -> None:
            for table in tables if hasattr(self, "constants") else ():
                _check_data(self, name, getattr(self.constants, table), what)

        return checked

    return guard


def _needs_heat_capacities(name: str, method: _Method) -> _Method:
    def checked(self: Any) -> Any:
        values = method(self)
        if None in values:
            _check_data(self, "a caloric property", values, "the ideal-gas heat capacity")
        return values

    return checked


def _for_each_component(name: str, method: _Method) -> _Method:
    def checked(self: Any) -> Any:
        values = method(self)
        _check_data(self, name, values, "each pure component's value at this temperature")
        return values

    return checked


def _from_elements(name: str, method: _Method) -> _Method:
    def checked(self: Any) -> Any:
        self.H_reactive(), self.S_reactive()  # these name what data are missing
        try:
            return method(self)
        except (NotImplementedError, KeyError, ValueError) as error:
            raise ParameterError(f"{name} needs thermo's data on each element: {error}") from error

    return checked


def _as_ratio(name: str, method: _Method) -> _Method:
    def checked(self: Any) -> Any:
        try:
            return method(self)
        except ZeroDivisionError:
            raise InputError(f"{name} is relative to a value that is zero here") from None

    return checked


def _has_flow(matter: Any) -> bool:
    return hasattr(getattr(matter, "bulk", matter), "_n_total")


def _has_more_than_water(matter: Any) -> bool:
    return any(z > 0.0 for i, z in enumerate(matter.zs) if i != matter.constants.water_index)


def _with_calc(names: str) -> str:
    return " ".join(f"{name} {name}_calc" for name in names.split())


_GUARDS: dict[str, _Guard] = {
    _with_calc("n m ns ms Q Qg Qgs Ql Qls energy energy_reactive"): _unless(
        _has_flow, "needs a flow rate, which only an EquilibriumStream has"
    ),
    "lnphi phi fugacity dfugacity_dT dfugacity_dP": _unless(
        lambda matter: matter.N == 1, "is for a flasher of one component; use its plural"
    ),
    "dlnfugacities_dns dlnfugacities_dzs": _unless(
        lambda matter: min(matter.zs) > 0.0, "is infinite for a component that is absent"
    ),
    "humidity_ratio zs_no_water ws_no_water": _unless(
        _has_more_than_water, "is not defined for pure water"
    ),
    "H_C_ratio H_C_ratio_mass": _unless(
        lambda matter: matter.atom_content().get("C", 0.0) > 0.0, "is not defined without carbon"
    ),
    "Tmc Pmc Vmc Zmc": _never("an activity model and its vapor have no mechanical critical point"),
    "Tait_Bs Tait_Cs Tait_Vs dTait_B_dTs dTait_C_dTs d2Tait_B_dT2s d2Tait_C_dT2s "
    "dH_dP_integrals_Tait": _never("the liquid has no Tait equation"),
    "Henry_constants dHenry_constants_dT d2Henry_constants_dT2 lnHenry_matrix dlnHenry_matrix_dT "
    "d2lnHenry_matrix_dT2": _never(
        "a gas's Henry constant is P times its entry in a liquid's phis"
    ),
    "H_reactive H_formation_ideal_gas": _needs("the enthalpy of formation", "Hfgs"),
    "S_reactive S_formation_ideal_gas": _needs("the entropy of formation", "Sfgs"),
    "chemical_potential": _needs("the enthalpy and entropy of formation", "Hfgs", "Sfgs"),
    "Hc Hc_mass Hc_lower Hc_lower_mass": _needs("the heat of combustion", "Hcs"),
    "SG": _needs("the liquid's density at 60 °F", "rhol_60Fs_mass"),
    "Vfls V_liquid_ref V_liquids_ref beta_volume_liquid_ref": _needs(
        "the liquid's standard volume", "Vml_STPs"
    ),
    **{f"pseudo_{name}": _needs(name, f"{name}s") for name in ("Tc", "Pc", "Vc", "Zc", "omega")},
    "Cpigs_pure dCpigs_dT_pure Cpig_integrals_pure Cpig_integrals_over_T_pure": (
        _needs_heat_capacities
    ),
    "Psubs Hsubs Hvaps sigmas Cpgs Cpls Cpss kls kss kgs muls mugs Vss": _for_each_component,
    " ".join(f"{X}{s}_ideal_gas_standard_state" for X in "HSG" for s in ("", "s")): _from_elements,
    " ".join(f"{X}_phi_consistency" for X in ("H", "S", "H_dep", "S_dep", "G_dep")): _as_ratio,
}


def _value(self: Any, name: str, phase: Any = None) -> Any:
    """A property or a method's result, by name. ``thermo``'s would hide the method's error."""
    value = getattr(self, name)
    value = value() if inspect.ismethod(value) else value
    return value if phase is None else value[self.phases.index(phase)]


def with_refusals(cls: _Class) -> _Class:
    """Guard those of the methods and properties above that the class has."""
    for names, guard in _GUARDS.items():
        for name in names.split():
            member = getattr(cls, name, None)
            if isinstance(member, property) and member.fget is not None:
                setattr(cls, name, property(guard(name, member.fget), doc=member.__doc__))
            elif member is not None:
                setattr(cls, name, functools.wraps(member)(guard(name, member)))
    cls.value = _value  # type: ignore[attr-defined]
    return cls
