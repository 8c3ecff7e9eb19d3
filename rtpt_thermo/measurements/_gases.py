"""What is special in a gas's solubility: partial pressures, and which component is the gas."""

import dataclasses
import math
from collections.abc import Sequence

import chemicals
import numpy as np

from rtpt_thermo._identity._gases import gas_Tc
from rtpt_thermo.measurements._headings import GAS_ROLES, MEASURED_ROLES, Heading
from rtpt_thermo.measurements._sections import Section, is_blank
from rtpt_thermo.measurements._set import MeasuredSet

_PARTIAL_FLAG = "P_is_partial"
NOT_THE_GAS = "a partial pressure is read only of the most volatile component; give the total"


def gas_places(CASs: Sequence[str]) -> list[int]:
    """The indexes of the gases."""
    return [i for i, CAS in enumerate(CASs) if gas_Tc(CAS)]


def most_volatile(CASs: Sequence[str]) -> int:
    """The index of the component with the lowest critical temperature."""
    return int(np.argmin([gas_Tc(CAS) or chemicals.Tc(CAS) or math.inf for CAS in CASs]))


def without_idle_columns(section: Section, headings: list[Heading]) -> list[Heading]:
    """Sets aside partial pressures and Henry constants that are empty or stand beside more."""
    if not any(heading.role in GAS_ROLES for heading in headings):
        return headings
    filled = [any(not is_blank(row.cell(k)) for row in section.rows) for k in range(len(headings))]
    roles = [heading.role for heading, has in zip(headings, filled, strict=True) if has]
    is_fuller = bool(set(roles) & {"P", *MEASURED_ROLES} - {"x", *GAS_ROLES})
    spare = {
        "partial_P": is_fuller or roles.count("partial_P") > 1,
        "henry": "x" in roles and bool({"P", "y", "partial_P"} & set(roles)),
    }
    idle = {role for role in spare if spare[role] and "kind" not in roles}
    return [
        Heading(h.text) if h.role in (idle if has else GAS_ROLES) else h
        for h, has in zip(headings, filled, strict=True)
    ]


def by_pressure(measured: MeasuredSet, all_partial: bool) -> list[MeasuredSet]:
    """A set, with those of its VLE points apart whose P a note or a flag calls partial."""
    partial = np.array([all_partial or _PARTIAL_FLAG in flags for flags in measured.flags])
    if measured.kind != "VLE" or not (partial := partial & ~np.isnan(measured.xs[:, 0])).any():
        return [measured]
    own = measured.subset(partial)
    flags = [";".join(f for f in text.split(";") if f != _PARTIAL_FLAG) for text in own.flags]
    changes = {"kind": "partial_P", "values": own.P, "P": np.nan, "ys": np.nan, "flags": flags}
    rest = [] if partial.all() else [measured.subset(~partial)]
    return [*rest, dataclasses.replace(own, **changes)]  # type: ignore[arg-type]
