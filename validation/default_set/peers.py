"""The errors of both UNIFACs on every set of the data, as a user of ``thermo`` would get them."""

import functools
import logging
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import numpy as np
from chemicals import Pc, Tb, Tc, omega
from chemicals.identifiers import search_chemical
from thermo import VaporPressure

from rtpt_thermo import ConvergenceError
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.prediction._unifac import TABLES, groups_of, unifac_of
from validation.default_set.data import load, saved
from validation.scoring.errors import liquid_errors
from validation.scoring.models import Model

PEERS = tuple(TABLES)
Errors = dict[str, dict[str, float]]

_log = logging.getLogger(__name__)


def peer_errors(work: Path, executor: Executor | None = None) -> Errors:
    """For each set's label, the mean absolute error of each of ``PEERS`` that answers.

    It is over all of the set's points: in percent of the bubble pressure, J/mol, ln γ∞, or the
    mole fractions of both liquids.
    """

    def compute() -> Errors:
        by_mixture = defaultdict(list)
        for points in load(work).sets:
            by_mixture[points.CASs].append(points)
        found = (executor.map if executor else map)(mixture_errors, by_mixture.values())
        return {label: errors for part in found for label, errors in part.items()}

    return saved(work / "peers.pickle", compute)


def mixture_errors(sets: Sequence[MeasuredSet]) -> Errors:
    """``peer_errors`` for sets that have the same components in the same order."""
    groups = [groups_of(CAS, _smiles(CAS)) for CAS in sets[0].CASs]
    models = {name: model for name in PEERS if (model := unifac_of(name, groups))}
    errors: Errors = {points.label: {} for points in sets}
    for points in sets:
        for name, model in models.items():
            try:
                error = _mean_error(model, points)
            except ConvergenceError as failure:
                _log.warning("%s has no answer for %s: %s", name, points.label, failure)
                continue
            if np.isfinite(error):
                errors[points.label][name] = error
    return errors


def _mean_error(model: Model, points: MeasuredSet) -> float:
    """The vapor is ideal. The error is NaN if ``thermo`` lacks a vapor pressure."""
    if points.kind != "VLE":
        (errors,) = liquid_errors(model, points).values()
        return float(np.abs(errors).mean())
    curves = [vapor_pressure(CAS) for CAS in points.CASs]
    Psats = np.array([[curve(T) for curve in curves] for T in points.T.tolist()], float)
    Ps = (points.xs * np.exp(model.ln_gammas(points.T, points.xs)) * Psats).sum(axis=1)
    return float(100.0 * np.abs(Ps / points.P - 1.0).mean())


@functools.cache
def vapor_pressure(CAS: str) -> Any:
    """The curve of ``ChemicalConstantsPackage.from_IDs``, without its other properties."""
    return VaporPressure(Tb=Tb(CAS), Tc=Tc(CAS), Pc=Pc(CAS), omega=omega(CAS), CASRN=CAS)


@functools.cache
def _smiles(CAS: str) -> str:
    return str(search_chemical(CAS).smiles)
