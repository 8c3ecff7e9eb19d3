"""Which compounds count as gases."""

import functools

import chemicals

HIGHEST_TC = 400.0  # K; a compound with a higher critical temperature counts as a liquid
_ESTIMATES = {"JOBACK", "WILSON_JASPERSON"}


@functools.cache
def gas_Tc(CAS: str) -> float | None:
    """The critical temperature of a gas, or None for any other compound.

    It must suit the boiling point, since the tables also hold radicals and slips.
    """
    if not chemicals.identifiers.check_CAS(CAS):
        return None
    if not set(chemicals.critical.Tc_methods(CAS)) - _ESTIMATES:
        return None
    Tb, Tc = chemicals.Tb(CAS), chemicals.Tc(CAS)
    return float(Tc) if Tb is not None and 0.5 * Tc < Tb < Tc < HIGHEST_TC else None
