"""Judges a refusal: a vapor fraction may be refused only if no ordinary state has it."""

import itertools
from typing import Any

import numpy as np

from rtpt_thermo import OutOfRangeError

# A vapor fraction is looked for over these; the gases' pressure limit ends the second.
_SCANS = {"T": np.geomspace(250.0, 900.0, 40), "P": np.geomspace(1e-6, 2e6, 40)}


def _is_below(flasher: Any, specs: dict[str, Any], VF: float) -> bool | None:
    """Whether a T-P state has less vapor than a state of this VF; None beyond the model."""
    try:
        found = flasher.flash(**specs).VF
    except OutOfRangeError:
        return None
    return bool(found == 0.0 or found < VF)


def is_justified(flasher: Any, specs: dict[str, Any], error: Exception) -> bool:
    """Whether an error is the documented answer to these specifications.

    That is so for a fourth liquid, and for a vapor fraction that T-P flashes along the whole
    isobar or isotherm never pass.
    """
    if not isinstance(error, OutOfRangeError):
        return False
    if "liquids form" in str(error):
        return True
    if "VF" not in specs:
        return False
    held, free = ("T", "P") if "T" in specs else ("P", "T")
    sides = [
        _is_below(flasher, {"zs": specs["zs"], held: specs[held], free: value}, specs["VF"])
        for value in _SCANS[free].tolist()
    ]
    return not any({*pair} == {True, False} for pair in itertools.pairwise(sides))
