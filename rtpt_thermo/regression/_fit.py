"""One call from any measurements to a parameter set."""

import math
from collections.abc import Collection, Mapping, Sequence
from concurrent.futures import Executor

from rtpt_thermo._checks import finite, near_match, one_of
from rtpt_thermo._errors import InputError
from rtpt_thermo.measurements import MeasuredSet, Skipped
from rtpt_thermo.measurements._set import VOLUME_KINDS
from rtpt_thermo.parameters._estimates import needs_only_sites
from rtpt_thermo.parameters._gas_records import gas_component
from rtpt_thermo.parameters._library import component_of
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import Association, Component, ParameterSet
from rtpt_thermo.parameters._sets import Parameters
from rtpt_thermo.phases._virial import VAPOR, VAPOR_MODELS
from rtpt_thermo.regression._association import (
    AssociationModel,
    by_associating_component,
    fit_associations,
)
from rtpt_thermo.regression._deviations import record_range
from rtpt_thermo.regression._group import PairOptions
from rtpt_thermo.regression._overlay import amended, over, sources_of, whole_of
from rtpt_thermo.regression._pairs import fit_pairs
from rtpt_thermo.regression._prior import NamedPairs, kept_pairs, named_pairs, pairs_in
from rtpt_thermo.regression._results import Fit
from rtpt_thermo.regression._screening import (
    SPECTROSCOPIC,
    Sets,
    for_pairs,
    nothing_to_fit,
    screened,
)
from rtpt_thermo.regression._tasks import Progress, Tasks
from rtpt_thermo.regression._unknowns import checked_terms
from rtpt_thermo.regression._volumes import fit_volumes

_WEIGHED = ("VLE", "LLE", "HE", "gamma_inf", "partial_P", "henry", *VOLUME_KINDS, "y")


