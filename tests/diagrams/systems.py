"""Mixtures whose diagrams are known in closed form, or are hard to draw."""

from pathlib import Path

import numpy as np

import rtpt_thermo as rt
from rtpt_thermo.measurements import read_measurements
from rtpt_thermo.phases._system import System
from validation.made_up.mixtures import document_of, liquid, model_of

VALIDATION = Path(__file__).parent.parent.parent / "validation"
MADE_UP = VALIDATION / "survey" / "made_up.json"


def published(*IDs):
    return rt.RTPT.from_IDs(IDs, parameters="killian2022")


def nrtl(taus, *, N=2, alpha=0.0, volatilities=(0.0, 0.0, 0.0)):
    """Equal-sized liquids with τij = τji = a + b/T. With α = 0, G^E/RT = Σ 2τ xi xj.

    ``volatilities`` are added to ln Psat.
    """
    liquids = [liquid(100.0) for _ in range(N)]
    for record, shift in zip(liquids, volatilities, strict=False):
        record["vapor_pressure"]["coefficients_ln_Pa"][0] += shift
    pairs = {
        pair: {"a_ij": a, "a_ji": a, "b_ij_K": b, "b_ji_K": b, "alpha": alpha}
        for pair, (a, b) in taus.items()
    }
    return System(model_of(document_of(liquids, pairs), 300.0, None)._mixture, "ideal")


def ln_activities(model, T, xs):
    activity = model if isinstance(model, rt.RTPT) else rt.RTPT._from_mixture(model.mixture)
    return np.log(xs) + activity.ln_gammas(T, xs)


def measured(name, *IDs):
    return read_measurements(VALIDATION / "data" / f"{name}.csv", components=IDs)
