"""A BioSTEAM property package that uses this model."""

import functools
import re
from collections.abc import Iterable
from typing import Any

from fluids.constants import atm

from rtpt_thermo._arrays import Floats
from rtpt_thermo._checks import near_match, one_of
from rtpt_thermo._errors import InputError, MissingExtraError
from rtpt_thermo._identity import identify
from rtpt_thermo.hosts._adapters import (
    RTPTActivityCoefficients,
    RTPTFugacityCoefficients,
    RTPTMixture,
    RTPTPoyntingFactors,
    bind,
    speed_up_bubble_points,
)
from rtpt_thermo.hosts._coefficients import vapor_pressure
from rtpt_thermo.hosts._package import Chemical, Package
from rtpt_thermo.parameters._sets import Parameters, load_set
from rtpt_thermo.phases._virial import VAPOR_MODELS


def biosteam_thermo(
    chemicals: Iterable[str | Chemical],
    *,
    ideal: Iterable[str] = (),
    parameters: Parameters = "default",
    strict: bool = False,
    vapor: str = "hayden-oconnell",
) -> Any:
    """A ``biosteam.Thermo`` with this model's γ, φ and heat of mixing; it needs the extra.

    ``chemicals`` holds names or BioSTEAM ``Chemical`` objects, or is a ``Chemicals``. A stream may
    hold any subset of them. Those locked to one phase, and those whose IDs are in ``ideal``, stay
    outside the model: they have γ = φ = 1, and the others mix as if they were absent.

    A chemical given by name gets the parameter set's vapor pressure. An object is left as it is;
    its own vapor pressure then serves only where it boils alone.
    ``parameters``, ``strict`` and ``vapor`` are as in ``rtpt_thermo.flasher``.
    """
    one_of("vapor", vapor, VAPOR_MODELS)
    for name, listed in (("chemicals", chemicals), ("ideal", ideal)):
        if isinstance(listed, str) or not isinstance(listed, Iterable):
            raise InputError(f"{name} must be a list, not {listed!r}")
    tmo = _import_thermosteam()
    given = list(chemicals)
    members = [c if isinstance(c, tmo.Chemical) else _new_chemical(tmo, c) for c in given]
    package = Package(load_set(parameters), vapor, strict, [_CAS_of(ID, members) for ID in ideal])
    covered = [chemical for chemical in members if package.covers(chemical)]
    if not covered:
        raise InputError("no chemical is left for the model: give one that is not ideal or locked")
    curves = package.system(covered).mixture.components["vapor_pressure"]
    for chemical, curve in zip(covered, curves, strict=True):
        if not any(chemical is entry for entry in given):
            _use_vapor_pressure(chemical, curve.copy())

    compiled = chemicals if isinstance(chemicals, tmo.Chemicals) else tmo.Chemicals(members)
    compiled.compile()
    bases = tmo.equilibrium
    speed_up_bubble_points(bases.bubble_point)
    return tmo.Thermo(
        compiled,
        mixture=bind(RTPTMixture, tmo.IdealMixture, package).from_chemicals(compiled),
        Gamma=bind(RTPTActivityCoefficients, bases.ActivityCoefficients, package),
        Phi=(
            bases.IdealFugacityCoefficients
            if vapor == "ideal"
            else bind(RTPTFugacityCoefficients, bases.FugacityCoefficients, package)
        ),
        PCF=bind(RTPTPoyntingFactors, bases.PoyintingCorrectionFactors, package),
    )


def _import_thermosteam() -> Any:
    try:
        import thermosteam
    except ImportError as error:
        raise MissingExtraError(
            f"BioSTEAM does not import ({error}); install it with: "
            "pip install 'rtpt-thermo[biosteam]'"
        ) from error
    return thermosteam


def _new_chemical(tmo: Any, ID: str) -> Chemical:
    """A chemical of our own, which no other property package shares."""
    try:
        CAS = identify(ID).CAS
    except InputError:
        # BioSTEAM's IDs are often written like AceticAcid or acetic_acid.
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", ID) if isinstance(ID, str) else ID
        CAS = identify(spaced).CAS
    return tmo.Chemical(ID, search_ID=CAS, cache=False)


def _CAS_of(ID: str, members: list[Chemical]) -> str:
    known = {name.lower(): c.CAS for c in members for name in (c.ID, c.CAS)}
    if str(ID).lower() not in known:
        hint = near_match(str(ID), known)
        raise InputError(f"{ID!r} is in ideal, but is the ID of none of the chemicals{hint}")
    return str(known[str(ID).lower()])


def _vapor_pressure(curve: Floats, T: float) -> float:
    return vapor_pressure(curve, float(T))


def _use_vapor_pressure(chemical: Chemical, curve: Floats) -> None:
    from scipy.optimize import brentq

    Psat, host = functools.partial(_vapor_pressure, curve), chemical.Psat
    low, high = host.Tmin or float(curve[0]), host.Tmax or float(curve[1])
    host.add_method(Psat, Tmin=low, Tmax=high, name="RTPT_PARAMETERS")
    if Psat(low) < atm < Psat(high):  # at exactly 1 atm, BioSTEAM takes Tb without solving
        chemical.Tb = brentq(lambda T: Psat(T) - atm, low, high)
