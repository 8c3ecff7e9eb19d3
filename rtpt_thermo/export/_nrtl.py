"""Plain NRTL, for simulators that have no association term."""

import dataclasses
import warnings
from collections.abc import Callable, Iterable, Sequence

from rtpt_thermo._arrays import Floats
from rtpt_thermo._checks import one_of
from rtpt_thermo._errors import InputError, RTPTWarning
from rtpt_thermo.export import _aspen, _chemsep, _dwsim, _thermo
from rtpt_thermo.export._acids import acid_cautions
from rtpt_thermo.export._export import (
    T_RANGE,
    Export,
    Refit,
    load_source,
    refit,
    temperature_grid,
    without_residual,
)
from rtpt_thermo.export._residual import Form
from rtpt_thermo.parameters._estimates import ANY_TEMPERATURE
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import Association, ParameterSet
from rtpt_thermo.parameters._sets import Parameters

TARGETS: dict[str, tuple[Form, Callable[[Refit], str]]] = {
    "aspen": (_aspen.FORM, _aspen.to_text),
    "dwsim": (_dwsim.FORM, _dwsim.to_text),
    "chemsep": (_chemsep.FORM, _chemsep.to_text),
    "thermo": (_thermo.FORM, _thermo.to_text),
}
_WITH_ETA, _WITH_HENRY = ("aspen",), ("aspen", "thermo")


def to_nrtl(
    IDs: Iterable[str],
    target: str,
    *,
    T_range: Sequence[float] = T_RANGE,
    parameters: Parameters = "default",
    strict: bool = False,
) -> Export:
    """Plain NRTL for every pair, as a file for "aspen", "dwsim", "chemsep" or "thermo".

    Each pair is fitted, in the target's form of τ(T), to ln γ and H^E over ``T_range`` in K. It
    keeps its azeotropes and its liquid split or the lack of one; an ``RTPTWarning`` says if the
    form cannot. A gas gets Henry constants and an acid η; another warning says if the file has no
    place for them. ``parameters`` and ``strict`` are as in ``RTPT.from_IDs``.

    >>> IDs = ["ethanol", "cyclohexane"]
    >>> export = to_nrtl(IDs, "aspen", T_range=(300, 360), parameters="killian2022")
    >>> export.losses[0].phase_behavior_kept
    True
    """
    form, to_text = TARGETS[one_of("the target", target, TARGETS)]
    Ts = temperature_grid(T_range)
    mixture = load_source(IDs, parameters, Ts, strict)
    if mixture.N < 2:
        raise InputError("NRTL parameters belong to pairs: give two components or more")
    fitted = refit(mixture, _ideal_solution(mixture), Ts, lambda _: (form, None), by_henry=True)
    fitted = dataclasses.replace(fitted, cautions=_cautions(fitted, target, Ts))
    return Export(target, to_text(fitted), _refit=fitted)


def _cautions(fitted: Refit, target: str, Ts: Floats) -> tuple[str, ...]:
    """What becomes of acids and gases. A warning names what the file has no place for."""
    mixture, has_eta = fitted.mixture, target in _WITH_ETA
    cautions = acid_cautions(mixture, Ts, has_eta=has_eta)
    missing = [f"the dimers of {c.name}" for c in mixture.compounds if c.dimer and not has_eta]
    if gases := ", ".join(mixture.names[i] for i in fitted.gases):
        cautions.append(f"For {gases}, NRTL is ideal and Henry's law holds: no gas can condense.")
        if target not in _WITH_HENRY:
            cautions.append("Henry's constants are NOT IN THIS FILE's data: enter those above.")
            missing.append(f"the Henry constants of {gases}")
    if missing:
        message = f"the {target} file has no place for {' or '.join(missing)}; its comments say "
        warnings.warn(message + "what to enter in the simulator", RTPTWarning, stacklevel=3)
    return tuple(cautions)


def _ideal_solution(mixture: Mixture) -> ParameterSet:
    """The same pure liquids and vapor, without any term of G^E."""
    no_sites = Association(
        acceptor_sites=0, donor_sites=0, sources=("NRTL",), T_range_K=ANY_TEMPERATURE
    )
    records = mixture.records()
    components = {
        compound.CAS: compound.record().model_copy(update={"association": no_sites})
        for compound in mixture.compounds
    }
    return records.model_copy(
        update={
            "contact_value": "constant",
            "combinatorial_exponent": 0.0,
            "components": components,
            "pairs": {key: without_residual(pair) for key, pair in records.pairs.items()},
        }
    )
