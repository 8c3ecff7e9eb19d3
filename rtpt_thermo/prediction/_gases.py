"""The pair of a gas and a solvent, from its Henry constant; and the gases that are refused.

With α = 0 the residual is two-suffix Margules, A x1 x2. A makes up the difference between the
gas's ln γ∞ and what the association and combinatorial terms give.
"""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ParameterError
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.parameters._estimates import ANY_TEMPERATURE, PERMANENT_TC, Compound
from rtpt_thermo.parameters._gas_records import GAS as GAS
from rtpt_thermo.parameters._gas_records import REFUSED as REFUSED
from rtpt_thermo.parameters._reactions import reaction_doubt
from rtpt_thermo.parameters._records import Pair
from rtpt_thermo.prediction._henry import (
    T0,
    flory_term,
    predicted_coefficients,
    shapes,
)

PREDICTED_RANGE = (250.0, 450.0)  # K
_STRAIGHT_ENOUGH = 0.02  # in ln γ∞


def gas_refusal(CAS: str, name: str) -> ParameterError:
    """Why the library has no record of this gas, or of a compound in ``REFUSED``."""
    why = REFUSED.get(CAS, "it is a gas, and the set has no measured solubility of it")
    fit = "" if CAS in REFUSED else "run rtpt fit on your own, or "
    return ParameterError(
        f"no parameters for {name}: {why}. To use it, {fit}give its records in a JSON file "
        "(parameters=FILE or --parameters FILE; see docs/gases.md)"
    )


def dilute_ln_gammas(liquid: Liquid, Ts: Floats) -> Floats:
    """ln γ∞ of a binary's first component."""
    return liquid.ln_gammas(Ts, np.tile([0.0, 1.0], (len(Ts), 1)))[:, 0]


def margules_terms(
    Ts: Floats, values: Floats, errors: Floats | float = 1.0, *, straight: bool = False
) -> dict[str, Any]:
    """The terms of a pair whose A follows these values. ln T is used only where it is needed,
    since it extrapolates badly."""
    weights = np.min(errors) / np.full(len(Ts), errors)
    columns = np.column_stack([np.ones(len(Ts)), T0 / Ts, np.log(Ts / T0)]) * weights[:, None]
    for count in (2,) if straight else (2, 3):
        found = np.linalg.lstsq(columns[:, :count], values * weights, rcond=None)[0]
        if np.abs(columns[:, :count] @ found - values * weights).max() < _STRAIGHT_ENOUGH:
            break
    a, b, e = (0.5 * float(term) for term in (*found, 0.0)[:3])
    a, b, e = round(a - e * math.log(T0), 5), round(b * T0, 2), round(e, 6)
    return {"alpha": 0.0, "a_ij": a, "a_ji": a, "b_ij_K": b, "b_ji_K": b, "e_ij": e, "e_ji": e}


def margules_values(
    gas: Compound, solvent: Compound, liquid: Liquid, coefficients: Floats, Ts: Floats
) -> Floats:
    """The A that gives the γ∞ of these coefficients of ``shapes``; ``liquid`` has no residual."""
    ln_gammas = shapes(Ts) @ coefficients + flory_term(gas, solvent, Ts)
    return np.asarray(ln_gammas - dilute_ln_gammas(liquid, Ts))


def solvent_temperatures(solvent: Compound) -> Floats:
    """Where a pair's terms follow its predicted γ∞."""
    high = min(PREDICTED_RANGE[1], 0.9 * solvent.virial.Tc_K)
    return np.linspace(min(PREDICTED_RANGE[0], 0.7 * high), high, 9)


def gas_pair(table: Mapping[str, Any], gas: Compound, solvent: Compound, liquid: Liquid) -> Pair:
    """The pair of a gas (i) and a solvent or another gas (j) that has no record.

    ``table`` is the library's ``gases.json``, and ``liquid`` the binary in this order, without a
    residual.
    """
    if solvent.family == GAS:
        Tc = max(gas.virial.Tc_K, solvent.virial.Tc_K)
        if Tc < PERMANENT_TC:
            return Pair(
                alpha=0.0,
                sources=("none needed",),
                note="Neither condenses in this range, so they meet only at high dilution.",
                T_range_K=(Tc, ANY_TEMPERATURE[1]),
            )
        if gas.virial.Tc_K > solvent.virial.Tc_K:
            turned = Liquid(liquid.components[::-1].copy(), liquid.pairs[::-1, ::-1].copy())
            return gas_pair(table, solvent, gas, turned).reversed()
    Ts = solvent_temperatures(solvent)
    coefficients = predicted_coefficients(table, gas, solvent)
    values = margules_values(gas, solvent, liquid, coefficients, Ts)
    terms = margules_terms(Ts, values, straight=solvent.family == GAS)
    if solvent.family == GAS:  # both also meet in other liquids, at any temperature
        T_range, note = ANY_TEMPERATURE, "Predicted as if the heavier gas were an ordinary solvent."
    else:
        T_range = round(float(Ts[0]), 1), round(float(Ts[-1]), 1)
        note = table["notes"].get(gas.CAS, "Predicted from other gases alone, which is rough.")
    return Pair(
        **terms,
        origin="estimated",
        sources=tuple(table["sources"]),
        note=note,
        doubt=reaction_doubt(gas, solvent),
        T_range_K=T_range,
    )
