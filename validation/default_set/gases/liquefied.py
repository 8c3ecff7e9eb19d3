"""Water's pairs with the lightest liquids, such as butane and SO2, which users meet as gases."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from rtpt_thermo.parameters._gas_records import REFUSED
from rtpt_thermo.parameters._reactions import reaction_doubt
from rtpt_thermo.parameters._records import Pair, pair_key
from rtpt_thermo.phases._system import System
from rtpt_thermo.prediction._gases import dilute_ln_gammas, margules_terms
from rtpt_thermo.prediction._henry import WATER
from validation.default_set import inputs
from validation.default_set.gases import measured, water

_HIGHEST_TC = 435.0  # K
_ENOUGH_POINTS = 30  # a pair with more is fitted like any two liquids
_LEAST_LN_GAMMA = 2.0  # below it the two bond or react, and one term cannot tell their curves


def _with_water(system: System, references: Sequence[water.Reference]) -> Pair | None:
    Ts, ln_Hs, errors = (np.concatenate([r[k] for r in references]) for k in (1, 2, 3))
    ln_gammas = measured.limits_from_henry(system, Ts, ln_Hs)
    if ln_gammas.min() < _LEAST_LN_GAMMA:
        return None
    values = ln_gammas - dilute_ln_gammas(system.liquid, Ts)
    return Pair(
        **margules_terms(Ts, values, errors),
        sources=tuple(each.source for each in references),
        note="Fitted to Henry constants in water; the other liquid's share of water is not.",
        doubt=reaction_doubt(*system.mixture.compounds),
        T_range_K=references[0].T_range,
        standard_errors={"ln_gamma_inf_ij": round(float(errors.min()), 2), "ln_gamma_inf_ji": 1.0},
    )


def liquefied_in_water(work: Path, system_of: Callable[[Sequence[str]], System]) -> dict[str, Pair]:
    """The pairs that have reference constants at several temperatures, and few other data."""
    found, binaries = {}, inputs.measurements(work).binaries
    for CAS, record in inputs.pure_liquids(work).items():
        if CAS in REFUSED or not record.virial or record.virial.Tc_K > _HIGHEST_TC:
            continue
        points = sum(map(len, binaries.get((min(CAS, WATER), max(CAS, WATER)), [])))
        references = [each for each in water.references(CAS) if len(each.Ts) > 1]
        if references and points < _ENOUGH_POINTS:
            found[pair_key(CAS, WATER)] = _with_water(system_of((CAS, WATER)), references)
    return {key: pair for key, pair in found.items() if pair}
