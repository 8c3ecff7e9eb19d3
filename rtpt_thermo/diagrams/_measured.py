"""Which measured points belong on a diagram."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from fluids.constants import atm

from rtpt_thermo._errors import InputError
from rtpt_thermo.diagrams._arguments import Diagram
from rtpt_thermo.diagrams._binodal import Binodal
from rtpt_thermo.diagrams._excess import ExcessCurves
from rtpt_thermo.diagrams._ternary import TernaryLLE
from rtpt_thermo.diagrams._vle import Pxy, Txy
from rtpt_thermo.diagrams._volumes import VolumeCurves
from rtpt_thermo.measurements import MeasuredSet, Measurements, Skipped

T_TOLERANCE = 0.25  # K
P_TOLERANCE = 0.005  # relative
_LIQUID_P_TOLERANCE = 1e5  # Pa; it changes a density by about 0.01 %
_BOILING_SLACK = 2.0  # K, so that measured three-phase liquids show where the model boils early
_MOST_NAMED = 3
_OTHER_MIXTURE = "another mixture"

KINDS_SHOWN = {
    "txy": ("VLE", "LLE"),
    "pxy": ("VLE",),
    "xy": ("VLE",),
    "binodal": ("LLE",),
    "ternary": ("LLE",),
    "gamma": ("gamma_inf",),
    "he": ("HE",),
    "volume": ("VE", "density"),
}


def matching(
    diagram: Diagram, view: str, sets: MeasuredSet | Iterable[MeasuredSet]
) -> Measurements:
    """The points that this view of a diagram can show, in its order of components.

    ``skipped`` says what was left out, and why.
    """
    kept = Measurements()
    for measured in [sets] if isinstance(sets, MeasuredSet) else sets:
        if not isinstance(measured, MeasuredSet):
            raise InputError("measured must hold MeasuredSets, such as read_measurements returns")
        shown = np.ones(len(measured), bool)
        for fitting, reason in _conditions(diagram, view, measured):
            if count := int((shown & ~fitting).sum()):
                part = f", {count} of {len(measured)} points" * (count < len(measured))
                kept.skipped.append(Skipped(measured.label + part, reason))
            shown &= fitting
        if shown.any():
            kept.append(measured.subset(shown).reordered(diagram.CASs))
    return kept


def _conditions(diagram: Diagram, view: str, points: MeasuredSet) -> Iterator[tuple[Any, str]]:
    """Each mask of the points that fit, with the reason to give for the others."""
    yield np.bool_(set(points.CASs) == set(diagram.CASs)), _OTHER_MIXTURE
    yield np.bool_(points.kind in KINDS_SHOWN[view]), f"{points.kind} points are not on this plot"
    if isinstance(diagram, Pxy | TernaryLLE | ExcessCurves | VolumeCurves):
        yield np.abs(points.T - diagram.T) <= T_TOLERANCE, f"not at {diagram.T:g} K"
    elif isinstance(diagram, Txy) and points.kind == "VLE":
        yield np.abs(points.P / diagram.P - 1.0) <= P_TOLERANCE, f"not at {diagram.P:g} Pa"
    elif isinstance(diagram, Txy | Binodal):
        low, high = (diagram.binodal if isinstance(diagram, Txy) else diagram).T_range
        yield (low <= points.T) & (high >= points.T), f"not within {low:g}-{high:g} K"
        if isinstance(diagram, Txy):
            boiling = max((p.T for p in diagram.three_phase_points), default=diagram.Ts.min())
            yield boiling + _BOILING_SLACK >= points.T, f"would boil at {diagram.P:g} Pa"
    if isinstance(diagram, VolumeCurves):
        Ps = np.nan_to_num(points.P, nan=atm)
        yield np.abs(Ps - diagram.P) <= _LIQUID_P_TOLERANCE, f"not at {diagram.P:g} Pa"
    if view == "xy":
        yield ~np.isnan(points.xs[:, 0] + points.ys[:, 0]), "x or y was not measured"


def left_out(skipped: Iterable[Skipped]) -> Iterator[str]:
    """One line for each reason."""
    by_reason: dict[str, list[str]] = {}
    for where, reason in skipped:
        group = _OTHER_MIXTURE if reason.startswith(_OTHER_MIXTURE) else reason
        by_reason.setdefault(group, []).append(where)
    for reason, places in by_reason.items():
        more = f" and {len(places) - _MOST_NAMED} more" * (len(places) > _MOST_NAMED)
        yield f"left out ({reason}): {'; '.join(places[:_MOST_NAMED])}{more}"
