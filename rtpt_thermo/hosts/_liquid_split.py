"""thermosteam's ``lle`` for the streams of our packages.

Its own solver can stop short of equal activities, or miss the split of water + 1-butanol, without a
word. Release 0.52 also leaves out any chemical without UNIFAC groups. It has a hook for neither, so
its methods are wrapped. Other packages pass through.
"""

import functools
import warnings
from collections.abc import Sequence
from typing import Any

from fluids.constants import atm

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import OutOfRangeWarning
from rtpt_thermo.equilibrium._feed import Feed
from rtpt_thermo.hosts._package import Chemical, Package, package_of

_USERS_CALL = 4  # the stack level of the call of ``lle``


@functools.cache
def split_liquids_ourselves() -> None:
    """Wrap thermosteam's ``LLE``, once."""
    from thermosteam.equilibrium import LLE

    theirs, their_liquid = LLE.solve_lle_liquid_mol, LLE.get_liquid_mol_data

    @functools.wraps(theirs)
    def solve(lle: Any, zs: Floats, T: float, chemicals: Sequence[Chemical], *rest: Any) -> Any:
        package, wants_one_step = package_of(lle), any(rest)
        if package and not wants_one_step:
            found = _one_layer(package, chemicals, zs, T)
            if found is not None:
                return found
        return theirs(lle, zs, T, chemicals, *rest)

    @functools.wraps(their_liquid)
    def liquid(lle: Any) -> tuple[Floats, list[int], list[Chemical]]:
        amounts, places, chemicals = their_liquid(lle)
        if not (package := package_of(lle)):
            return amounts, places, chemicals
        flows, every = lle.imol["L"], lle.chemicals.tuple
        ours = (i for i in flows.nonzero_keys() if _is_solvent(package, every[i]))
        places = sorted({*places, *ours})
        return flows[places], places, [every[i] for i in places]

    LLE.solve_lle_liquid_mol, LLE.get_liquid_mol_data = solve, liquid


def _is_solvent(package: Package, chemical: Chemical) -> bool:
    return package.covers(chemical) and not package.is_gas(chemical)


def _one_layer(
    package: Package, chemicals: Sequence[Chemical], zs: Floats, T: float
) -> Floats | None:
    """Its amounts in a mole of feed; None where the model does not decide alone."""
    if not all(_is_solvent(package, chemical) for chemical in chemicals):
        return None
    feed = Feed(package.system(chemicals), zs.clip(0.0))
    split = feed.split_liquid(T, atm)
    if len(split.betas) > 2:
        message = "the model has more than two liquids here, and BioSTEAM allows two"
        warnings.warn(message, OutOfRangeWarning, stacklevel=_USERS_CALL)
        return None
    if len(split.betas) == 1:
        return zs
    amounts: Floats = split.betas[0] * feed.fractions(split)[0]
    return amounts.clip(max=zs)
