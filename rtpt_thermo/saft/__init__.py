"""The four-patch equation of state for ethylene glycol, alone or with a gas.

It is PC-SAFT with the association term of Abdi and Hassanzadeh, Phys. Chem. Chem. Phys. 27 (2025)
6958, whose equation numbers the modules cite. It shares no parameters with the activity model.
"""

from rtpt_thermo._pickles import name_publicly
from rtpt_thermo.saft._model import FourPatch
from rtpt_thermo.saft._results import Bonding, Saturation

__all__ = ["Bonding", "FourPatch", "Saturation"]
name_publicly(__name__)
