"""From measured densities and V^E to the values of V^E that a fit follows."""

import collections
from collections.abc import Mapping, Sequence

import numpy as np
from fluids.constants import atm
from numpy.typing import NDArray

from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.measurements._volumes import alike_states
from rtpt_thermo.phases._system import System
from rtpt_thermo.regression.kinds._volume import CM3_PER_M3, masses, pure_volumes

_REACH = 10.0  # K, over which a pure sample is taken to differ from the model by one factor
_PA_PER_K = 1e6  # these two change a density about equally
_SAME_X = 1e-3
_END_POINT_TOLERANCE = 0.003

Systems = Mapping[tuple[str, ...], System]


def excess_volumes_of(
    sets: Sequence[MeasuredSet], systems: Systems, remarks: list[str]
) -> dict[MeasuredSet, Floats]:
    """Each point's V^E in cm³/mol. It is NaN for a pure liquid, and for a density whose source
    gives its V^E as well."""
    samples = _Samples([measured for measured in sets if measured.kind == "density"], systems)
    stated = collections.defaultdict(list)
    for measured in sets:
        if measured.kind == "VE":
            stated[measured.source, measured.CASs].append(measured)
    found = {}
    for measured in sets:
        is_idle, VEs = measured.xs.max(axis=1) == 1.0, measured.values
        if measured.kind == "density":
            for other in stated[measured.source, measured.CASs]:
                same_x = np.abs(measured.xs[:, None] - other.xs).max(axis=2) <= _SAME_X
                is_idle |= (same_x & alike_states(measured.T, measured.P, other)).any(axis=1)
            system = systems[measured.CASs]
            pure = pure_volumes(measured, system) * samples.factors(measured, ~is_idle, remarks)
            VEs = masses(measured, system) / measured.values - (measured.xs * pure).sum(axis=1)
        found[measured] = np.where(is_idle, np.nan, CM3_PER_M3 * VEs)
    remarks += samples.remarks()
    return found


class _Samples:
    """Each source's own pure liquids. An error of 0.1 % in one is 0.1 cm³/mol, as much as many a
    V^E, so the model's stand in only where a source has none."""

    def __init__(self, sets: Sequence[MeasuredSet], systems: Systems) -> None:
        self._points = collections.defaultdict(list)  # T, P, and V over the model's
        self._names: dict[str, str] = {}
        for measured in sets:
            system = systems[measured.CASs]
            self._names.update(zip(measured.CASs, measured.names, strict=True))
            modelled = (measured.xs * pure_volumes(measured, system)).sum(axis=1)
            factors = masses(measured, system) / measured.values / modelled
            Ps = np.nan_to_num(measured.P, nan=atm)
            for k, i in np.argwhere(measured.xs == 1.0):
                point = measured.T[k], Ps[k], factors[k]
                self._points[measured.source, measured.CASs[i]].append(point)

    def factors(
        self, measured: MeasuredSet, needed: NDArray[np.bool_], remarks: list[str]
    ) -> Floats:
        """The source's V of each pure liquid over the model's at each point, (n, N)."""
        factors, Ps = np.ones(measured.xs.shape), np.nan_to_num(measured.P, nan=atm)
        for i, CAS in enumerate(measured.CASs):
            is_near = np.zeros(len(measured), bool)
            if own := self._points.get((measured.source, CAS)):
                own_Ts, own_Ps, own_factors = np.array(own).T
                gaps = np.abs(measured.T[:, None] - own_Ts)
                nearest = (gaps + np.abs(Ps[:, None] - own_Ps) / _PA_PER_K).argmin(axis=1)
                is_near = np.abs(measured.T - own_Ts[nearest]) <= _REACH
                factors[is_near, i] = own_factors[nearest[is_near]]
            if (needed & ~is_near & (measured.xs[:, i] > 0.0)).any():
                remarks.append(
                    f"{measured.source or measured.label} lacks densities of pure "
                    f"{measured.names[i]}, so V^E rests on the model's, and takes up their error"
                )
        return factors

    def remarks(self) -> list[str]:
        """One on each pure liquid that the model misses."""
        worst = {key: max(own, key=lambda p: abs(p[2] - 1.0)) for key, own in self._points.items()}
        return [
            f"the model's density of pure {self._names[CAS]} at {T:g} K is "
            f"{100.0 * (factor - 1.0):+.2f} % off the measured one; no V^E can mend that"
            for (_, CAS), (T, _, factor) in worst.items()
            if abs(factor - 1.0) > _END_POINT_TOLERANCE
        ]
