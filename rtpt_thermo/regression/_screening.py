"""Which points a fit uses, and a list of those that it does not."""

import collections
import dataclasses
import math
import os
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np

from rtpt_thermo._errors import InputError
from rtpt_thermo.measurements import MeasuredSet, Measurements, Skipped
from rtpt_thermo.measurements._set import VOLUME_KINDS
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.parameters._estimates import PERMANENT_TC
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._virial import gases_in

Sets: TypeAlias = MeasuredSet | Iterable[MeasuredSet]

SPECTROSCOPIC = ("XA", "absorbance")
_EXTRAPOLATION = 50.0  # K beyond a pure liquid's curves
_HIGHEST_P, _HIGHEST_GAS_P, _HIGHEST_PERMANENT_P = 3e6, 5e6, 10e6  # Pa
_END_POINT_TOLERANCE = 0.03
_MOST_NAMED = 3


def gathered(sets: Sets) -> Measurements:
    """The sets under labels that differ, with whatever their reader skipped."""
    if isinstance(sets, str | os.PathLike) or not isinstance(sets, MeasuredSet | Iterable):
        raise InputError(f"a fit takes measured sets, not {sets!r}; see read_measurements")
    found = Measurements(skipped=getattr(sets, "skipped", ()))
    labels: collections.Counter[str] = collections.Counter()
    for measured in [sets] if isinstance(sets, MeasuredSet) else sets:
        if not isinstance(measured, MeasuredSet):
            raise InputError(f"a fit takes a flat list of measured sets; it holds {measured!r:.80}")
        labels[measured.label] += 1
        if (repeat := labels[measured.label]) > 1:
            measured = dataclasses.replace(measured, label=f"{measured.label} ({repeat})")
        found.append(measured)
    return found


def without(
    measured: MeasuredSet, wrong: Any, reason: str, skipped: list[Skipped]
) -> list[MeasuredSet]:
    """The rest of a set, if any, once the ``wrong`` points are listed in ``skipped``."""
    count = int(np.count_nonzero(wrong))
    if count == 0:
        return [measured]
    if count == len(measured):
        skipped.append(Skipped(f"set {measured.label}", reason))
        return []
    skipped.append(Skipped(f"{count} of {len(measured)} points of set {measured.label}", reason))
    return [measured.subset(~wrong)]


def screened(sets: Sets, *, keep_flagged: bool) -> Measurements:
    """The sets without their flagged points, and without points that no model could use."""
    given = gathered(sets)
    kept = Measurements(skipped=given.skipped)
    for measured in given:
        flags = "; ".join(dict.fromkeys(filter(None, measured.flags)))
        flagged = np.array([bool(flag) and not keep_flagged for flag in measured.flags])
        reason = f"flagged {flags} (--keep-flagged, or keep_flagged=True, uses such points)"
        for rest in without(measured, flagged, reason, kept.skipped):
            kept += without(rest, *_senseless(rest), kept.skipped)
    return kept


def _senseless(measured: MeasuredSet) -> tuple[Any, str]:
    if measured.kind in SPECTROSCOPIC:
        return measured.values == 0.0, "a relative error cannot be taken of a zero"
    if measured.kind == "LLE":
        same = (measured.xs == measured.xs_other).all(axis=1)
        pure = (measured.xs.max(axis=1) == 1.0) & ~(measured.xs_other.max(axis=1) < 1.0)
        return same | pure, "the liquids are pure or equal, which gives no solubility"
    return False, ""


def within_curves(
    measured: MeasuredSet, mixture: Mixture, skipped: list[Skipped]
) -> list[MeasuredSet]:
    """The points at which the pure liquids' volumes and vapor pressures mean something."""
    kinds = ("volume", "vapor_pressure") if measured.kind == "VLE" else ("volume",)
    ranges = [getattr(compound, kind).T_range_K for compound in mixture.compounds for kind in kinds]
    low = max(ends[0] for ends in ranges) - _EXTRAPOLATION
    high = min(ends[1] for ends in ranges) + _EXTRAPOLATION
    reason = f"T is outside {low:.0f}-{high:.0f} K, where the pure liquids are known"
    return without(measured, np.clip(measured.T, low, high) != measured.T, reason, skipped)


def _below_critical(
    measured: MeasuredSet, mixture: Mixture, skipped: list[Skipped]
) -> list[MeasuredSet]:
    """The points that the vapor model holds for. A dissolved gas may be above its Tc."""
    Tcs, gases = np.array([c.virial.Tc_K for c in mixture.compounds]), gases_in(mixture)
    Tc = Tcs.max() if gases.all() else Tcs[~gases].min()
    highest = _HIGHEST_P
    if gases.any():
        highest = _HIGHEST_GAS_P if Tcs[gases].max() >= PERMANENT_TC else _HIGHEST_PERMANENT_P
    Ps = measured.P if measured.kind == "VLE" else measured.values
    reason = f"the vapor model holds only below {Tc:g} K and {highest / 1e6:g} MPa"
    return without(measured, np.maximum(measured.T / Tc, Ps / highest) >= 1.0, reason, skipped)


def for_pairs(
    measured: MeasuredSet, mixture: Mixture, skipped: list[Skipped], remarks: list[str]
) -> list[MeasuredSet]:
    """The points of a set of phase equilibria, H^E or volumes that the model can be fitted to."""
    if measured.kind in VOLUME_KINDS and gases_in(mixture).any():
        return without(measured, [True] * len(measured), "a dissolved gas has no V^E", skipped)
    kept = within_curves(measured, mixture, skipped)
    if measured.kind in ("VLE", "partial_P") and kept:
        kept = _below_critical(kept[0], mixture, skipped)
    if measured.kind == "partial_P":
        gas = np.argmin([compound.virial.Tc_K for compound in mixture.compounds])
        reason = "a partial pressure needs the gas and a solvent in the liquid"
        kept = [r for s in kept for r in without(s, s.xs[:, gas] % 1.0 == 0.0, reason, skipped)]
    if measured.kind == "LLE" and mixture.N > 3:
        reason = "with over three components, LLE needs both liquids"
        kept = [r for s in kept for r in without(s, np.isnan(s.xs_other[:, 0]), reason, skipped)]
    if not kept or measured.kind not in ("VLE", "HE"):
        return kept
    (rest,) = kept
    fractions = np.where(np.isnan(rest.xs), rest.ys, rest.xs)
    pure = fractions.max(axis=1) == 1.0
    for k in np.flatnonzero(pure) if measured.kind == "VLE" else ():
        i = int(fractions[k].argmax())
        Psat = math.exp(ln_vapor_pressure(mixture.components[i]["vapor_pressure"], rest.T[k])[0])
        if abs(rest.P[k] / Psat - 1.0) > _END_POINT_TOLERANCE:
            remarks.append(
                f"{rest.label}: pure {rest.names[i]} has {rest.P[k]:.6g} Pa at {rest.T[k]:g} K, "
                f"but the model's vapor pressure is {Psat:.6g} Pa; no pair's terms can mend that"
            )
    return without(rest, pure, "a pure liquid says nothing of a pair", skipped)


def nothing_to_fit(wanted: str, skipped: list[Skipped]) -> InputError:
    """The error for a fit that is left without points."""
    reasons = [f"; skipped {where}: {reason}" for where, reason in skipped[::-1][:_MOST_NAMED]]
    more = f"; and {len(skipped) - _MOST_NAMED} more" if len(skipped) > _MOST_NAMED else ""
    return InputError(f"there are no {wanted} to fit{''.join(reasons)}{more}")
