"""The arguments of a flash, checked and brought to molar units."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from rtpt_thermo import _checks
from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError
from rtpt_thermo.equilibrium._limits import P_RANGE, T_RANGE, check_range

_KINDS = ("T", "P", "VF", "V", "H", "S", "U", "G", "A")  # a pair is named in this order
_PAIRS = {
    *((held, other) for k, held in enumerate(_KINDS[:3]) for other in _KINDS[k + 1 :]),
    *(("V", "H"), ("V", "S"), ("V", "U"), ("H", "S")),
}
_OTHER_FORMS = {"rho": "V", "rho_mass": "V", "H_reactive": "H"} | {f"{X}_mass": X for X in "HSUGA"}
_UNUSED_HINTS = ("retry", "solution_target")  # they steer thermo's own solvers

Fractions = Sequence[float] | Floats


def read_feed(zs: Fractions | None, ws: Fractions | None, constants: Any) -> Floats:
    """Checked mole fractions, from mole or mass fractions."""
    N = constants.N
    if ws is not None:
        if zs is not None:
            raise InputError("give the mole fractions zs or the mass fractions ws, not both")
        try:
            amounts = _checks.mole_fractions("ws", ws, N) / np.array(constants.MWs)
        except InputError as error:
            raise InputError(str(error).replace("mole fractions", "mass fractions")) from None
        return np.asarray(amounts / amounts.sum())
    if zs is None:
        if N > 1:
            raise InputError("the flash needs the mole fractions zs or the mass fractions ws")
        zs = [1.0]
    # A sound list skips the array checks, a tenth of a T-P flash.
    if type(zs) is list and len(zs) == N and all(type(z) is float and z >= 0.0 for z in zs):
        total = sum(zs)
        if abs(total - 1.0) <= _checks.SUM_TOLERANCE:
            return np.array([z / total for z in zs])
    return _checks.mole_fractions("zs", zs, N)


def read_specs(arguments: dict[str, Any], zs: Floats, constants: Any) -> dict[str, float]:
    """The two checked specifications, in molar units."""
    given = {name: raw for name, raw in arguments.items() if raw is not None}
    pair = pair_of(tuple(given))
    return {kind: _molar(name, given[name], zs, constants) for kind, name in pair}


@functools.cache
def pair_of(arguments: tuple[str, ...]) -> tuple[tuple[str, str], ...]:
    """The kind of each specification, with the name under which it was given."""
    given = [name for name in arguments if name not in _UNUSED_HINTS]
    names = {_OTHER_FORMS.get(name, name): name for name in given}
    pair = tuple(kind for kind in _KINDS if kind in names)
    if len(given) != 2 or pair not in _PAIRS:
        raise InputError(
            "the model has no solids, so a flash takes no solid fraction SF"
            if "SF" in given
            else "a flash takes two of T, P and VF; one of them with V, H, S, U, G or A; V with H, "
            f"S or U; or H with S; but was given {', '.join(given) or 'none of them'}"
        )
    return tuple((kind, names[kind]) for kind in pair)


def _molar(name: str, raw: object, zs: Floats, constants: Any) -> float:
    signed = name not in ("T", "P", "V", "rho", "rho_mass")
    value = _checks.finite(name, raw) if signed else _checks.positive(name, raw)
    if name == "T":
        return check_range(name, value, T_RANGE, "K")
    if name == "P":
        return check_range(name, value, P_RANGE, "Pa")
    if name == "VF" and not 0.0 <= value <= 1.0:
        raise InputError(f"the vapor fraction VF must be from 0 to 1, not {value!r}")
    if name == "H_reactive":
        if None in constants.Hfgs:
            raise InputError("H_reactive needs every component's enthalpy of formation")
        return value - float(zs @ constants.Hfgs)
    if name.startswith("rho"):
        value = 1.0 / value
    return value * (1e-3 * float(zs @ constants.MWs)) if name.endswith("_mass") else value
