"""The kinds of measurement that fits, their reports and the default set know."""

from collections.abc import Sequence
from typing import Protocol

from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.measurements._set import VOLUME_KINDS
from rtpt_thermo.phases._system import System
from rtpt_thermo.regression._residuals import Block, Direct, Observed, Rows
from rtpt_thermo.regression.kinds import (
    _enthalpy,
    _free_sites,
    _infinite_dilution,
    _lle,
    _solubility,
    _vle,
    _volume,
)


class Kind(Protocol):
    """What the module of a kind provides."""

    def residuals(self, observed: Observed, system: System) -> list[Rows | Block]:
        """The points as a fit sees them."""

    def deviations(self, measured: MeasuredSet, system: System) -> dict[str, Floats]:
        """The model's errors on them, under their keys in a record."""


KINDS: dict[str, Kind] = {
    "VLE": _vle,
    "LLE": _lle,
    "HE": _enthalpy,
    "gamma_inf": _infinite_dilution,
    "XA": _free_sites,
    "partial_P": _solubility,
    "henry": _solubility,
}


def deviations(measured: MeasuredSet, system: System) -> dict[str, Floats]:
    """Model less measurement by the name of the error, a row for each point; NaN if unmeasured."""
    if measured.kind in VOLUME_KINDS:  # their fit is linear, and needs no residuals
        return _volume.deviations(measured, system)
    return KINDS[measured.kind].deviations(measured, system)


def blocks_of(
    observed: Sequence[Observed], members: tuple[int, ...], system: System, y_weight: float = 1.0
) -> list[Block]:
    """The residuals of all the points of one mixture."""
    parts = [p for each in observed for p in KINDS[each.measured.kind].residuals(each, system)]
    blocks = [part for part in parts if isinstance(part, Block)]
    if rows := [part for part in parts if isinstance(part, Rows)]:
        blocks.append(Direct(rows, system, y_weight))
    for block in blocks:
        block.members = members
    return blocks
