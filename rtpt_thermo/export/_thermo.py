"""``thermo``'s table of interaction parameters: τ = a + b/T + e ln T + f T, and a constant α."""

import json
from typing import Any

from rtpt_thermo.export._export import Refit
from rtpt_thermo.export._residual import TAU_TERMS, Form
from rtpt_thermo.export._text import heading
from rtpt_thermo.parameters._records import pair_key

FORM = Form("baef")
_TAU_KEYS = [f"{term}ij" for term in TAU_TERMS]
_HENRY_KEYS = "ABCD"  # as in thermo's own tables


def to_text(fitted: Refit) -> str:
    """JSON for ``InteractionParameterDB.load_json``."""
    CASs, names = fitted.mixture.CASs, fitted.mixture.names
    metadata: dict[str, Any] = {
        "symmetric": False,
        "source": "rtpt-thermo",
        "type": "NRTL",
        "components": 2,
        "T dependent": True,
        "P dependent": False,
        "necessary keys": [*_TAU_KEYS, "alphaij"],
        # thermo fills a matrix's diagonal from these.
        "missing": dict.fromkeys(_TAU_KEYS, 0.0) | {"alphaij": 0.3},
        "tau": "aij + bij/T + eij*ln(T) + fij*T",
        "T range": fitted.T_range,
        "comment": heading(fitted),
    }
    data: dict[str, dict[str, Any]] = {
        pair_key(CASs[i], CASs[j]): {
            "name": f"{names[i]}/{names[j]}",
            **dict(zip(_TAU_KEYS, residual.tau_ij, strict=True)),
            "alphaij": residual.c,
        }
        for i, j, residual in fitted.directions()
    }
    if fitted.henry:
        _add_henry_constants(fitted, metadata, data)
    return json.dumps({"metadata": metadata, "data": data}, indent=1, allow_nan=False) + "\n"


def _add_henry_constants(
    fitted: Refit, metadata: dict[str, Any], data: dict[str, dict[str, Any]]
) -> None:
    CASs = fitted.mixture.CASs
    metadata["missing"] |= dict.fromkeys(_HENRY_KEYS, 0.0)
    metadata["ln(H/Pa)"] = "A + B/T + C*ln(T) + D*T"
    metadata["henry components"] = [CASs[i] for i in fitted.gases]
    for gas, solvent, ln_H in fitted.henry:
        data[pair_key(CASs[gas], CASs[solvent])] |= dict(zip(_HENRY_KEYS, ln_H, strict=True))
