"""What each UNIFAC says of a binary, as coefficients of the series in ``_excess_curves``."""

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.prediction._excess_curves import (
    NODES,
    SHAPE,
    T_CENTER,
    ln_gamma_terms,
    temperature_terms,
)
from rtpt_thermo.prediction._unifac import TABLES, Groups, unifac_of

TEACHERS = tuple(TABLES)
_TEMPERATURES = np.array([285.0, T_CENTER, 375.0])
# Far from its data a table can give absurd values, above all in T. Each row is held to this norm.
_LARGEST = np.array([[40.0], [6.0], [20.0]])
_TS, _X1S = np.repeat(_TEMPERATURES, len(NODES)), np.tile(NODES, len(_TEMPERATURES))
_OVER_T = np.linalg.inv(temperature_terms(_TEMPERATURES))
_OVER_X = np.linalg.pinv(ln_gamma_terms(NODES).reshape(-1, SHAPE[1])).T


def lessons(first: Groups, second: Groups) -> tuple[Floats, Floats]:
    """Each teacher's coefficients, (2, 3, 8), and 1 or 0 for whether it answers, (2,)."""
    coefficients, answers = np.zeros((len(TEACHERS), *SHAPE)), np.zeros(len(TEACHERS))
    for k, name in enumerate(TEACHERS):
        if model := unifac_of(name, [first, second]):
            ln_gammas = model.ln_gammas(_TS, np.column_stack([_X1S, 1.0 - _X1S]))
            coefficients[k] = _OVER_T @ ln_gammas.reshape(len(_TEMPERATURES), -1) @ _OVER_X
            answers[k] = 1.0
    norms = np.linalg.norm(coefficients, axis=2, keepdims=True)
    return coefficients * _LARGEST / np.maximum(norms, _LARGEST), answers
