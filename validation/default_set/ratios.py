"""A model's errors over Dortmund UNIFAC's, with each mixture counted once."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from rtpt_thermo.measurements import MeasuredSet
from validation.default_set.peers import PEERS

ERROR_OF = {
    "VLE": "bubble_pressure_percent",
    "HE": "HE_J_mol",
    "gamma_inf": "ln_gamma_inf",
    "LLE": "LLE_mole_fraction",
}
_Errors = Mapping[str, Mapping[str, float]]
_TINY = 1e-12


class Ratio(NamedTuple):
    """Geometric means over each mixture's sets, and then over the mixtures."""

    ours: float
    unifac_2: float  # on those of the same sets that it answers
    dortmunds_error: float
    mixtures: int


def _mean(values: Mapping[tuple[str, ...], list[float]]) -> float:
    logs = [np.log(np.maximum(each, _TINY)).mean() for each in values.values()]
    return math.exp(np.mean(logs)) if logs else math.nan


def ratio(sets: Iterable[MeasuredSet], kind: str, errors: _Errors, peers: _Errors) -> Ratio:
    """Over the sets of one kind that have both our error and Dortmund's."""
    ours, theirs, base = (defaultdict[tuple[str, ...], list[float]](list) for _ in range(3))
    dortmund, second = PEERS
    for points in sets:
        own, peer = errors.get(points.label, {}).get(ERROR_OF[kind]), peers.get(points.label, {})
        if points.kind == kind and own is not None and peer.get(dortmund):
            ours[points.CASs].append(own / peer[dortmund])
            base[points.CASs].append(peer[dortmund])
            if second in peer:
                theirs[points.CASs].append(peer[second] / peer[dortmund])
    return Ratio(_mean(ours), _mean(theirs), _mean(base), len(ours))
