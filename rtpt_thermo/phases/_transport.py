"""A phase's viscosity, conductivity and surface tension, by ``thermo``'s mixing rules."""

import math
from collections.abc import Collection
from typing import Any

from chemicals.utils import normalize

from rtpt_thermo._errors import ParameterError


def transport_property(phase: Any, rule_name: str, left_out: Collection[int] = ()) -> float:
    """What this mixing rule of ``correlations`` gives for the components present, less some."""
    rule = getattr(phase.correlations, rule_name)
    present = [i for i, z in enumerate(phase.zs) if z > 0.0 and i not in left_out]
    pures = [rule.pure_objs()[i] for i in present]
    T, P, zs, ws = phase.T, phase.P, phase.zs, phase.ws()
    if len(present) == 1:
        value = rule.calculate_pures_corrected(T, P, fallback=True, objs=pures)[0]
    else:
        value = None if left_out else rule.mixture_property(T, P, zs, ws)
    if value is None and 1 < len(present) < len(zs):  # an absent component may lack data
        rule = _among(rule, present)
        value = rule.mixture_property(T, P, *(normalize([f[i] for i in present]) for f in (zs, ws)))
    if value is None or not 0.0 <= value < math.inf:
        names = " + ".join(phase.constants.names[i] for i in present)
        raise ParameterError(
            f"thermo has no {rule.name} of {names} at {T:g} K; add a correlation or choose "
            f"another method in correlations.{rule_name}"
        )
    return float(value)


def _among(rule: Any, present: list[int]) -> Any:
    """The same mixing rule for some of its components."""
    lists = {
        name: getattr(rule, name) for name in ("CASs", *rule.pure_references, *rule.custom_args)
    }
    smaller = type(rule)(
        correct_pressure_pure=rule.correct_pressure_pure,
        **{name: [values[i] for i in present] for name, values in lists.items() if values},
    )
    # Unless a method was chosen, the best may be one that only these components have.
    usual = next(method for method in rule.ranked_methods if method in rule.all_methods)
    if rule.method != usual and rule.method in smaller.all_methods:
        smaller.method = rule.method
    return smaller
