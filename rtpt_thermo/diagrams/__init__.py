"""Phase diagrams as arrays, in SI. ``rtpt_thermo.plots`` draws them.

Each function's ``system`` is a flasher, an ``RTPT`` model or a list of names. A flasher brings its
own vapor; the others get the Hayden-O'Connell vapor, and names get the default parameters.
With ``samples``, a result also has the 90 % ``intervals`` from so many draws of its parameters.
"""

from rtpt_thermo._pickles import name_publicly
from rtpt_thermo.diagrams._azeotropes import azeotropes
from rtpt_thermo.diagrams._binodal import Binodal, CriticalPoint, binodal
from rtpt_thermo.diagrams._boiling import Azeotrope, Azeotropes, ThreePhasePoint
from rtpt_thermo.diagrams._excess import ExcessCurves, ExcessPart, excess_curves
from rtpt_thermo.diagrams._residue import BoilingLiquids, ResidueMap, SingularPoint, residue_curves
from rtpt_thermo.diagrams._residue_paths import ResidueCurve
from rtpt_thermo.diagrams._ternary import TernaryLLE, ternary_lle
from rtpt_thermo.diagrams._vle import Pxy, Txy, pxy, txy
from rtpt_thermo.diagrams._volumes import VolumeCurves, volume_curves
from rtpt_thermo.parameters._intervals import Intervals

__all__ = [
    "Azeotrope",
    "Binodal",
    "CriticalPoint",
    "ExcessCurves",
    "Intervals",
    "Pxy",
    "ResidueMap",
    "TernaryLLE",
    "ThreePhasePoint",
    "Txy",
    "VolumeCurves",
    "azeotropes",
    "binodal",
    "excess_curves",
    "pxy",
    "residue_curves",
    "ternary_lle",
    "txy",
    "volume_curves",
]
name_publicly(__name__, ExcessPart, Azeotropes, BoilingLiquids, ResidueCurve, SingularPoint)
