"""The liquid heat capacity that a vapor-pressure curve is to reproduce."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from chemicals.heat_capacity import Rowlinson_Poling

from rtpt_thermo._arrays import Floats
from rtpt_thermo.prediction._pure_constants import Critical
from rtpt_thermo.prediction._pure_family import HYDROXYL_FAMILIES, Family
from rtpt_thermo.prediction._pure_tables import REFERENCE_EQUATIONS, ROOM_T, Series

_PLAUSIBLE = (0.62, 1.45)  # a measured Cp over the estimate
_LEAST_DEPARTURE = 0.15  # over the estimate; no liquid has the Cp of its gas
_AGREEMENT = 0.03  # between tables at room temperature
_NEAR = 12.0  # K


class Departure(NamedTuple):
    """The liquid's Cp less the ideal gas's, J/(mol K), at some temperatures."""

    values: Floats
    sigmas: Floats  # of the error that neighboring temperatures share
    sources: tuple[str, ...]  # empty for an estimate
    rejected: bool  # whether every tabulated value was implausible


def _estimate(Ts: Floats, critical: Critical, family: Family) -> Floats:
    """Rowlinson and Poling's departure."""
    Tc, omega = critical.Tc, critical.omega
    reduced = np.clip(Ts / Tc, 0.35, 0.9)
    if family.name not in (*HYDROXYL_FAMILIES, "acid"):
        return np.array([Rowlinson_Poling(Tr * Tc, Tc, omega, 0.0) for Tr in reduced.tolist()])
    # Hydrogen bonds hardly break in the cold, so the departure falls where the rule has it rise.
    warm = [Rowlinson_Poling(max(Tr, 0.65) * Tc, Tc, omega, 0.0) for Tr in reduced.tolist()]
    return np.asarray(np.interp(reduced, (0.4, 0.65), (0.8, 1.0)) * warm)


def covers(series: Series, T: float, margin: float = 0.5) -> bool:
    """Whether the table's range holds this temperature."""
    return bool(series.Ts[0] - margin <= T <= series.Ts[-1] + margin)


def _at_room(series: Series) -> float | None:
    near = covers(series, ROOM_T, _NEAR)
    return float(np.interp(ROOM_T, series.Ts, series.values)) if near else None


def reference_heat_capacities(tables: Sequence[Series]) -> list[Series]:
    """The best table that the others bear out at 298.15 K, then those that extend its range."""
    at_room = [_at_room(series) for series in tables]
    # Zábranský's several equations are one opinion.
    opinions = {
        series.source[:9]: value
        for series, value in reversed(list(zip(tables, at_room, strict=True)))
        if value
    }
    consensus = float(np.median(list(opinions.values()))) if len(opinions) > 2 else None
    chosen: list[Series] = []
    # A table that reaches room temperature comes before one that only comes near it.
    ranked = sorted(zip(tables, at_room, strict=True), key=lambda both: not covers(both[0], ROOM_T))
    for series, value in ranked:
        outvoted = value and consensus and abs(value / consensus - 1.0) > _AGREEMENT
        if outvoted and series.source not in REFERENCE_EQUATIONS:
            continue
        new, values = np.ones(len(series.Ts), bool), series.values.copy()
        for better in chosen:
            new &= (series.Ts < better.Ts[0] - _NEAR) | (series.Ts > better.Ts[-1] + _NEAR)
        for better in chosen:
            # It goes on from the better one's end, since a step would bend the vapor pressure.
            for end, beyond in ((0, series.Ts < better.Ts[0]), (-1, series.Ts > better.Ts[-1])):
                if covers(series, better.Ts[end], _NEAR):
                    own = np.interp(better.Ts[end], series.Ts, series.values)
                    values[beyond] = series.values[beyond] * better.values[end] / own
        if new.any():
            chosen.append(series._replace(Ts=series.Ts[new], values=values[new]))
    return chosen


def departure(
    Ts: Floats, tables: Sequence[Series], gas: Any, critical: Critical, family: Family
) -> Departure:
    """Measured values where there are any, continued along the estimate with growing doubt."""
    estimate = _estimate(Ts, critical, family)
    ideal = np.array([gas.T_dependent_property(T) for T in Ts.tolist()], float)

    def is_plausible(series: Series) -> bool:
        own, typical = (np.interp(series.Ts, Ts, part) for part in (ideal, estimate))
        return bool(
            _PLAUSIBLE[0] < np.median(series.values / (own + typical)) < _PLAUSIBLE[1]
            and np.median((series.values - own) / typical) > _LEAST_DEPARTURE
        )

    inside = [
        series._replace(Ts=series.Ts[within], values=series.values[within])
        for series in tables
        if (within := (series.Ts > Ts[0] - 1.0) & (series.Ts < Ts[-1])).any()
    ]
    chosen = reference_heat_capacities(list(filter(is_plausible, inside)))
    if not chosen:
        return Departure(estimate, 0.15 * estimate, (), bool(inside))
    known_Ts, known = np.concatenate([(s.Ts, s.values) for s in chosen], axis=1)
    order = np.argsort(known_Ts)
    known_Ts, known = known_Ts[order], known[order]
    offsets = known - np.interp(known_Ts, Ts, ideal + estimate)
    gaps = np.maximum(np.abs(Ts[:, None] - known_Ts).min(axis=1) - 5.0, 0.0)
    offsets = np.interp(Ts, known_Ts, offsets)
    values = estimate + offsets * np.exp(-((gaps / 200.0) ** 2))
    unknown = np.hypot(0.2 * estimate, 0.7 * offsets) * np.tanh(gaps / 80.0)
    sigmas = np.hypot(0.008 * (ideal + values), unknown)
    return Departure(values, sigmas, tuple(series.source for series in chosen), False)
