"""One form of the model fitted and judged, and the peers judged on the same sets."""

import functools
import itertools
import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rtpt_thermo import RTPT, ConvergenceError
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import ParameterSet, pair_key
from rtpt_thermo.parameters._sets import Parameters
from validation.default_set import cross_validation
from validation.default_set.build import Evidence, fit_everything, parameter_set
from validation.default_set.observations import Scores
from validation.default_set.priors import Form
from validation.default_set.selection import pair_of
from validation.scoring.errors import score
from validation.scoring.models import Model, rtpt_model

FORMS = (
    Form(),
    Form("no cooperativity (TPT-1)", cooperative=False),
    Form("no separate scale on Δ2", without=("dimer", "dimer_h")),
    Form("no tempering", tempering=1.0),
    Form("combinatorial exponent 1/2", exponent=0.5),
    Form("combinatorial exponent 1", exponent=1.0),
)
# The errors of each set, by its place in ``Evidence.judged``; a set without a figure is absent.
Errors = dict[int, dict[str, float]]
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Study:
    """A parameter set with its errors."""

    form: Form
    parameters: ParameterSet
    fitted: Errors
    paper_out: Errors
    pair_out: Errors
    pair_out_by_family: Errors  # without Dortmund's opinion
    ternary: Errors


evidence_of = functools.cache(Evidence)


def judge(
    evidence: Evidence,
    sets: Sequence[MeasuredSet],
    model_of: Callable[[Mixture], Model | None],
    parameters: ParameterSet,
) -> Errors:
    """The errors of a model on the sets that it has parameters for."""
    scores: Scores = {}
    for points in sets:
        mixture = Mixture(points.CASs, parameters)
        if model := model_of(mixture):
            try:
                scores[points] = score(model, points, mixture)
            except ConvergenceError as error:
                _log.warning("%s is not scored: %s", points.label, error)
    return _numbered(evidence, scores)


def _numbered(evidence: Evidence, scores: Scores) -> Errors:
    return {k: scores[points] for k, points in enumerate(evidence.judged) if scores.get(points)}


def study(folder: Path, form: Form) -> Study:
    """Fit one form to the folder's binaries, cross-validate it, and predict the ternaries."""
    evidence = evidence_of(folder)
    fit, unknowns = fit_everything(evidence, form)
    parameters = parameter_set(evidence, fit, unknowns)
    pair_out, by_family = cross_validation.pairs_left_out(evidence, fit, unknowns)
    return Study(
        form,
        parameters,
        fitted=judge(evidence, evidence.binaries, rtpt_model, parameters),
        paper_out=_numbered(evidence, cross_validation.papers_left_out(evidence, fit, unknowns)),
        pair_out=_numbered(evidence, pair_out),
        pair_out_by_family=_numbered(evidence, by_family),
        ternary=judge(evidence, evidence.ternaries, rtpt_model, parameters),
    )


def _means(errors: Errors, places: Sequence[int]) -> dict[str, float]:
    found = [errors[k] for k in places if k in errors]
    names = dict.fromkeys(itertools.chain.from_iterable(found))
    return {n: float(f"{np.mean([e[n] for e in found if n in e]):.3g}") for n in names}


def with_errors(evidence: Evidence, result: Study) -> ParameterSet:
    """The set with each fitted record's errors, as means over its sets."""
    pairs, components = dict(result.parameters.pairs), dict(result.parameters.components)
    for data in evidence.observations:
        places = [k for k, points in enumerate(evidence.binaries) if pair_of(points) == data.pair]
        key = pair_key(*data.mixture.CASs)
        errors = {
            "fitted_errors": _means(result.fitted, places),
            "left_out_errors": _means(result.paper_out, places),
        }
        pairs[key] = pairs[key].model_copy(update=errors)
    for points in evidence.infrared:
        alcohol = components[points.CASs[0]]
        assert alcohol.association is not None
        errors = {"fitted_errors": {"XA": round(free_hydroxyl_error(points, result.parameters), 4)}}
        association = alcohol.association.model_copy(update=errors)
        components[points.CASs[0]] = alcohol.model_copy(update={"association": association})
    return result.parameters.model_copy(update={"pairs": pairs, "components": components})


def free_hydroxyl_error(points: MeasuredSet, parameters: Parameters) -> float:
    """The mean absolute error in X^A."""
    model = RTPT._from_mixture(Mixture(points.CASs, parameters))
    found = [
        model.to_T_xs(T, xs).speciation().XA[0] for T, xs in zip(points.T, points.xs, strict=True)
    ]
    return float(np.abs(found - points.values).mean())
