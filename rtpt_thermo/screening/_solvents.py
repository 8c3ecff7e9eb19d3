"""Which solvents are tried, and what each is like on its own and beside the pair."""

import numbers
from collections import Counter
from collections.abc import Iterable

import numpy as np
from fluids.constants import atm

from rtpt_thermo._arrays import Floats
from rtpt_thermo._checks import whole_number
from rtpt_thermo._errors import InputError
from rtpt_thermo.equilibrium._gases import melting_point
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.parameters._estimates import Compound, complete_component, curve_array
from rtpt_thermo.parameters._library import library_named, recorded_CASs
from rtpt_thermo.parameters._mixture import resolve_IDs
from rtpt_thermo.parameters._records import ParameterSet
from rtpt_thermo.phases._system import System

FIRST, SECOND, SOLVENT = range(3)  # places in every ternary of a screening
_MOST_SOLVENTS = 100_000
_HIGHEST_TM, _LOWEST_TB = 320.0, 298.15  # K, of a solvent that is chosen from the set


def chosen_solvents(
    solvents: Iterable[str] | int, records: ParameterSet, pair: tuple[str, ...]
) -> list[str]:
    """The CAS numbers of a user's list, or of so many of the set's best measured liquids."""
    if isinstance(solvents, numbers.Integral):
        return _best_measured(whole_number("solvents", solvents, 1, _MOST_SOLVENTS), records, pair)
    if isinstance(solvents, str) or not isinstance(solvents, Iterable):
        raise InputError(f"solvents must be a list of names, or a count, not {solvents!r}")
    CASs = list(dict.fromkeys(resolve_IDs([ID], records)[0] for ID in solvents))
    if not CASs:
        raise InputError("the list of solvents is empty")
    return CASs


def _best_measured(count: int, records: ParameterSet, pair: tuple[str, ...]) -> list[str]:
    keys = [*records.pairs, *(library_named(records.library).pairs if records.library else ())]
    partners = Counter(CAS for key in keys for CAS in key.split())
    found: list[str] = []
    for CAS in sorted(recorded_CASs(records), key=lambda CAS: (-partners[CAS], CAS)):
        if CAS not in pair and _is_liquid(complete_component(records, CAS)):
            found.append(CAS)
        if len(found) == count:
            break
    return found


def _is_liquid(compound: Compound) -> bool:
    if compound.family == "gas" or melting_point(compound.CAS) > _HIGHEST_TM:
        return False
    return bool(
        ln_vapor_pressure(curve_array(compound.vapor_pressure), _LOWEST_TB)[0] < np.log(atm)
    )


def azeotropic_partners(model: System, Tbs: Floats, P: float) -> list[int]:
    """The components with which the solvent forms an azeotrope, of one liquid or of two.

    There is one if a trace of either is more volatile than the other when pure, or if neither is.
    """
    pure = np.eye(3)
    ln_Ks = (
        model.liquid_at(P).ln_gammas(Tbs, pure) + model.ln_volatilities(Tbs, P, pure) - np.log(P)
    )
    return [i for i in (FIRST, SECOND) if ln_Ks[i, SOLVENT] * ln_Ks[SOLVENT, i] > 0.0]
