"""From the names that people type to CAS numbers."""

from rtpt_thermo._identity._compounds import UnclearNameError
from rtpt_thermo._identity._resolve import Identity, identify

__all__ = ["Identity", "UnclearNameError", "identify"]
