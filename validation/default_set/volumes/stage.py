"""The stage that fits excess volumes and compressibilities, and what it gives the library."""

import dataclasses
from collections import defaultdict
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.parameters._library import library_text
from rtpt_thermo.parameters._records import Component, Compressibility, ExcessVolume, pair_key
from rtpt_thermo.prediction._volumes import FILE_NAME, VolumeModel, features_of, features_text
from rtpt_thermo.regression._redlich_kister import Estimate, record_of
from validation.default_set import inputs
from validation.default_set.data import FOLDERS, Pair, saved
from validation.default_set.volumes import compressibility, excess
from validation.default_set.volumes.measured import Volumes, read_isotherms, read_volumes

_ONE_SIGMA = 68.3  # percent
_PEAK = 1.35  # a parabola's top over its mean at x = 0.1, 0.2 ... 0.9


class FittedVolumes(NamedTuple):
    """The records, the predictor, and the errors on what was fitted and on what was left out.

    Errors of V^E are in cm³/mol, one for each set; those of κ are in percent.
    """

    excess_volumes: dict[str, ExcessVolume]
    compressibilities: dict[str, Compressibility]
    model: VolumeModel
    fitted: list[excess.Score]
    left_out: list[excess.Score]
    kappa_errors: dict[str, Floats]


def fit_volumes(
    work: Path, executor: Executor | None = None, folders: Sequence[Path] = FOLDERS
) -> FittedVolumes:
    """Fit all, in under a minute on one core; so the ``executor`` is not needed."""
    return saved(work / "volumes.pickle", lambda: _fit(inputs.pure_liquids(work), folders))


def with_compressibilities(work: Path, components: Mapping[str, Component]) -> dict[str, Component]:
    """The library's components, each liquid with its fitted or estimated compressibility."""
    records = fit_volumes(work).compressibilities
    return {
        CAS: component.updated(Component(compressibility=records.get(CAS)))
        if component.family != "gas"
        else component
        for CAS, component in components.items()
    }


def volume_files(work: Path) -> dict[str, str]:
    """The text of the library's two files on volumes, by name."""
    fit = fit_volumes(work)
    return {"excess_volumes.json": library_text(fit.excess_volumes), FILE_NAME: fit.model.text()}


def _fit(liquids: Mapping[str, Component], folders: Sequence[Path]) -> FittedVolumes:
    kappas = compressibility.measured_kappas(liquids, read_isotherms(folders))
    factors = compressibility.correlation(liquids, kappas)
    features = {CAS: features_text(features_of(CAS, liquid)) for CAS, liquid in liquids.items()}
    empty = np.zeros(0)
    untrained = VolumeModel(features, [], empty.astype(int), empty, empty, factors, empty)

    sets = [points for points in read_volumes(folders) if liquids.keys() >= set(points.CASs)]
    left_out, studies = excess.cross_validation(untrained, sets), excess.studies_of(sets)
    new = [[s for s in left_out if s.case == case] for case in (excess.NEW_PAIR, excess.NEW_LIQUID)]
    spreads = [np.percentile([s.error / s.doubt for s in case], _ONE_SIGMA) for case in new]
    estimated = compressibility.left_out_liquids(liquids, kappas)
    errors = [*([s.error for s in case] for case in new), estimated.tolist()]
    model = dataclasses.replace(
        excess.trained(untrained, studies),
        spreads=np.round(_PEAK * np.array(spreads), 3),
        left_out_errors=np.array([float(f"{np.median(each):.2g}") for each in errors]),
    )

    fits = excess.fitted(model, studies)
    coefficients = {pair: fit.coefficients for pair, fit in fits.items()}
    fitted = excess.scored("fitted", [s for s in sets if len(s.CASs) == 2], model, coefficients)
    own = {c: compressibility.fitted_record(liquids[c], k, factors) for c, k in kappas.items()}
    by_paper = (compressibility.left_out_papers(liquids[c], k, factors) for c, k in kappas.items())
    kappa_errors = {
        "fitted": np.array([r.fitted_errors["compressibility_percent"] for r in own.values()]),
        "paper": np.concatenate(list(by_paper)),
        "liquid": estimated,
    }
    return FittedVolumes(
        _records(fits, sets, [*fitted, *left_out]),
        {CAS: own.get(CAS) or model.compressibility(liquid) for CAS, liquid in liquids.items()},
        model,
        fitted,
        left_out,
        kappa_errors,
    )


def _records(
    fits: Mapping[Pair, Estimate], sets: Sequence[Volumes], scores: Sequence[excess.Score]
) -> dict[str, ExcessVolume]:
    measured, errors = defaultdict(list), defaultdict(list)
    for points in sets:
        measured[points.CASs].append(points)
    for score in scores:
        errors[score.case, score.CASs].append(score.error)

    def mean(errors: list[float]) -> dict[str, float]:
        return {"VE_cm3_mol": float(f"{np.mean(errors):.2g}")} if errors else {}

    return {
        pair_key(*pair): record_of(
            fit,
            np.concatenate([points.Ts for points in measured[pair]]),
            sources=tuple(dict.fromkeys(points.paper for points in measured[pair])),
            fitted_errors=mean(errors["fitted", pair]),
            left_out_errors=mean(errors[excess.KNOWN, pair]),
        )
        for pair, fit in fits.items()
    }
