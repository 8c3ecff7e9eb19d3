"""Association parameters from X^A or from free-hydroxyl absorbances."""

import dataclasses
import typing
import warnings
from collections.abc import Sequence
from concurrent.futures import Executor
from typing import Any, NamedTuple

import numpy as np

from rtpt_thermo._checks import finite, one_of
from rtpt_thermo._errors import InputError, ParameterError, RTPTWarning
from rtpt_thermo.measurements import MeasuredSet, Skipped
from rtpt_thermo.parameters._estimates import complete_component
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import (
    Association,
    Component,
    ContactValue,
    ParameterSet,
    kappa_key,
)
from rtpt_thermo.parameters._sets import Parameters
from rtpt_thermo.phases._system import System
from rtpt_thermo.regression._deviations import mean_errors, record_range, span_of
from rtpt_thermo.regression._free_sites import ENERGY_BOUNDS, FreeSitesProblem
from rtpt_thermo.regression._overlay import amended, over, pinned, sources_of, whole_of
from rtpt_thermo.regression._results import AssociationFit, SetReport
from rtpt_thermo.regression._screening import (
    SPECTROSCOPIC,
    Sets,
    nothing_to_fit,
    screened,
    within_curves,
    without,
)
from rtpt_thermo.regression._tasks import Progress, Tasks, intervals_of
from rtpt_thermo.regression.kinds._table import deviations

_LEAST_T_SPAN = 5.0  # K; over less, εN cannot be told from κ
_POOR_FIT = 0.1  # mean absolute error in X^A
_UNKNOWN_ALCOHOL = Association.model_construct(
    acceptor_sites=1, donor_sites=1, epsilon_chain_K=2500.0
)


class AssociationModel(NamedTuple):
    """The form of the association term that is to be fitted."""

    epsilon_chain: float | None
    cooperative: bool
    contact_value: str | None