def fit_parameters(
    sets: Sets,
    *,
    parameters: Parameters = "default",
    terms: Collection[str] | None = None,
    weights: Mapping[str, float] | None = None,
    vapor: str = VAPOR,
    allow_split: bool = False,
    hold: NamedPairs = (),
    free: NamedPairs = (),
    epsilon_chain: float | None = None,
    cooperative: bool = True,
    contact_value: str | None = None,
    keep_flagged: bool = False,
    bootstrap: int = 0,
    seed: int = 0,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Fit:
    """Fit all that the sets tell: association from X^A and absorbances, V^E from densities and
    excess volumes, and then every pair of the VLE, LLE, H^E, γ∞ and gas solubility sets. No
    starting values are needed.

    Args:
        sets: Measured sets of any kinds and mixtures.
        parameters: The base. A fit starts from it, and stays near it where the data say nothing.
        terms: Which to fit of "a", "b", "e" (τ = a + b/T + e ln T), "alpha", "scale_a", "scale_b"
            (a factor exp(scale_a + scale_b/T) on cross association), "dimer_a" and "dimer_b"
            (a further one on its Δ2). By default, those that lower the Bayesian information
            criterion.
        weights: Factors on the weight of a kind ("VLE", "LLE", "HE", "gamma_inf", "partial_P",
            "henry", "density", "VE"), of vapor compositions ("y"), or of one set, by its label. A
            set of weight 0 is left out of the fit, and its errors are reported.
        vapor: "hayden-oconnell" or "ideal".
        allow_split: Lets a binary form two liquids although no LLE is given for it.
        hold: Pairs of names that keep the base's record.
        free: Pairs of names that follow the sets alone, whatever the base knows of them.
        epsilon_chain, cooperative, contact_value: As in ``fit_association``.
        keep_flagged: Uses the points that carry a flag.
        bootstrap: The number of trials for 95 % intervals.
        seed: Decides the trials' random draws.
        executor: Runs independent fits and trials. The result does not depend on it.
        progress: Is called as ``progress(task, done, total)``.

    Raises:
        InputError: No point can be used, or an argument is wrong.
        ConvergenceError: A fit, or over 2.5 % of its trials, did not converge.

    >>> from rtpt_thermo.measurements import MeasuredSet
    >>> made_up = MeasuredSet(
    ...     kind="gamma_inf", CASs=["hexane", "ethanol"], T=300.0, xs=[0.0, 1.0], values=[11, 45]
    ... )
    >>> fit = fit_parameters(made_up, parameters="killian2022")
    >>> fit.pairs[0].terms
    ('a',)
    >>> round(fit.reports[0].after["ln_gamma_inf"], 2)
    0.01
    """
    tasks, original = Tasks(executor, progress, bootstrap, seed), over(parameters)
    given = screened(sets, keep_flagged=keep_flagged)
    skipped = given.skipped
    infrared = [measured for measured in given if measured.kind in SPECTROSCOPIC]
    others = [measured for measured in given if measured.kind not in SPECTROSCOPIC]
    factors = _checked_weights(weights, others, skipped)
    options = PairOptions(
        checked_terms(terms), one_of("vapor", vapor, VAPOR_MODELS), factors["y"], allow_split
    )
    model = AssociationModel(epsilon_chain, cooperative, contact_value)
    if not infrared and model != (None, True, None):
        raise InputError("epsilon_chain, TPT-1 and contact_value need X^A or absorbances to fit")

    groups = by_associating_component(infrared, original)
    base, associations = fit_associations(groups, original, model, tasks, skipped, others)
    remarks = [remark for fit in associations for remark in fit.remarks]
    base = _with_new_compounds(base, others, remarks)
    whole = whole_of(base)
    usable = _usable(others, whole, skipped, remarks)
    held, freed = named_pairs("hold", hold, others, whole), named_pairs("free", free, others, whole)
    if held & freed:
        raise InputError("a pair cannot be both held and freed")
    # A label that is also a kind's name must not bring the factor in twice.
    by_label = {
        s.label: math.prod(factors.get(k, 1.0) for k in {s.kind, s.label})
        * bool(pairs_in(s) - held)
        for s in usable
    }
    options = options._replace(held=frozenset(held), freed=frozenset(freed))
    volumetric = [measured for measured in usable if measured.kind in VOLUME_KINDS]
    volumes = fit_volumes(volumetric, by_label, base, options, tasks, skipped)
    base, usable = volumes.parameters, [s for s in usable if s.kind not in VOLUME_KINDS]
    if not (associations or volumes.pairs or any(by_label[s.label] for s in usable)):
        wanted = "points with a weight above 0" + " and a pair that is not held" * bool(held)
        wanted = "points of a mixture whose V^E may move" if any(by_label.values()) else wanted
        raise nothing_to_fit(wanted if by_label else "points", skipped)
    kept = kept_pairs([s for s in usable if by_label[s.label]], whole, held, freed)
    remarks += [
        f"{' + '.join(Mixture(pair, whole).names)} is kept as the base fitted it, since no set is "
        "of that binary (--free, or free=, lets it move)"
        for pair in sorted(map(sorted, kept))
    ]
    options = options._replace(held=frozenset(held | kept))
    fitted = fit_pairs(usable, by_label, original, base, options, tasks)
    return Fit(
        parameters=fitted.parameters,
        reports=(
            *(r for part in associations for r in part.reports),
            *fitted.reports,
            *volumes.reports,
        ),
        skipped=tuple(skipped),
        remarks=(*remarks, *fitted.remarks, *volumes.remarks),
        associations=tuple(associations),
        pairs=tuple(fitted.pairs),
        vapor=vapor,
        excess_volumes=tuple(volumes.pairs),
    )


def _checked_weights(
    weights: Mapping[str, float] | None, sets: Sequence[MeasuredSet], skipped: list[Skipped]
) -> dict[str, float]:
    if not isinstance(weights, Mapping | None):
        raise InputError(f"weights must be a dict such as {{'HE': 2.0}}, not {weights!r}")
    factors = dict.fromkeys(_WEIGHED, 1.0)
    labels = [measured.label for measured in sets]
    kinds = {kind.lower(): kind for kind in _WEIGHED}
    for key, weight in (weights or {}).items():
        name = key if key in labels else kinds.get(str(key).lower())
        if name is None and f"set {key}" not in (where for where, _ in skipped):
            raise InputError(
                f"a weight is for {', '.join(_WEIGHED)} or the label of a set of these kinds, "
                f"not for {key!r}{near_match(str(key), labels)}"
            )
        if finite(f"the weight of {key}", weight) < 0.0:
            raise InputError(f"the weight of {key} must not be negative")
        factors[name or key] = float(weight)
    return factors


def _with_new_compounds(
    base: ParameterSet, sets: Sequence[MeasuredSet], remarks: list[str]
) -> ParameterSet:
    """``base``, with a record without sites for each liquid or gas that it cannot describe."""
    whole, records = whole_of(base), {}
    for CAS, name in {c: n for s in sets for c, n in zip(s.CASs, s.names, strict=True)}.items():
        is_new = whole.library and not component_of(whole, CAS).association
        if is_new and (gas := gas_component(CAS)):
            remarks.append(f"{name} is a gas that is new to the base; its liquid is thermo's")
            records[CAS] = gas.updated(component_of(whole, CAS))
        elif needs_only_sites(whole, CAS):
            own = [measured for measured in sets if CAS in measured.CASs]
            note = "has no bonding sites, so the terms of its pairs carry all of G^E"
            remarks.append(f"{name} is new to the base; it {note}")
            inert = Association(
                acceptor_sites=0,
                donor_sites=0,
                sources=sources_of(own),
                T_range_K=record_range(own),
                note=f"It {note}.",
            )
            records[CAS] = Component(association=inert)
    return amended(base, components=records) if records else base


def _usable(
    sets: Sequence[MeasuredSet], whole: ParameterSet, skipped: list[Skipped], remarks: list[str]
) -> list[MeasuredSet]:
    """The points that tell something of a pair, with one order of components for each mixture."""
    mixtures: dict[frozenset[str], Mixture] = {}
    usable = []
    for measured in sets:
        if (key := frozenset(measured.CASs)) not in mixtures:
            mixtures[key] = Mixture(measured.CASs, whole)
        mixture = mixtures[key]
        ordered = measured if measured.CASs == mixture.CASs else measured.reordered(mixture.CASs)
        usable += for_pairs(ordered, mixture, skipped, remarks)
    return usable
