"""Sets pooled by mixture, and their errors and ranges as a record states them."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.measurements._set import ARRAYS
from rtpt_thermo.parameters._estimates import ANY_TEMPERATURE
from rtpt_thermo.parameters._fields import Ranged

Deviations: TypeAlias = dict[str, Floats]

_RANGE_MARGIN = 10.0  # K


def pooled(sets: Iterable[MeasuredSet]) -> dict[tuple[tuple[str, ...], str], list[MeasuredSet]]:
    """The sets by their components and kind."""
    pools: dict[tuple[tuple[str, ...], str], list[MeasuredSet]] = {}
    for measured in sets:
        pools.setdefault((measured.CASs, measured.kind), []).append(measured)
    return pools


def joined(sets: Sequence[MeasuredSet]) -> MeasuredSet:
    """Sets of one kind and mixture as one, since a calculation's overhead is by the call."""
    first = sets[0]
    if len(sets) == 1:
        return first
    arrays: dict[str, Any] = {
        key: np.concatenate([getattr(s, key) for s in sets]) for key in ARRAYS
    }
    return MeasuredSet(kind=first.kind, CASs=first.CASs, names=first.names, **arrays)


def mean_errors(sets: Iterable[Deviations]) -> dict[str, float]:
    """Mean absolute errors over the ``deviations`` of some sets."""
    parts_of: dict[str, list[Floats]] = {}
    for missed in sets:
        for name, values in missed.items():
            parts_of.setdefault(name, []).append(values[~np.isnan(values)])
    every = {name: np.concatenate(parts) for name, parts in parts_of.items()}
    return {name: float(np.abs(values).mean()) for name, values in every.items() if len(values)}


def span_of(Ts: Floats) -> str:
    """The temperatures of some points, for a record's note."""
    return "-".join(dict.fromkeys(f"{T:g}" for T in (Ts.min(), Ts.max()))) + " K"


def record_range(sets: Sequence[MeasuredSet], base: Ranged | None = None) -> tuple[float, float]:
    """The temperatures over which a record fitted to these sets is taken to hold.

    They take in those of the ``base`` record that it replaces, if that states any.
    """
    low = max(math.floor(min(measured.T.min() for measured in sets) - _RANGE_MARGIN), 1)
    high = math.ceil(max(measured.T.max() for measured in sets) + _RANGE_MARGIN)
    if base is None or base.T_range_K == ANY_TEMPERATURE:
        return float(low), float(high)
    return float(min(low, base.T_range_K[0])), float(max(high, base.T_range_K[1]))