def fit_association(
    sets: Sets,
    *,
    parameters: Parameters = "default",
    epsilon_chain: float | None = None,
    cooperative: bool = True,
    contact_value: str | None = None,
    keep_flagged: bool = False,
    bootstrap: int = 0,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> AssociationFit:
    """Fit κ, ε2 and εN of one associating component, in any solvents.

    X^A is fitted by least squares on its relative error (section 5.6.4), and free-hydroxyl
    absorbances by the two stages of section 4.5.4. No starting values are needed.

    Args:
        sets: "XA" and "absorbance" sets. Others are listed as skipped.
        parameters: The base, which gives the volumes, the solvents and the counts of sites.
            A component that it lacks gets one acceptor and one donor site.
        epsilon_chain: Holds εN/k at this value in K, as Table 6-3 does at 2500.
        cooperative: False makes ε2 equal εN, which is TPT-1.
        contact_value: "constant", "PC-SAFT" or "ESD"; by default that of the base.
        keep_flagged: Uses the points that carry a flag.
        bootstrap: The number of trials for 95 % intervals; the dissertation takes 1000.
        seed: Decides the trials' random draws.
        executor: Runs the trials. The result does not depend on it.
        progress: Is called as ``progress(task, done, total)``.

    Raises:
        InputError: The sets are of several associating components, or are too few.
        ConvergenceError: The fit, or over 2.5 % of the trials, did not converge.
    """
    tasks, base = Tasks(executor, progress, bootstrap, seed), over(parameters)
    kept, skipped = [], (given := screened(sets, keep_flagged=keep_flagged)).skipped
    for measured in given:
        other_kind = [measured.kind not in SPECTROSCOPIC] * len(measured)
        kept += without(measured, other_kind, "not X^A; see fit_parameters", skipped)
    groups = by_associating_component(kept, base)
    if len(groups) > 1:
        raise InputError(
            f"the sets are of {', '.join(group[0].names[0] for group in groups)}; give "
            "fit_association those of one, or use fit_parameters for all"
        )
    model = AssociationModel(epsilon_chain, cooperative, contact_value)
    fits = fit_associations(groups, base, model, tasks, skipped)[1]
    if not fits:
        raise nothing_to_fit("X^A values or absorbances", skipped)
    return dataclasses.replace(fits[0], skipped=tuple(skipped))


def by_associating_component(
    sets: Sequence[MeasuredSet], base: ParameterSet
) -> list[list[MeasuredSet]]:
    """The sets of each associating component, with that component first."""
    whole = whole_of(base)
    groups: dict[str, list[MeasuredSet]] = {}
    for measured in sets:
        known = {CAS: _known_association(whole, CAS) for CAS in measured.CASs}
        hosts = [CAS for CAS, own in known.items() if own is None or own.donor_sites > 0]
        if not hosts:
            raise InputError(
                f"{measured.label}: none of {', '.join(measured.names)} has a hydroxyl"
            )
        order = [hosts[0], *(CAS for CAS in measured.CASs if hosts[0] != CAS)]
        groups.setdefault(hosts[0], []).append(measured.reordered(order))
    return list(groups.values())


def _known_association(whole: ParameterSet, CAS: str) -> Association | None:
    try:
        return complete_component(whole, CAS).association
    except ParameterError:
        return None  # the fit supplies it; if it is a solvent's, ``Mixture`` raises this again


def fit_associations(
    groups: Sequence[Sequence[MeasuredSet]],
    base: ParameterSet,
    model: AssociationModel,
    tasks: Tasks,
    skipped: list[Skipped],
    later: Sequence[MeasuredSet] = (),
) -> tuple[ParameterSet, list[AssociationFit]]:
    """One fit for each group of ``by_associating_component`` that has points of use, and the
    set that holds them all. A record's range takes in the ``later`` sets, whose pairs are then
    fitted with it."""
    if model.contact_value is not None:
        one_of("contact_value", model.contact_value, typing.get_args(ContactValue))
    if model.epsilon_chain is not None:
        low, high = ENERGY_BOUNDS
        if not low <= finite("epsilon_chain", model.epsilon_chain) <= high:
            raise InputError(f"epsilon_chain is εN/k and must be from {low:g} to {high:g} K")
    problems = list(filter(None, (_problem(group, base, model, skipped) for group in groups)))
    solved = tasks.map("association", FreeSitesProblem.solve, problems)
    fits = [_result(problem, base, model, tasks) for problem in solved]
    components = {}
    for fit, problem in zip(fits, solved, strict=True):
        CAS = problem.sets[0].CASs[0]
        record = fit.parameters.components[CAS].association
        assert record is not None
        if record.doubt:
            warnings.warn(f"{fit.component}: {record.doubt}", RTPTWarning, stacklevel=3)
        T_range = record_range([*problem.sets, *(s for s in later if CAS in s.CASs)], record)
        components[CAS] = Component(association=record.model_copy(update={"T_range_K": T_range}))
    if not fits:
        return base, fits
    every = amended(base, components=components, contact_value=model.contact_value)
    whole = whole_of(every)
    mixtures = dict.fromkeys(measured.CASs for problem in solved for measured in problem.sets)
    return pinned(every, (Mixture(CASs, whole) for CASs in mixtures)), fits


def _with_association(
    base: ParameterSet, CAS: str, contact_value: str, fields: dict[str, Any]
) -> ParameterSet:
    known = _known_association(whole_of(base), CAS) or _UNKNOWN_ALCOHOL
    record = Association(
        acceptor_sites=known.acceptor_sites, donor_sites=known.donor_sites, **fields
    )
    components = {CAS: Component(association=record)}
    return amended(base, components=components, contact_value=contact_value)


def _problem(
    group: Sequence[MeasuredSet],
    base: ParameterSet,
    model: AssociationModel,
    skipped: list[Skipped],
) -> FreeSitesProblem | None:
    whole, CAS, name = whole_of(base), group[0].CASs[0], group[0].names[0]
    contact_value = str(model.contact_value or whole.contact_value)
    known = _known_association(whole, CAS) or _UNKNOWN_ALCOHOL
    epsilon_chain = float(model.epsilon_chain or known.epsilon_chain_K or 0.0)
    stand_in = {kappa_key(contact_value): 1.0, "epsilon_chain_K": epsilon_chain}
    provenance = {"sources": sources_of(group), "T_range_K": record_range(group)}
    start = _with_association(base, CAS, contact_value, stand_in | provenance)

    sets: list[MeasuredSet] = []
    mixtures: list[Mixture] = []
    for measured in group:
        mixture = Mixture(measured.CASs, start)
        for rest in without(measured, measured.xs[:, 0] == 0.0, f"there is no {name}", skipped):
            sets += within_curves(rest, mixture, skipped)
        mixtures += [mixture] * (len(sets) - len(mixtures))
    if not sets:
        return None
    T_span = np.ptp(np.concatenate([measured.T for measured in sets]))
    fit_chain = model.epsilon_chain is None and bool(T_span >= _LEAST_T_SPAN)
    unknowns = 1 + model.cooperative + fit_chain
    states = {(s.CASs, T, x) for s in sets for T, x in zip(s.T, s.xs[:, 0], strict=True)}
    if len(states) <= unknowns:
        raise InputError(
            f"{unknowns} association parameters of {name} need more than {unknowns} different "
            f"points, not {len(states)}"
        )
    return FreeSitesProblem(
        sets,
        mixtures,
        epsilon_chain=epsilon_chain,
        fit_chain=fit_chain,
        cooperative=model.cooperative,
    )


def _as_fractions(problem: FreeSitesProblem) -> list[MeasuredSet]:
    ends = np.cumsum([len(measured) for measured in problem.sets])
    fractions = np.split(problem.fractions(problem.attenuations), ends[:-1])
    return [
        dataclasses.replace(measured, kind="XA", values=values)
        for measured, values in zip(problem.sets, fractions, strict=True)
    ]


def _errors_of_base(measured: MeasuredSet, base: ParameterSet) -> dict[str, float]:
    try:
        mixture = Mixture(measured.CASs, base)
    except ParameterError:
        return {}  # the component is new to the base
    return mean_errors([deviations(measured, System(mixture))])


def _result(
    problem: FreeSitesProblem, base: ParameterSet, model: AssociationModel, tasks: Tasks
) -> AssociationFit:
    sets, first = _as_fractions(problem), problem.mixtures[0]
    CAS, name, contact_value = first.CASs[0], first.names[0], first.contact_value
    keys = (kappa_key(contact_value), "epsilon_dimer_K", "epsilon_chain_K")
    values = dict(zip(keys, problem.values(problem.best), strict=True))
    rows, remarks = tasks.bootstrap(name, problem)
    trials = [dict(zip(keys, problem.values(row), strict=True)) for row in rows]
    if model.epsilon_chain is None and not problem.fit_chain:
        remarks.append(
            f"{name}: εN/k is held at {values['epsilon_chain_K']:g} K, because the points span "
            f"less than {_LEAST_T_SPAN:g} K"
        )

    held = "" if problem.fit_chain else ", with epsilon_chain_K held"
    fields: dict[str, Any] = values | {
        "sources": sources_of(sets),
        "T_range_K": record_range(sets, _known_association(whole_of(base), CAS)),
        "note": f"Fitted to {len(problem.Ts)} infrared points at {span_of(problem.Ts)}{held}.",
        "intervals": intervals_of(trials),
    }
    fitted = _with_association(base, CAS, contact_value, fields)
    misses = [deviations(measured, System(Mixture(measured.CASs, fitted))) for measured in sets]
    errors = mean_errors(misses)
    fields |= {"fitted_errors": errors, "doubt": _doubt(values, errors["XA"])}
    fitted = _with_association(base, CAS, contact_value, fields)
    mixtures = [Mixture(CASs, fitted) for CASs in dict.fromkeys(s.CASs for s in sets)]

    attenuations: dict[str, dict[float, float]] = {}
    for isotherm, attenuation in zip(problem.isotherms, problem.attenuations, strict=True):
        attenuations.setdefault(isotherm.solvent, {})[isotherm.T] = attenuation
    return AssociationFit(
        parameters=pinned(fitted, mixtures),
        reports=tuple(
            SetReport(measured, 1.0, _errors_of_base(measured, base), mean_errors([missed]))
            for measured, missed in zip(sets, misses, strict=True)
        ),
        skipped=(),
        remarks=tuple(remarks),
        component=name,
        values=values,
        intervals=fields["intervals"],
        attenuations=attenuations,
        _mixture=mixtures[0],
        _trials=tuple(trials),
    )


def _doubt(values: dict[str, float], error: float) -> str:
    if error > _POOR_FIT:
        return f"The fit misses X^A by {error:.2f} on average; check the data and their columns."
    low, high = ENERGY_BOUNDS
    for key in ("epsilon_dimer_K", "epsilon_chain_K"):
        if not 2.0 * low < values[key] < 0.999 * high:
            return f"{key} ran to its bound, so the data do not determine it; hold epsilon_chain."
    return ""
