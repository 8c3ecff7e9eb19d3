"""The model in the forms that other simulators take, and what each form loses."""

from rtpt_thermo._pickles import name_publicly
from rtpt_thermo.export._equations_of_state import EOSAssociation
from rtpt_thermo.export._export import Export, Refit
from rtpt_thermo.export._gases import Henry
from rtpt_thermo.export._isotherm import Isotherm
from rtpt_thermo.export._liquid import Liquid
from rtpt_thermo.export._losses import Comparison, Deviation, Loss
from rtpt_thermo.export._nrtl import to_nrtl
from rtpt_thermo.export._residual import Residual, Tau
from rtpt_thermo.export._tpt1 import TPT1Bond, TPT1Export, to_tpt1

__all__ = ["EOSAssociation", "Export", "Loss", "TPT1Export", "to_nrtl", "to_tpt1"]
name_publicly(
    __name__, Refit, Deviation, Comparison, Tau, Residual, TPT1Bond, Liquid, Isotherm, Henry
)
